"""Uploaded files and columns of texts, and their links by score and type."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from sameas.errors import LimitError, NotFound
from sameas.graph import connect
from sameas.kb import catalog
from sameas.kb.model import Kb, any_of
from sameas.kb.vocabulary import Role
from sameas.text import api
from sameas.text.options import Options
from sameas.text.store import documents as store
from sameas.util.batching import batched
from sameas.util.progress import progress
from sameas.web import limits, uploads
from sameas.web.uploads import Upload
from sameas_loaders.documents import Document, read_documents
from sameas_loaders.documents.rows import read_rows

SHOWN_CHARACTERS = 600
UPLOADED = "upload/"


class Link(NamedTuple):
    start: int
    end: int
    text: str
    entity: str
    name: str
    score: float
    confirmed: bool


@dataclass(frozen=True)
class TaggedText:
    key: str
    id: str
    text: str
    """Its beginning."""
    links: list[Link]


@dataclass(frozen=True)
class EntityType:
    iri: str
    name: str
    links: int
    entities: list[str]


@dataclass(frozen=True)
class Uploaded:
    source: str
    documents: int
    key: str | None
    """Of its document, if it has only one."""


@dataclass(frozen=True)
class TextEntry:
    source: str | None
    documents: int
    links: int
    key: str
    id: str
    """Of its first document."""


def link_uploads(files: Sequence[Upload], kb: str | None, column: str | None, sheet: str | None) -> list[Uploaded]:
    """All are read before any is stored. A file replaces the documents of an earlier one of its name."""
    with uploads.saved(files) as paths:
        read = [list(_documents(path, column, sheet)) for path in paths]
    documents = [document for own in read for document in own]
    if len(documents) > limits.TABLE_ROWS or sum(len(each.text) for each in documents) > limits.BODY_BYTES:
        most = f"{limits.TABLE_ROWS:,} texts or {limits.BODY_BYTES:,} characters"
        raise LimitError(f"These are over {most}. Split them, or use `sameas text link`, which takes any number.")
    with progress("Linking texts", len(documents)) as advance:
        for _ in api.link_documents(documents, kb, Options(), by_row=True):
            advance()
    return [Uploaded(own[0].source or "", len(own), None if own[1:] else own[0].key) for own in read if own]


def _documents(path: Path, column: str | None, sheet: str | None) -> Iterator[Document]:
    for document in read_documents(path) if column is None else read_rows(path, column, sheet=sheet):
        source = (document.source or path.name).removeprefix(str(path.resolve().parent))
        yield replace(document, source=UPLOADED + source.lstrip("/\\"))


def tagged(
    kb: str | None, source: str | None, document: str | None, min_score: float, type_iri: str | None
) -> tuple[list[TaggedText], list[EntityType]]:
    """The texts with the links that pass, and the types of the links that have the score."""
    graph = connect()

    def work(opened: Kb) -> tuple[list[TaggedText], list[EntityType]]:
        given = {"source": source, "key": document, "kb": opened.name, "characters": SHOWN_CHARACTERS}
        texts = [
            TaggedText(
                row["key"],
                row["id"],
                row["text"],
                [link for link in map(Link._make, row["links"]) if link.score >= min_score],
            )
            for row in graph.read("uploads/mentions", given)
        ]
        if not texts:
            raise NotFound(f"There is no stored text of {source or document!r}.")
        counts = Counter(link.entity for text in texts for link in text.links)
        members: dict[tuple[str, str], list[str]] = {}
        typing = any_of(opened.edge_types(Role.TYPE))
        for part in batched(counts, 5_000):
            for row in graph.read("uploads/types", {"iris": part}, Type=typing, **opened.labels):
                for iri, name in row["types"]:
                    members.setdefault((iri, name), []).append(row["iri"])
        types = [EntityType(*kind, sum(counts[iri] for iri in own), own) for kind, own in members.items()]
        if type_iri:
            wanted = {iri for each in types if each.iri == type_iri for iri in each.entities}
            texts = [replace(text, links=[link for link in text.links if link.entity in wanted]) for text in texts]
        return texts, sorted(types, key=lambda each: (-each.links, each.name))

    return catalog.with_kb(graph, kb, work)


def list_texts(kb: str | None) -> list[TextEntry]:
    graph = connect()
    return [TextEntry(**row) for row in graph.read("uploads/texts", {"kb": catalog.find_summary(graph, kb)["name"]})]


def remove_source(source: str) -> None:
    graph = connect()
    rows = graph.read("uploads/mentions", {"source": source, "key": None, "kb": "", "characters": 0})
    if not rows:
        raise NotFound(f"There is no stored text of {source!r}.")
    store.remove(graph, [row["key"] for row in rows])
