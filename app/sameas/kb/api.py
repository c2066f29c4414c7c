"""Knowledge bases, for the commands, the server and Python programs."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from sameas.errors import NotFound, UsageError
from sameas.graph import Graph, Row, connect
from sameas.kb import catalog, facts, lookup
from sameas.kb.model import Entity, Kb
from sameas.kb.names import base_iri
from sameas.kb.settings import Settings, read_settings
from sameas.names.normalise import name_key
from sameas.util.progress import warn
from sameas_loaders.files import bare_stem

FilePath = str | os.PathLike[str]
_VALID_NAME = re.compile(r"\w[\w.-]{0,63}")


@dataclass(frozen=True, kw_only=True)
class KnowledgeBase:
    name: str
    files: list[str]
    loaded_at: str
    triples: int
    entities: int
    named: int
    """Entities that can be looked up."""
    described: int
    names: int
    edges: int
    skipped: int
    """Bad lines that were left out."""
    predicates: dict[str, list[str]]
    """The predicates' IRIs by what they were understood to be, the most used first."""


@dataclass(frozen=True, kw_only=True)
class KbLoad:
    kb: KnowledgeBase
    unchanged: bool
    links_moved: int
    links_without_entity: int


@dataclass(frozen=True, kw_only=True)
class KbMatch:
    iri: str
    name: str
    description: str | None
    popularity: float
    matched: str
    """The entity's name that was found."""
    exact: bool


@dataclass(frozen=True, kw_only=True)
class Fact:
    predicate: str
    predicate_name: str
    value: str | int | float
    """A literal, or the name of the entity `iri`."""
    iri: str | None = None
    datatype: str | None = None


@dataclass(frozen=True, kw_only=True)
class KbEntity:
    kb: str
    iri: str
    name: str
    description: str | None
    popularity: float
    names: list[str]
    facts: list[Fact]


def as_paths(files: FilePath | Iterable[FilePath]) -> list[Path]:
    return [Path(files)] if isinstance(files, str | os.PathLike) else [Path(file) for file in files]


def name_for(path: Path) -> str:
    return _as_name(bare_stem(path))


def _as_name(text: str) -> str:
    return re.sub(r"[^\w.-]+", "-", text).strip("-.")[:64]


def checked_name(name: str) -> str:
    if not _VALID_NAME.fullmatch(name):
        raise UsageError(f"{name!r} cannot name a knowledge base. Give --kb up to 64 letters, digits, -, _ and dots.")
    return name


def load_kb(
    files: FilePath | Iterable[FilePath] | Any = None,
    kb: str | None = None,
    *,
    settings: FilePath | None = None,
    skip_bad: bool = False,
    encoding: str | None = None,
    force: bool = False,
    labels: str | Sequence[str] = (),
    id_property: str | None = None,
) -> KbLoad:
    """Load files or frames as the knowledge base `kb`, by default named after the first, in place of any earlier.

    `labels` takes the user's own nodes, with the relationships among them. `id_property` is their key.
    """
    from sameas.kb.loading.nodes import read_nodes
    from sameas.kb.loading.pipeline import load
    from sameas_loaders.kb import Reading
    from sameas_loaders.sources import source_paths

    paths = [] if files is None else source_paths(files, kb or "frame")
    labels = [labels] if isinstance(labels, str) else labels
    if kb is None and any(getattr(path, "data", None) is not None for path in paths):
        raise UsageError('A frame has no name. Give the knowledge base one: load_kb(frame, "products").')
    if not paths and not labels:
        raise UsageError("Name at least one file to load, or a label of your nodes with --label.")
    if id_property and not labels:
        raise UsageError('--id names the key of nodes. For a file, write ids = ["COLUMN"] in --settings.')
    name = checked_name(kb if kb is not None else name_for(paths[0]) if paths else _as_name(labels[0]))
    chosen = read_settings(Path(settings)) if settings else Settings()
    reading = Reading(chosen.base_iri or base_iri(name), skip_bad, encoding, chosen.columns())
    nodes = read_nodes(connect(), labels, id_property, chosen, reading.base_iri) if labels else None
    outcome = load(connect(), name, paths, chosen, reading, force, nodes=nodes)
    loaded = get_kb(name)
    if not loaded.named:
        warn(f"No entity of {name} has a name to look up. Say which predicates are names in --settings.")
    return KbLoad(kb=loaded, **vars(outcome))


def nodes_digest(kb: str, labels: Sequence[str], id_property: str | None, settings: FilePath | None) -> str:
    """Of all that `load_kb` would read from the graph."""
    from sameas.kb.loading.nodes import read_nodes

    chosen = read_settings(Path(settings)) if settings else Settings()
    return read_nodes(connect(), labels, id_property, chosen, chosen.base_iri or base_iri(kb)).digest()


def list_kbs() -> list[KnowledgeBase]:
    graph = connect()
    return [_described(graph, summary) for summary in catalog.summaries(graph)]


def get_kb(kb: str | None = None) -> KnowledgeBase:
    graph = connect()
    return _described(graph, catalog.find_summary(graph, kb))


def drop_kb(kb: str) -> None:
    """Remove a knowledge base, with the links to it and people's decisions about them."""
    graph = connect()
    catalog.drop(graph, catalog.find_summary(graph, kb)["name"])


def search_kb(text: str, kb: str | None = None, *, limit: int = 10) -> list[KbMatch]:
    """Entities by name: exact matches first, then near ones."""
    if limit < 1:
        raise UsageError("The limit must be 1 or more.")
    graph = connect()
    hits = catalog.with_kb(graph, kb, lambda opened: lookup.search(graph, opened, [text], limit)[text])
    return [
        KbMatch(
            iri=hit.entity.iri,
            name=hit.entity.name,
            description=hit.entity.description,
            popularity=hit.entity.popularity,
            matched=hit.text,
            exact=hit.key == name_key(text),
        )
        for hit in hits
    ]


def browse_kb(kb: str | None, after: str, limit: int) -> list[Row]:
    """The `iri`, `name` and `description` of its things, in the order of their IRIs."""
    graph, given = connect(), {"after": after, "limit": limit}
    return catalog.with_kb(graph, kb, lambda opened: graph.read("kb/browse", given, **opened.labels))


def get_entity(name_or_iri: str, kb: str | None = None) -> KbEntity:
    """The entity with that IRI, or the most popular one of that name, with its facts."""
    graph = connect()
    return catalog.with_kb(graph, kb, lambda opened: with_facts(graph, opened, find_entity(graph, opened, name_or_iri)))


def find_entity(graph: Graph, kb: Kb, name_or_iri: str) -> Entity:
    # The second form lets a spreadsheet's own id do.
    iris = [name_or_iri, base_iri(kb.name) + name_or_iri]
    if found := facts.by_iri(graph, kb, iris):
        return found.get(name_or_iri) or found[iris[1]]
    hits = lookup.search(graph, kb, [name_or_iri], 3)[name_or_iri]
    if hits and hits[0].key == name_key(name_or_iri):
        return hits[0].entity
    near = f" The nearest names are: {'; '.join(hit.text for hit in hits)}." if hits else ""
    raise NotFound(f"{kb.name} has no entity {name_or_iri[:200]!r}.{near}")


def with_facts(graph: Graph, kb: Kb, entity: Entity) -> KbEntity:
    stated = facts.facts_of(graph, kb, [entity.node])[entity.node]
    targets = facts.by_node(graph, kb, [node for nodes in stated.targets.values() for node in nodes])
    listed = [
        Fact(predicate=iri, predicate_name=kb.by_iri[iri].name, value=targets[node].name, iri=targets[node].iri)
        for iri, nodes in stated.targets.items()
        for node in nodes
    ]
    listed += [
        Fact(predicate=iri, predicate_name=kb.by_iri[iri].name, value=literal.value, datatype=literal.datatype)
        for iri, literals in stated.literals.items()
        for literal in literals
    ]
    return KbEntity(
        kb=kb.name,
        iri=entity.iri,
        name=entity.name,
        description=entity.description,
        popularity=entity.popularity,
        names=facts.names_of(graph, kb, [entity.node])[entity.node],
        facts=sorted(listed, key=lambda fact: (fact.predicate_name, fact.predicate, str(fact.value))),
    )


def _described(graph: Graph, summary: Row) -> KnowledgeBase:
    by_role: dict[str, list[str]] = {}
    for predicate in catalog.open_kb(graph, summary["name"]).predicates:
        by_role.setdefault(predicate.role.value, []).append(predicate.iri)
    known: Row = summary | {"predicates": by_role}
    return KnowledgeBase(**{field.name: known[field.name] for field in fields(KnowledgeBase)})
