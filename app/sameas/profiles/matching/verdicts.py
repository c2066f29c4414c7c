"""From scored pairs and people's decisions to similarity edges and clusters."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, starmap
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sameas.profiles.matching import doubts
from sameas.profiles.matching.arrays import (
    Flags,
    Floats,
    Ints,
    among,
    distinct_pairs,
    in_one,
    packed,
    packed_each,
    rows_at,
)
from sameas.profiles.matching.clustering import grow_clusters, within_reach
from sameas.profiles.matching.model import Model, Scores
from sameas.profiles.matching.one_to_one import in_one_unique_source, one_to_one_odds, without_plain_duplicates
from sameas.profiles.matching.weights import probabilities

SAME, DIFFERENT, PROPOSED = "same", "different", "proposed"
_DECISIONS = DIFFERENT, PROPOSED, SAME
# Less likely pairs are not stored, unless they help to keep two clusters apart.
LOWEST_STORED_BITS = -5
# What an LLM's verdict makes of a pair. It is finite, so that people's decisions and strong rivals still win.
REVIEWED_BITS = 4

Pair = tuple[int, int]


class Edge(NamedTuple):
    """A similarity edge between two profiles. The lower ref is on the left."""

    left: str
    right: str
    simsc: float
    rejsc: int
    probability: float
    decision: str
    cfm: bool
    rule: str | None
    neighbours: float | None = None
    shared: list[str] | None = None
    review: str | None = None
    review_same: bool | None = None


class Review(NamedTuple):
    """An LLM's verdict on a pair."""

    text: str
    """Its name and its reason."""
    same: bool


class Shared(NamedTuple):
    """What the neighbours of two profiles say."""

    bits: float
    names: list[str] | None
    """The rarest that both have. None if the neighbours were not compared."""


@dataclass(frozen=True)
class Constraints:
    exclusive: Ints
    """For each profile, the number of its source if that has no duplicates, else -1."""
    decided: Mapping[Pair, bool]
    """Whether a person found the two the same. The lower place comes first."""
    apart: Iterable[Pair] = ()
    require_confirmation: bool = False
    linked: Sequence[Pair] = ()
    """Like `apart`, but so many that they count only where they are compared anyway."""
    min_score: float = 0.5
    seemingly_exclusive: Ints | None = None
    """Like `exclusive`, where that is inferred and so has exceptions."""
    names: Ints | None = None
    """The same number for profiles with the same name."""
    earlier: Ints | None = None
    """Where only a part of a collection is judged: a number for each profile's stored cluster, -1 if it has changed."""


@dataclass(frozen=True)
class Verdicts:
    left: Ints
    right: Ints
    scores: Scores
    bits: Floats
    confirmed: Flags
    decisions: Ints
    stored: Flags
    clusters: Ints
    shared: Mapping[int, Shared] = field(default_factory=dict)
    """By the pair's place, as are the reviews."""
    reviews: Mapping[int, Review] = field(default_factory=dict)

    def cluster_bits(self) -> Floats:
        """The log odds of each pair, but for one that lies across two clusters those of all pairs between the two.

        People are shown the likeliest pair of two clusters, and being picked from many makes it look too good.
        """
        ends = self.clusters[self.left], self.clusters[self.right]
        between = distinct_pairs(*ends)[2]
        mean = np.clip(np.bincount(between, probabilities(self.bits)) / np.bincount(between), 0.01, 0.99)[between]
        return np.where(ends[0] == ends[1], self.bits, np.log2(mean / (1 - mean)))

    def stored_pairs(self) -> doubts.Pairs:
        stored, sizes = self.stored, np.bincount(self.clusters)[self.clusters]
        chances, same = probabilities(self.bits[stored]).round(4), self.decisions[stored] == _DECISIONS.index(SAME)
        return doubts.Pairs(
            self.left[stored], self.right[stored], chances, same, self.confirmed[stored], self.clusters, sizes
        )

    def edges(self, refs: Sequence[str], model: Model) -> Iterator[Edge]:
        return starmap(Edge, self.edge_rows(np.array(refs, object), np.flatnonzero(self.stored), model))

    def edge_rows(self, ends: NDArray[Any], places: Ints, model: Model) -> Iterator[tuple[Any, ...]]:
        """The pairs at these places, in the order of `Edge`. `ends` has what stands for each profile."""
        scores, rules = self.scores, np.array([*(rule.text for rule in model.rules), None], object)
        rows = rows_at(
            (
                ends[self.left[places]],
                ends[self.right[places]],
                scores.simsc[places],
                scores.rejsc[places],
                probabilities(self.bits[places]).round(4),
                np.array(_DECISIONS, object)[self.decisions[places]],
                self.confirmed[places],
                rules[scores.rule[places]],  # NO_RULE is -1, and so picks the last.
            )
        )
        if not self.shared and not self.reviews:
            return rows
        return (
            (*row, *self.shared.get(place, (None, None)), *self.reviews.get(place, ()))
            for row, place in zip(rows, places.tolist(), strict=True)
        )


def joined(parts: Sequence[Verdicts]) -> Verdicts:
    """As if their profiles stood in one list. It is for counting: the numbers of the rules mean nothing in it."""
    if len(parts) == 1:
        return parts[0]
    starts = np.cumsum([0, *(len(part.clusters) for part in parts)])

    def whole(name: str, moved: bool = False) -> Any:
        return np.concatenate(
            [attrgetter(name)(part) + starts[n] if moved else attrgetter(name)(part) for n, part in enumerate(parts)]
        )

    scores = Scores(whole("scores.simsc"), whole("scores.rejsc"), whole("scores.rule"))
    bits, confirmed, decisions, stored = map(whole, ("bits", "confirmed", "decisions", "stored"))
    return Verdicts(
        whole("left", True), whole("right", True), scores, bits, confirmed, decisions, stored, whole("clusters", True)
    )


def places_of(pairs: Iterable[Pair], left: Ints, right: Ints) -> Ints:
    """Where those of `pairs` that are among the sorted pairs (left, right) stand."""
    if not len(wanted := packed_each(pairs)):
        return wanted
    in_order = packed(left, right)
    return np.searchsorted(in_order, wanted[among(wanted, in_order)])


def judge(
    model: Model,
    left: Ints,
    right: Ints,
    scores: Scores,
    constraints: Constraints,
    reviews: Mapping[int, Review] | None = None,
) -> Verdicts:
    """The pairs must be sorted, each with its lower place first, as `distinct_pairs` gives them."""
    exclusive = constraints.exclusive
    same = places_of((pair for pair, answer in constraints.decided.items() if answer), left, right)
    different = places_of((pair for pair, answer in constraints.decided.items() if not answer), left, right)
    bits, reviews = model.log_odds(scores), reviews or {}
    bits[list(reviews)] = [REVIEWED_BITS if review.same else -REVIEWED_BITS for review in reviews.values()]
    bits[in_one_unique_source(left, right, exclusive)] = -np.inf
    bits[places_of(chain(constraints.apart, constraints.linked), left, right)] = -np.inf
    bits[same], bits[different] = np.inf, -np.inf
    if constraints.seemingly_exclusive is not None:
        exclusive = without_plain_duplicates(constraints.seemingly_exclusive, left, right, bits)
    # Two profiles of one such source are no match, and so no rivals of their true matches either.
    at_home = in_one_unique_source(left, right, exclusive) & ~np.isinf(bits)
    alone, bits[at_home] = np.minimum(bits[at_home], -1), -np.inf
    bits = one_to_one_odds(bits, left, right, exclusive)
    bits[at_home] = alone
    confirmed = np.zeros(len(left), bool)
    confirmed[same] = confirmed[different] = True

    margin = bits - math.log2(constraints.min_score / (1 - constraints.min_score))
    np.minimum(margin, -1, out=margin, where=at_home)
    binding = np.where(np.isinf(bits), bits, np.minimum(margin, 0)) if constraints.require_confirmation else margin
    # Clusters that the first release stored must not fall apart at the first change to them.
    lenient = model.is_of_first_release
    names = None if lenient else constraints.names
    clusters = grow_clusters(left, right, binding, exclusive, names, lenient, constraints.earlier)
    joined = (binding > 0) & in_one(clusters, left, right)
    proposed = (margin > 0) & ~confirmed & constraints.require_confirmation
    stored = (bits > LOWEST_STORED_BITS) | np.isinf(bits) | within_reach(clusters, left, right, margin)
    stored[list(reviews)] = True
    return Verdicts(
        left, right, scores, bits, confirmed, np.where(joined, np.int8(2), proposed), stored, clusters, {}, reviews
    )
