"""Scoring the pairs that a change touches, and deciding anew within the clusters that they reach."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from operator import attrgetter

import numpy as np

from sameas.profiles.identities import groups_of
from sameas.profiles.incremental.local import (
    CANDIDATES,
    RefPair,
    described,
    keys_of,
    nearest,
    numbered,
    ordered,
    score_pairs,
    surroundings,
)
from sameas.profiles.incremental.neighbourhood import Neighbourhood
from sameas.profiles.matching.arrays import Ragged, rows_at
from sameas.profiles.matching.blocking import nearest_rows, small_blocks
from sameas.profiles.matching.model import NO_RULE, Model, Scores
from sameas.profiles.matching.verdicts import Edge, Review, Shared, judge
from sameas.profiles.matching.weights import probabilities
from sameas.profiles.output.confidence import confidences
from sameas.profiles.pipeline import Decided, constraints_on, with_inferred
from sameas.profiles.relations import others_named
from sameas.profiles.store import reading

Score = tuple[float, int, int]
"""`simsc`, `rejsc` and the number of the rule."""


@dataclass(frozen=True)
class Rescored:
    stale_edges: list[RefPair]
    new_edges: list[Edge]
    groups: list[list[str]]
    confidences: list[float]
    """Of each group."""
    compared: int


def rescore(
    near: Neighbourhood,
    model: Model,
    keys: Mapping[str, Sequence[str]],
    deleted: Iterable[str],
    redecided: set[RefPair],
    decided: Decided,
) -> Rescored:
    """`keys` has the blocking keys of each new or changed profile. Their stored edges count as gone."""
    changed = {*keys, *deleted}
    bound = redecided | {pair for pair in decided if not changed.isdisjoint(pair)}
    near.load({ref for pair in bound for ref in pair})
    # A decision changes no score, so a pair that is stored keeps the one that it got among all the others.
    scored_before = {edge[:2] for edge in reading.edges(near.graph, near.collection, {one for one, _ in redecided})}
    bound -= {pair for pair in scored_before if changed.isdisjoint(pair)}
    others = sorted({ref for pair in bound & redecided for ref in pair if ref in near.profiles} - changed)
    neighbours = nearest(near, model, {**keys, **keys_of(near, model, others)})
    wanted = _candidates(near, keys, neighbours) | bound
    fresh = _scored(near, model, wanted, surroundings(neighbours))
    passing = probabilities(model.log_odds(_as_scores(fresh.values()))) > min(near.collection.settings.min_score, 0.5)
    likely = [pair for pair, passes in zip(fresh, passing, strict=True) if decided.get(pair, passes)]
    bridged = _bridged(near, keys, likely) - wanted
    fresh |= _scored(near, model, bridged, _rivals(near, model, bridged, wanted, keys))

    region = near.with_their_clusters(changed.union(*likely, *redecided))
    stored = {
        (edge.left, edge.right): edge
        for edge in reading.edges(near.graph, near.collection, region - changed)
        if region.issuperset(edge[:2]) and changed.isdisjoint(edge[:2])
    }
    edges, groups = _judged(near, model, stored, fresh, decided, region, changed)
    return Rescored(
        [pair for pair, edge in stored.items() if edges.get(pair) != edge],
        [edge for pair, edge in edges.items() if stored.get(pair) != edge],
        groups,
        _confidences(groups, edges.values()),
        len(fresh),
    )


def _confidences(groups: Sequence[Sequence[str]], edges: Iterable[Edge]) -> list[float]:
    places = {ref: place for place, ref in enumerate(ref for group in groups for ref in group)}
    known = [edge for edge in edges if edge.left in places and edge.right in places]
    left, right = (
        np.array([places[end(edge)] for edge in known], np.int64) for end in map(attrgetter, ("left", "right"))
    )
    firsts = [group[0] for group in groups for _ in group]
    sure = confidences(firsts, left, right, np.array([edge.probability for edge in known], float))
    return [sure[group[0]] for group in groups]


def _candidates(
    near: Neighbourhood, keys: Mapping[str, Sequence[str]], neighbours: Mapping[str, Sequence[str]]
) -> set[RefPair]:
    pairs = {ordered(ref, other) for ref in keys for other in neighbours[ref]}
    # The index does not have the changed profiles yet.
    refs, own = list(keys), Ragged(list(keys.values()))
    blocks, anyone = small_blocks(own.codes, np.append(0, np.cumsum(own.lengths))), np.full(len(refs), -1)
    for ends in nearest_rows(blocks, anyone, np.zeros(len(refs), np.int64), CANDIDATES):
        pairs.update(ordered(refs[one], refs[other]) for one, other in rows_at(ends))
    pairs.update(
        pair for twins in groups_of(refs, (hash(tuple(own)) for own in keys.values())) for pair in pairwise(twins)
    )
    unique = near.collection.settings.unique
    sources = {ref: profile.source for ref, profile in near.profiles.items()}
    pairs = {(one, other) for one, other in pairs if sources[one] != sources[other] or sources[one] not in unique}
    return pairs | {ordered(ref, other) for ref in keys for other in others_named(near.profiles[ref], near.profiles)}


def _bridged(near: Neighbourhood, changed: Iterable[str], likely: Sequence[RefPair]) -> set[RefPair]:
    """A profile that matches two clusters must not join them before they have been compared with each other."""
    matches: dict[str, list[str]] = {ref: [] for ref in changed}
    for one, other in likely:
        matches.get(one, []).append(other)
        matches.get(other, []).append(one)
    pairs = (pair for own in matches.values() for pair in combinations(sorted(own)[:CANDIDATES], 2))
    return {(one, other) for one, other in pairs if near.clusters.get(one, one) != near.clusters.get(other, other)}


def _rivals(
    near: Neighbourhood, model: Model, pairs: set[RefPair], known: set[RefPair], changed: Iterable[str]
) -> set[RefPair]:
    """The other pairs of these pairs' profiles. Without them, any two look-alikes seem each other's best match."""
    ends = {ref for pair in pairs for ref in pair}
    neighbours = nearest(near, model, keys_of(near, model, sorted(ends.difference(changed))))
    found = {ordered(ref, other) for ref, own in neighbours.items() for other in own}
    return found.union(pair for pair in known if not ends.isdisjoint(pair))


def _scored(near: Neighbourhood, model: Model, wanted: set[RefPair], around: set[RefPair]) -> dict[RefPair, Score]:
    if not wanted:
        return {}
    found = score_pairs(near, model, wanted, around)
    scores = zip(found.scores.simsc.tolist(), found.scores.rejsc.tolist(), found.scores.rule.tolist(), strict=True)
    return {pair: score for pair, score in zip(found.pairs, scores, strict=True) if pair in wanted}


def _as_scores(scores: Iterable[Score]) -> Scores:
    simsc, rejsc, rule = np.array(list(scores), np.float64).reshape(-1, 3).T
    return Scores(simsc, rejsc.astype(np.int64), rule.astype(np.int64))


def _score_of(edge: Edge, model: Model) -> Score:
    return edge.simsc, edge.rejsc, next((n for n, rule in enumerate(model.rules) if rule.text == edge.rule), NO_RULE)


def _judged(
    near: Neighbourhood,
    model: Model,
    stored: Mapping[RefPair, Edge],
    fresh: Mapping[RefPair, Score],
    decided: Decided,
    region: set[str],
    changed: set[str],
) -> tuple[dict[RefPair, Edge], list[list[str]]]:
    scores = {pair: _score_of(edge, model) for pair, edge in stored.items()} | dict(fresh)
    pairs = sorted(scores)
    refs, left, right = numbered(pairs, region)
    profiles = [near.profiles[ref] for ref in refs]
    constraints = constraints_on(profiles, near.collection.settings, decided)
    constraints = with_inferred(constraints, profiles, described(near, model, refs), model)
    numbers: dict[str, int] = {}
    earlier = [-1 if ref in changed else numbers.setdefault(near.clusters[ref], len(numbers)) for ref in refs]
    constraints = replace(constraints, earlier=np.array(earlier, np.int64))
    reviews = {
        place: Review(known.review, bool(known.review_same))
        for place, pair in enumerate(pairs)
        if (known := stored.get(pair)) and known.review
    }
    verdicts = judge(model, left, right, _as_scores(scores[pair] for pair in pairs), constraints, reviews)
    shared = {
        place: Shared(edge.neighbours, edge.shared)
        for place, pair in enumerate(pairs)
        if pair not in fresh and (edge := stored[pair]).neighbours is not None
    }
    verdicts.stored[list(shared)] = True
    verdicts = replace(verdicts, shared=shared)
    edges = {(edge.left, edge.right): edge for edge in verdicts.edges(refs, model)}
    return edges, [group for group in groups_of(refs, verdicts.clusters.tolist()) if group[0] in region]
