"""All that is known of a thing, and how two things connect."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from sameas.errors import NotFound, UsageError
from sameas.explore import store
from sameas.explore.concepts import about_concept, claims_of
from sameas.explore.results import About, Connection, Reference, Step, Stop
from sameas.graph import Graph, Row, connect
from sameas.kb import catalog, facts, lookup
from sameas.kb.api import find_entity, with_facts
from sameas.kb.model import Entity, Kb
from sameas.kb.names import words_of
from sameas.kb.vocabulary import Role
from sameas.language.sentences import sentence_spans

T = TypeVar("T")
NAMESAKES = 5
PATH_ROLES = (Role.FACT, Role.PARENT, Role.CATEGORY, Role.SUBCLASS, Role.LINK)


def about(name_or_iri: str, kb: str | None = None, *, limit: int = 20) -> About:
    """An entity's facts, and up to `limit` each of the sentences, cells, profiles and concepts that refer to it.

    Of several entities with the name, it is the one that your data refers to most. Without `kb`, all are searched,
    and a concept of the stored papers comes before an entity that nothing refers to.
    """
    if limit < 1:
        raise UsageError("The limit must be 1 or more.")
    graph = connect()

    def gather(opened: Kb, entity: Entity, namesakes: list[str]) -> About:
        found = store.references(graph, opened, entity, limit)
        listed = {source: list(map(_reference, found[source]["references"])) for source in store.SOURCES}
        totals = {source: found[source]["total"] for source in store.SOURCES}
        claims = claims_of(graph, [concept.place for concept in listed["concepts"]])[:limit]
        return About(
            entity=with_facts(graph, opened, entity), totals=totals, namesakes=namesakes, claims=claims, **listed
        )

    concept = None if kb else about_concept(graph, name_or_iri, limit)
    try:
        known = _with_entity(graph, name_or_iri, kb, gather)
    except NotFound:
        if concept is None:
            raise
        return concept
    if concept is None or any(known.totals.values()):
        return known
    passed_over = f"{known.entity.name} ({known.entity.description or known.entity.kb}): {known.entity.iri}"
    return replace(concept, namesakes=[passed_over, *known.namesakes])


def find_paths(start: str, end: str, kb: str | None = None) -> list[Connection]:
    """A shortest path between two entities along the knowledge base's facts, and one through your own data."""
    graph = connect()

    def from_start(opened: Kb, first: Entity, _: list[str]) -> list[Connection]:
        last = _with_entity(graph, end, kb, lambda own, entity, _: (own, entity))
        if first.node == last[1].node:
            raise UsageError(f"Both are {first.name}, {first.iri}. Name one of them by its IRI.")
        ways = {"knowledge base": opened.edge_types(*PATH_ROLES), "your data": store.DATA_TYPES}
        found = {through: store.shortest_path(graph, (opened, first), last, types) for through, types in ways.items()}
        return [_connection(through, row, opened) for through, row in found.items() if row]

    return _with_entity(graph, start, kb, from_start)


def _with_entity(graph: Graph, name_or_iri: str, kb: str | None, use: Callable[[Kb, Entity, list[str]], T]) -> T:
    stored = [summary["name"] for summary in catalog.summaries(graph)]
    names = stored if kb is None and stored else [catalog.find_summary(graph, kb)["name"]]

    def with_links(opened: Kb) -> list[tuple[str, Entity, int]]:
        entities = _called(graph, opened, name_or_iri)
        links = store.reference_counts(graph, opened, entities) if entities else {}
        return [(opened.name, entity, links.get(entity.iri, 0)) for entity in entities]

    found = [each for name in names for each in catalog.with_kb(graph, name, with_links)]
    if not found and len(names) > 1:
        raise NotFound(f"No knowledge base has {name_or_iri[:200]!r}. `sameas kb search` finds names that are near it.")
    found.sort(key=lambda each: (-each[2], -each[1].popularity))
    name, wanted = (found[0][0], found[0][1].iri) if found else (names[0], name_or_iri)
    others = [f"{e.name} ({e.description or kb_name}): {e.iri}" for kb_name, e, _ in found[1 : NAMESAKES + 1]]
    return catalog.with_kb(graph, name, lambda opened: use(opened, find_entity(graph, opened, wanted), others))


def _called(graph: Graph, kb: Kb, name_or_iri: str) -> list[Entity]:
    by_iri = facts.by_iri(graph, kb, [name_or_iri, f"urn:sameas:{kb.name}:{name_or_iri}"])
    return list(by_iri.values()) or [hit.entity for hit in lookup.exact(graph, kb, [name_or_iri])[name_or_iri]]


def _reference(row: Row) -> Reference:
    # The query gives a stretch of text around a mention, and where in it the mention starts.
    if (offset := row.pop("offset", None)) is not None:
        spans = sentence_spans(row["context"])
        start = max((start for start, _ in spans if start <= offset), default=0)
        end = min((end for _, end in spans if end >= offset + len(row["text"])), default=len(row["context"]))
        row["context"] = " ".join(row["context"][start:end].split())
    return Reference(**row)


def _connection(through: str, row: Row, kb: Kb) -> Connection:
    stops = [Stop(**stop) for stop in row["stops"]]
    names = {kind: predicate.name for kind, predicate in kb.by_edge_type.items()} if through != "your data" else {}
    steps = [
        Step(relation=said or names.get(kind) or words_of(kind), forwards=forwards, to=stop)
        for (kind, said, forwards), stop in zip(row["edges"], stops[1:], strict=True)
    ]
    return Connection(through=through, start=stops[0], steps=steps)
