"""Reconciliation, for the server."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from sameas.graph import Graph, connect
from sameas.kb import catalog, facts, lookup
from sameas.kb.model import Entity, Kb, Literal, Predicate
from sameas.kb.vocabulary import local_name
from sameas.names.normalise import name_key
from sameas.reconciliation import pipeline, store
from sameas.reconciliation.model import Answer, Query, TypedEntity
from sameas.reconciliation.terms import find_classes, find_predicate, stated_predicates, unknown_terms

T = TypeVar("T")
SAMPLED_MEMBERS = 200
Stated = list[Entity | Literal]


def _with_kb(kb: str | None, work: Callable[[Graph, Kb], T]) -> T:
    graph = connect()
    return catalog.with_kb(graph, kb, lambda opened: work(graph, opened))


def reconcile(queries: Sequence[Query], kb: str | None) -> list[list[Answer]]:
    """Each query's candidates, the best first. One with an unknown type or property has none, unless all are so."""

    def work(graph: Graph, opened: Kb) -> list[list[Answer]]:
        unknown = unknown_terms(graph, opened, queries)
        known = [query for query in queries if query not in unknown]
        if unknown and not known:
            raise unknown[queries[0]]
        answers = dict(zip(known, pipeline.reconcile(graph, opened, known), strict=True))
        return [answers.get(query, []) for query in queries]

    return _with_kb(kb, work)


def namespaces(kb: str | None) -> tuple[str, str]:
    """What the IRIs of all things begin with, and those of all properties. Either may be nothing."""

    def common(iris: Sequence[str]) -> str:
        return re.sub(r"[^/#:]*$", "", os.path.commonprefix(iris))  # noqa: RUF071

    def work(graph: Graph, opened: Kb) -> tuple[str, str]:
        return common(store.iri_range(graph, opened)), common([each.iri for each in stated_predicates(opened)])

    return _with_kb(kb, work)


def is_namespace(iri: str, kb: str | None) -> bool:
    """Whether this is what a browser leaves of some IRI when it cuts it off at its #."""

    def work(graph: Graph, opened: Kb) -> bool:
        return bool(store.iri_range(graph, opened, f"{iri}#") or _classes_under(graph, opened, iri))

    return _with_kb(kb, work)


def _classes_under(graph: Graph, kb: Kb, namespace: str) -> list[Entity]:
    return [each for each in store.classes(graph, kb) if each.iri.startswith(f"{namespace}#")]


def suggest_entities(prefix: str, kb: str | None, limit: int) -> list[Entity]:
    """The entity with this IRI, or those with a name that begins so, or else those with a similar name."""

    def work(graph: Graph, opened: Kb) -> list[Entity]:
        if not (key := name_key(prefix)):
            return []
        found = list(facts.by_iri(graph, opened, [prefix]).values()) or store.beginning_with(graph, opened, key, limit)
        return found or [hit.entity for hit in lookup.search(graph, opened, [prefix], limit)[prefix]]

    return _with_kb(kb, work)


def suggest_types(prefix: str, kb: str | None) -> list[Entity]:
    """The largest first."""
    return [each for each in _with_kb(kb, store.classes) if _begins_with(each.iri, each.name, prefix)]


def suggest_properties(prefix: str, kb: str | None) -> list[Predicate]:
    """The most used first."""
    known = stated_predicates(catalog.open_kb(connect(), kb))
    return [each for each in known if _begins_with(each.iri, each.name, prefix)]


def _begins_with(iri: str, name: str, prefix: str) -> bool:
    return iri == prefix or any(f" {name_key(prefix)}" in f" {name_key(text)}" for text in (name, local_name(iri)))


def propose_properties(type: str | None, kb: str | None) -> list[Predicate]:
    """The properties that entities of this type have, the most common first."""

    def work(graph: Graph, opened: Kb) -> list[Predicate]:
        # Of a type with a # only the namespace may arrive. Any of its classes could be meant.
        if not type or _classes_under(graph, opened, type):
            return stated_predicates(opened)
        members = store.members(graph, opened, find_classes(graph, opened, [type])[type].node, SAMPLED_MEMBERS)
        stated = facts.facts_of(graph, opened, members).values()
        counts = Counter(iri for own in stated for iri in {*own.literals, *own.targets})
        return sorted((p for p in stated_predicates(opened) if counts[p.iri]), key=lambda p: -counts[p.iri])

    return _with_kb(kb, work)


def extend(
    iris: Sequence[str], properties: Sequence[str], kb: str | None
) -> tuple[list[Predicate], dict[str, list[Stated]]]:
    """The properties, and by IRI the values of each. An entity that the knowledge base lacks has none."""

    def work(graph: Graph, opened: Kb) -> tuple[list[Predicate], dict[str, list[Stated]]]:
        predicates = [find_predicate(opened, name) for name in properties]
        entities = facts.by_iri(graph, opened, iris)
        stated = facts.facts_of(graph, opened, (entity.node for entity in entities.values()))
        nodes = (node for own in stated.values() for p in predicates for node in own.targets.get(p.iri, ()))
        targets = facts.by_node(graph, opened, nodes)

        def values(iri: str, predicate: Predicate) -> Stated:
            if iri not in entities:
                return []
            own = stated[entities[iri].node]
            reached = sorted((targets[node] for node in own.targets.get(predicate.iri, ())), key=lambda e: e.name)
            return [*reached, *own.literals.get(predicate.iri, ())]

        return predicates, {iri: [values(iri, predicate) for predicate in predicates] for iri in iris}

    return _with_kb(kb, work)


def typed_entities(iris: Iterable[str], kb: str | None) -> dict[str, TypedEntity]:
    wanted = set(iris)

    def work(graph: Graph, opened: Kb) -> dict[str, TypedEntity]:
        entities = facts.by_iri(graph, opened, wanted)
        types = store.types_of(graph, opened, {entity.node for entity in entities.values()})
        classes = facts.by_node(graph, opened, (node for own in types.values() for node in own.all))
        return {
            iri: TypedEntity(entity, sorted((classes[n] for n in types[entity.node].all), key=lambda each: each.iri))
            for iri, entity in entities.items()
        }

    return _with_kb(kb, work)
