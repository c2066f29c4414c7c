"""The demo's steps."""

from sameas.demo import samples
from sameas.demo.places import places_file
from sameas.kb.api import KnowledgeBase, load_kb
from sameas.text.api import link_documents
from sameas.text.options import Options
from sameas.text.results import LinkedDocument
from sameas_loaders.documents import Document

KB = "demo"


def load_places() -> KnowledgeBase:
    return load_kb(places_file(), KB).kb


def link_texts() -> list[LinkedDocument]:
    documents = [Document(f"demo/{name}", text) for name, text in samples.TEXTS.items()]
    return list(link_documents(documents, KB, Options(explain=True)))
