"""The classes and properties that a query names, by IRI or as a person would."""

from collections.abc import Iterable, Sequence

from sameas.errors import NotFound
from sameas.graph import Graph
from sameas.kb import facts
from sameas.kb.model import Entity, Kb, Predicate
from sameas.kb.settings import is_named
from sameas.reconciliation import store
from sameas.reconciliation.model import Query

LISTED = 15


def stated_predicates(kb: Kb) -> list[Predicate]:
    """Those that the graph has values for, the most used first."""
    kept = (p for p in kb.predicates if p.role in facts.STATED_ROLES and (p.key or p.edge_type))
    return sorted(kept, key=lambda predicate: (-predicate.count, predicate.iri))


def find_predicate(kb: Kb, name: str) -> Predicate:
    known = stated_predicates(kb)
    named = [p for p in known if p.iri == name] or [p for p in known if _is_called(p.iri, p.name, name)]
    if not named:
        listed = ", ".join(predicate.name for predicate in known[:LISTED]) or "none"
        raise NotFound(f"{kb.name} has no property {name[:200]!r}. Its most used are: {listed}.")
    return named[0]


def find_classes(graph: Graph, kb: Kb, names: Iterable[str]) -> dict[str, Entity]:
    wanted = set(names)
    found = facts.by_iri(graph, kb, wanted)
    for name in wanted - found.keys():
        if (named := _class_called(graph, kb, name)) is None:
            raise _no_class(graph, kb, name)
        found[name] = named
    return found


def unknown_terms(graph: Graph, kb: Kb, queries: Sequence[Query]) -> dict[Query, NotFound]:
    """The queries that name a type or a property which the knowledge base lacks."""
    types = {name for query in queries for name in query.types}
    errors: dict[tuple[str, str], NotFound] = {}
    for name in types - facts.by_iri(graph, kb, types).keys():
        if _class_called(graph, kb, name) is None:
            errors["type", name] = _no_class(graph, kb, name)
    for name in {each.property for query in queries for each in query.constraints}:
        try:
            find_predicate(kb, name)
        except NotFound as error:
            errors["property", name] = error
    return {
        query: errors[term]
        for query in queries
        for term in [*(("type", name) for name in query.types), *(("property", c.property) for c in query.constraints)]
        if term in errors
    }


def _class_called(graph: Graph, kb: Kb, name: str) -> Entity | None:
    return next((each for each in store.classes(graph, kb) if _is_called(each.iri, each.name, name)), None)


def _no_class(graph: Graph, kb: Kb, name: str) -> NotFound:
    listed = ", ".join(each.name for each in store.classes(graph, kb)[:LISTED]) or "none"
    return NotFound(f"{kb.name} has no type {name[:200]!r}. Its largest are: {listed}.")


def _is_called(iri: str, label: str, name: str) -> bool:
    return is_named(iri, name) or label.casefold() == name.casefold()
