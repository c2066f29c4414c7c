"""Answering a batch of queries, step by step. Each answer is what the query would get by itself."""

import math
from collections.abc import Mapping, Sequence

from sameas.graph import Graph
from sameas.kb import facts
from sameas.kb.model import Entity, Kb
from sameas.reconciliation import scoring, store
from sameas.reconciliation.constraints import Condition, agreement_with, entities_meeting, read_constraints
from sameas.reconciliation.model import Answer, Constraint, Features, Query
from sameas.reconciliation.terms import find_classes
from sameas.tables.cea.cache import Knowledge
from sameas.tables.cea.candidates import Found, search_exactly, search_fuzzily

Candidates = dict[Entity, float | None]
"""Each with the likeness of its name, if the query has one."""


def reconcile(graph: Graph, kb: Kb, queries: Sequence[Query]) -> list[list[Answer]]:
    judge = _Judge(graph, kb, queries)
    found = search_exactly(graph, judge.knowledge, {query.name for query in queries if query.name})
    candidates = {query: _named(found, query.name) for query in queries if query.name}
    candidates |= _by_identifier(graph, kb, list(candidates))
    candidates |= _by_properties(graph, kb, [query for query in queries if not query.name], judge.conditions)
    judge.learn(candidates)

    doubtful = [query for query, own in candidates.items() if query.name and not judge.any_fits(query, own)]
    search_fuzzily(graph, judge.knowledge, {query.name for query in doubtful}, found)
    widened = {query: _named(found, query.name) | candidates[query] for query in doubtful}
    judge.learn(widened)

    ranked = {query: judge.ranked(query, own) for query, own in (candidates | widened).items()}
    shown = {query: own[: query.limit] for query, own in ranked.items()}
    classes = facts.by_node(graph, kb, (n for own in shown.values() for e, _ in own for n in judge.types[e.node].own))

    def answer(query: Query, place: int) -> Answer:
        entity, features = ranked[query][place]
        is_match = place == 0 and scoring.is_match(features, [other for _, other in ranked[query][1:]])
        types = sorted((classes[node] for node in judge.types[entity.node].own), key=lambda each: each.iri)
        score = round(scoring.score(features) * scoring.credence(ranked[query][0][1]), 2)
        return Answer(entity, types, features, score, is_match)

    return [[answer(query, place) for place in range(len(shown[query]))] for query in queries]


def _named(found: Found, text: str) -> Candidates:
    return {hit.entity: likeness for hit, likeness in found.kept(text)}


def _by_identifier(graph: Graph, kb: Kb, queries: Sequence[Query]) -> dict[Query, Candidates]:
    entities = facts.by_iri(graph, kb, (query.name for query in queries if ":" in query.name))
    return {query: {entities[query.name]: 1.0} for query in queries if query.name in entities}


def _by_properties(
    graph: Graph, kb: Kb, queries: Sequence[Query], conditions: Mapping[Constraint, Condition]
) -> dict[Query, Candidates]:
    meeting = entities_meeting(graph, kb, {each: conditions[each] for query in queries for each in query.constraints})
    return {query: {entity: None for each in query.constraints for entity in meeting[each]} for query in queries}


class _Judge:
    """Holds what the knowledge base says of a batch's candidates, and tells how each fits its query."""

    def __init__(self, graph: Graph, kb: Kb, queries: Sequence[Query]) -> None:
        self.graph, self.kb = graph, kb
        self.classes = find_classes(graph, kb, (name for query in queries for name in query.types))
        self.conditions = read_constraints(graph, kb, {each for query in queries for each in query.constraints})
        self.knowledge = Knowledge(kb)
        self.types: dict[int, store.Types] = {}

    def learn(self, candidates: Mapping[Query, Candidates]) -> None:
        nodes = {entity.node for own in candidates.values() for entity in own}
        self.types |= store.types_of(self.graph, self.kb, nodes - self.types.keys())
        constrained = {entity.node for query, own in candidates.items() if query.constraints for entity in own}
        self.knowledge.learn(self.graph, constrained)
        self.knowledge.learn_targets(self.graph, constrained)

    def features(self, query: Query, entity: Entity, likeness: float | None) -> Features:
        has = [self.classes[name].node in self.types[entity.node].all for name in query.types]
        conditions = [self.conditions[constraint] for constraint in query.constraints]
        return Features(
            name=likeness,
            has_type=(all(has) if query.strictness == "all" else any(has)) if has else None,
            agreements={each.predicate.iri: agreement_with(each, entity, self.knowledge) for each in conditions},
            popularity=math.log1p(max(entity.popularity, 0)) / math.log1p(max(self.kb.max_popularity, 1)),
        )

    def any_fits(self, query: Query, candidates: Candidates) -> bool:
        features = (self.features(query, entity, likeness) for entity, likeness in candidates.items())
        return any(each.has_type is not False and 0 not in each.agreements.values() for each in features)

    def ranked(self, query: Query, candidates: Candidates) -> list[tuple[Entity, Features]]:
        signed = [(entity, self.features(query, entity, likeness)) for entity, likeness in candidates.items()]
        kept = [pair for pair in signed if pair[1].has_type is not False or query.strictness == "should"]
        return sorted(kept, key=lambda pair: (-scoring.score(pair[1]), -pair[0].popularity, pair[0].iri))
