"""What each kind of job does with its files. The results' keys are kept, to remove them when their file goes."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sameas.errors import NotFound
from sameas.graph import connect
from sameas.kb import api as kbs
from sameas.papers import api as papers
from sameas.profiles import api as profiles
from sameas.profiles.linking import link_profiles
from sameas.profiles.loading import ReadOptions, load
from sameas.tables import api as tables
from sameas.tables import pipeline as table_pipeline
from sameas.tables.store import saved
from sameas.text import api as texts
from sameas.text.options import Options as TextOptions
from sameas.text.store import documents
from sameas_loaders.documents import read_documents
from sameas_loaders.documents.reader import SUFFIXES as TEXT_SUFFIXES
from sameas_loaders.documents.rows import read_rows
from sameas_loaders.folders import PAPER_SUFFIXES, TABLE_SUFFIXES
from sameas_loaders.kb.reader import SUFFIXES as KB_SUFFIXES
from sameas_loaders.tables import read_table

Options = Mapping[str, Any]
_READING = ("sheet", "header", "separator", "encoding")


@dataclass(frozen=True)
class EachFile:
    """A job whose files are independent of each other."""

    suffixes: Sequence[str]
    run: Callable[[Path, Options], list[str]]
    remove: Callable[[str], None]


@dataclass(frozen=True)
class AllFiles:
    """A job that takes its files together."""

    suffixes: Sequence[str]
    run: Callable[[Sequence[Path], Options, bool], None]
    """The last argument says whether these are all its files, or some are left out as bad."""
    check: Callable[[Path, Options], object] | None = None
    """Raises for a file that the job can do without."""


def _taken(options: Options, *keys: str) -> dict[str, Any]:
    return {key: options[key] for key in keys if key in options}


def _load_kb(files: Sequence[Path], options: Options, _: bool) -> None:
    kbs.load_kb(files, **options)


def _link_text(file: Path, options: Options) -> list[str]:
    chosen = texts.with_words(
        TextOptions(**_taken(options, "method", "centrality", "min_score", "ner", "embedder", "language")),
        options.get("words"),
    )
    if "column" in options:
        found = read_rows(file, **_taken(options, "column", "id_column", "sheet", "encoding"))
    else:
        found = read_documents(file, options.get("encoding"))
    read = list(found)  # So that a bad line stores none of the file.
    return [
        document.key for document, _ in zip(read, texts.link_documents(read, options.get("kb"), chosen), strict=True)
    ]


def _annotate_table(file: Path, options: Options) -> list[str]:
    table = read_table(file, **_taken(options, *_READING))
    chosen = table_pipeline.Options(**_taken(options, "subject", "multi_subject", "min_score"))
    return tables.with_annotation(
        table, options.get("kb"), chosen, lambda _: [table_pipeline.table_key(table)], save=True
    )


def _read_profiles(file: Path, options: Options) -> object:
    return load([file], ReadOptions(**_taken(options, "id_column", *_READING)))


def _resolve_profiles(files: Sequence[Path], options: Options, complete: bool) -> None:
    if not (files or options.get("labels") or options.get("query")):
        raise NotFound(f"There is no file to resolve, so the collection {options['collection']} was left as it is.")
    own = {key: value for key, value in options.items() if key != "kb"}
    profiles.resolve_profiles(*files, only_these=complete, **own)
    if "kb" in options:
        link_profiles(options["kb"], collection=options["collection"])


def _build_paper(file: Path, options: Options) -> list[str]:
    return [paper.id for paper in papers.build_papers(file, **options).papers]


def _remove_paper(key: str) -> None:
    with suppress(NotFound):
        papers.remove_paper(key)


# People's decisions about a document or table stay when its file goes, in case it comes back.
KINDS: dict[str, EachFile | AllFiles] = {
    "kb": AllFiles(KB_SUFFIXES, _load_kb),
    "text": EachFile(TEXT_SUFFIXES, _link_text, lambda key: documents.remove(connect(), [key], keep_decisions=True)),
    "table": EachFile(TABLE_SUFFIXES, _annotate_table, lambda key: saved.remove(connect(), key, keep_decisions=True)),
    "profiles": AllFiles((*TABLE_SUFFIXES, ".jsonl"), _resolve_profiles, _read_profiles),
    "paper": EachFile(PAPER_SUFFIXES, _build_paper, _remove_paper),
}
