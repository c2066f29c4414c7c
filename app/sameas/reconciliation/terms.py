"""The classes and properties that a query names, by IRI or as a person would."""

from collections.abc import Iterable

from sameas.errors import NotFound
from sameas.graph import Graph
from sameas.kb import facts
from sameas.kb.model import Entity, Kb, Predicate
from sameas.kb.settings import is_named
from sameas.reconciliation import store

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
        known = store.classes(graph, kb)
        named = next((each for each in known if _is_called(each.iri, each.name, name)), None)
        if named is None:
            listed = ", ".join(each.name for each in known[:LISTED]) or "none"
            raise NotFound(f"{kb.name} has no type {name[:200]!r}. Its largest are: {listed}.")
        found[name] = named
    return found


def _is_called(iri: str, label: str, name: str) -> bool:
    return is_named(iri, name) or label.casefold() == name.casefold()
