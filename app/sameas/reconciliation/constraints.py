"""How well a candidate's facts agree with the properties that a query states."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

from sameas.graph import Graph
from sameas.kb import facts, lookup
from sameas.kb.model import Entity, Kb, Predicate
from sameas.reconciliation import store
from sameas.reconciliation.model import Constraint
from sameas.reconciliation.terms import find_predicate
from sameas.tables.cea.cache import Knowledge
from sameas.tables.cea.matching import entity_matches
from sameas.tables.cea.search import NAMESAKES
from sameas.tables.cea.spelling import cell_names
from sameas.tables.columns import Column, Kind
from sameas.tables.literals.values import Value, agreement, is_in_degrees, read_cell, read_literal
from sameas_loaders.tables.values import find_convention


@dataclass(frozen=True)
class Wanted:
    """One value of a constraint, in each of the ways that it can be read."""

    text: str
    value: Value
    nodes: dict[int, float]
    """The entities that it names, with how well."""


@dataclass(frozen=True)
class Condition:
    predicate: Predicate
    wanted: list[Wanted]


def read_constraints(graph: Graph, kb: Kb, constraints: set[Constraint]) -> dict[Constraint, Condition]:
    predicates = {name: find_predicate(kb, name) for name in {each.property for each in constraints}}
    texts = {text for each in constraints if predicates[each.property].edge_type for text in each.values}
    identified = facts.by_iri(graph, kb, texts)
    hits = lookup.exact(graph, kb, {name for text in texts - identified.keys() for name in cell_names(text)})

    def wanted(text: str) -> Wanted:
        nodes = {identified[text].node: 1.0} if text in identified else {}
        for name, weight in () if nodes else cell_names(text).items():
            nodes = {hit.entity.node: weight for hit in hits.get(name, ())} | nodes
        return Wanted(text, read_cell(text, _column_of(text)), nodes)

    return {each: Condition(predicates[each.property], list(map(wanted, each.values))) for each in constraints}


def _column_of(text: str) -> Column:
    # Each value is read by itself, so that an answer does not depend on the rest of its batch.
    return Column(0, None, Kind.STRING, find_convention([text], None), False, 1.0, False)


def agreement_with(condition: Condition, entity: Entity, knowledge: Knowledge) -> float | None:
    """From 0 to 1, or None if the entity has no value for the property."""
    if condition.predicate.iri not in knowledge.predicates(entity.node):
        return None
    return max(_weights(condition, entity, knowledge), default=0.0)


def _weights(condition: Condition, entity: Entity, knowledge: Knowledge) -> Iterator[float]:
    iri = condition.predicate.iri
    for wanted in condition.wanted:
        for literal in knowledge.stated[entity.node].literals.get(iri, ()):
            if found := agreement(wanted.value, read_literal(literal), is_in_degrees(iri)):
                yield found.weight
        if condition.predicate.edge_type:
            matches = entity_matches(entity, wanted.text, wanted.nodes, knowledge)
            yield from (match.weight for match in matches if match.property.predicate == iri)


def entities_meeting(
    graph: Graph, kb: Kb, conditions: Mapping[Constraint, Condition]
) -> dict[Constraint, list[Entity]]:
    """For queries with no name: the entities that have exactly such a value. Two trips for each property."""
    found: dict[Constraint, list[Entity]] = {constraint: [] for constraint in conditions}
    for predicate in {condition.predicate for condition in conditions.values()}:
        own = {key: condition.wanted for key, condition in conditions.items() if condition.predicate == predicate}
        if predicate.edge_type:
            nodes = {key: {node for each in wanted for node in each.nodes} for key, wanted in own.items()}
            sources = store.pointing_at(graph, predicate.edge_type, set().union(*nodes.values()), NAMESAKES)
            for key, targets in nodes.items():
                found[key] += (entity for node in targets for entity in sources[node])
        if predicate.key:
            values = {
                key: {form for each in wanted for form in _stored_forms(each.text)} for key, wanted in own.items()
            }
            holders = store.with_value(graph, kb, predicate.key, set().union(*values.values()), NAMESAKES)
            for key, forms in values.items():
                found[key] += (entity for form in forms for entity in holders.get(form, ()))
    return found


def _stored_forms(text: str) -> Iterator[str | float]:
    yield text
    with suppress(ValueError):
        yield float(text)
