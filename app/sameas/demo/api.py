"""The demo's steps: a knowledge base, then each of the four jobs on a sample."""

import tempfile
from pathlib import Path

from sameas.demo import samples
from sameas.kb.api import KnowledgeBase, load_kb
from sameas.localdb.home import cache_folder, filling_cache
from sameas.papers.api import build_papers
from sameas.papers.results import Paper
from sameas.profiles.api import resolve_profiles
from sameas.profiles.linking import IdentityLink, link_profiles
from sameas.profiles.results import Resolution
from sameas.tables.api import annotate_table
from sameas.tables.results import AnnotatedTable
from sameas.text.api import link_documents
from sameas.text.options import Options
from sameas.text.results import LinkedDocument
from sameas.util.atomic_write import replacing
from sameas_loaders.documents import Document

KB = "demo"


def load_places() -> KnowledgeBase:
    return load_kb(samples.PLACES, KB).kb


def link_texts() -> list[LinkedDocument]:
    documents = [Document(f"demo/{name}", text) for name, text in samples.TEXTS.items()]
    return list(link_documents(documents, KB, Options(explain=True)))


def annotate_depots() -> AnnotatedTable:
    return annotate_table(samples.TABLE, KB, name="demo/depots")


def resolve_towns() -> tuple[Resolution, list[IdentityLink]]:
    with tempfile.TemporaryDirectory() as folder:
        files = [_written(Path(folder, f"{source}.csv"), text) for source, text in samples.EXPORTS.items()]
        resolution = resolve_profiles(*files, collection=KB, unique=list(samples.EXPORTS), only_these=True)
    return resolution, link_profiles(KB, collection=KB)


def build_paper() -> Paper:
    with filling_cache(folder := cache_folder() / "demo"):
        path = _written(folder / "shade-trees.md", samples.PAPER)
    return build_papers(path, id="demo/shade-trees", kb=KB).papers[0]


def _written(path: Path, text: str) -> Path:
    with replacing(path) as file:  # Another demo may be reading it.
        file.write(text.encode())
    return path
