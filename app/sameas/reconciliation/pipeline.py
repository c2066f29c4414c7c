"""Answering a batch of queries, step by step. Each answer is what the query would get by itself."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from sameas.graph import Graph
from sameas.kb import facts
from sameas.kb.model import Entity, Kb
from sameas.names.normalise import name_key
from sameas.reconciliation import scoring, store
from sameas.reconciliation.constraints import Condition, agreement_with, entities_meeting, read_constraints
from sameas.reconciliation.model import Answer, Constraint, Fit, Query
from sameas.reconciliation.scoring import RECONCILIATION as MODEL
from sameas.reconciliation.terms import find_classes
from sameas.scoring import chances
from sameas.tables.cea.cache import knowledge_of
from sameas.tables.cea.name_features import add_name_features
from sameas.tables.cea.search import BY_WORDS, Found, search_exactly, search_fuzzily
from sameas.tables.model import Candidate

Candidates = dict[Entity, Candidate]
RIVALS = 25


def reconcile(graph: Graph, kb: Kb, queries: Sequence[Query]) -> list[list[Answer]]:
    judge = _Judge(graph, kb, queries)
    found = search_exactly(graph, judge.knowledge, {query.name for query in queries if query.name})
    candidates = {query: _named(found, query.name) for query in queries if query.name}
    candidates |= _by_identifier(graph, kb, list(candidates))
    candidates |= _by_properties(graph, kb, [query for query in queries if not query.name], judge.conditions)
    judge.learn(candidates)

    doubtful = [query for query, own in candidates.items() if query.name and not judge.any_fits(query, own)]
    found |= search_fuzzily(graph, judge.knowledge, {query.name for query in doubtful})
    widened = {query: _named(found, query.name) | candidates[query] for query in doubtful}
    judge.learn(widened)

    ranked = {query: judge.ranked(query, own) for query, own in (candidates | widened).items()}
    shown = {query: own[: query.limit] for query, own in ranked.items()}
    classes = facts.by_node(
        graph, kb, (n for own in shown.values() for c, _ in own for n in judge.types[c.entity.node].own)
    )

    def answer(query: Query, place: int) -> Answer:
        (candidate, fit), entity = ranked[query][place], ranked[query][place][0].entity
        is_match = place == 0 and scoring.is_match(fit, [rival.features for rival, _ in ranked[query]])
        types = sorted((classes[node] for node in judge.types[entity.node].own), key=lambda each: each.iri)
        return Answer(entity, types, fit, round(100 * candidate.score, 2), is_match)

    return [[answer(query, place) for place in range(len(shown[query]))] for query in queries]


def _named(found: Found, text: str) -> Candidates:
    return {hit.entity: Candidate(hit.entity, hit.text, lexical, hit.naming) for hit, lexical in found[text].hits}


def _given(entities: Iterable[Entity], feature: str) -> Candidates:
    return {entity: Candidate(entity, entity.name, 1.0, features={feature: 1.0}) for entity in entities}


def _by_identifier(graph: Graph, kb: Kb, queries: Sequence[Query]) -> dict[Query, Candidates]:
    entities = facts.by_iri(graph, kb, (query.name for query in queries if ":" in query.name))
    return {query: _given([entities[query.name]], "identifier") for query in queries if query.name in entities}


def _by_properties(
    graph: Graph, kb: Kb, queries: Sequence[Query], conditions: Mapping[Constraint, Condition]
) -> dict[Query, Candidates]:
    meeting = entities_meeting(graph, kb, {each: conditions[each] for query in queries for each in query.constraints})
    return {q: _given((e for each in q.constraints for e in meeting[each]), "found by properties") for q in queries}


class _Judge:
    """Holds what the knowledge base says of a batch's candidates, and tells how each fits its query."""

    def __init__(self, graph: Graph, kb: Kb, queries: Sequence[Query]) -> None:
        self.graph, self.kb = graph, kb
        self.classes = find_classes(graph, kb, (name for query in queries for name in query.types))
        self.conditions = read_constraints(graph, kb, {each for query in queries for each in query.constraints})
        self.knowledge = knowledge_of(graph, kb)
        self.types: dict[int, store.Types] = {}

    def learn(self, candidates: Mapping[Query, Candidates]) -> None:
        nodes = {entity.node for own in candidates.values() for entity in own}
        self.types |= store.types_of(self.graph, self.kb, nodes - self.types.keys())
        constrained = {entity.node for query, own in candidates.items() if query.constraints for entity in own}
        self.knowledge.learn(self.graph, nodes)
        self.knowledge.learn_targets(self.graph, constrained)

    def fit(self, query: Query, candidate: Candidate) -> Fit:
        entity = candidate.entity
        has = [self.classes[name].node in self.types[entity.node].all for name in query.types]
        conditions = [self.conditions[constraint] for constraint in query.constraints]
        return Fit(
            name=candidate.lexical if query.name else None,
            has_type=(all(has) if query.strictness == "all" else any(has)) if has else None,
            agreements={each.predicate.iri: agreement_with(each, entity, self.knowledge) for each in conditions},
            popularity=math.log1p(max(entity.popularity, 0)) / math.log1p(max(self.kb.max_popularity, 1)),
        )

    def any_fits(self, query: Query, candidates: Candidates) -> bool:
        fits = (self.fit(query, candidate) for candidate in candidates.values() if candidate.lexical > BY_WORDS)
        return any(each.has_type is not False and 0 not in each.agreements.values() for each in fits)

    def ranked(self, query: Query, candidates: Candidates) -> list[tuple[Candidate, Fit]]:
        """The likeliest first."""
        every = {candidate: self.fit(query, candidate) for candidate in candidates.values()}
        fits = {c: fit for c, fit in every.items() if fit.has_type is not False or query.strictness == "should"}
        stated = {candidate: scoring.features(fit) for candidate, fit in fits.items()}
        rivals = sorted(
            fits, key=lambda c: (-MODEL.log_odds(stated[c]), -c.lexical, -c.entity.popularity, c.entity.iri)
        )
        del rivals[max(RIVALS, query.limit) :]
        if named := [candidate for candidate in rivals if not candidate.features]:
            said = [
                *(self.classes[name].name for name in query.types),
                *(v for c in query.constraints for v in c.values),
            ]
            beside = {word for text in said for word in name_key(text).split()}
            words = partial(self.knowledge.words, with_targets=False)
            add_name_features(query.name, named, beside, words, self.knowledge.rarity, self.kb)
        for candidate in rivals:
            candidate.features |= stated[candidate]
        for candidate, chance in zip(rivals, chances(MODEL.log_odds(c.features) for c in rivals), strict=True):
            candidate.score = chance
        return [(candidate, fits[candidate]) for candidate in sorted(rivals, key=lambda c: -round(c.score, 9))]
