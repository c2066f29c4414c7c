"""What a degree of shared neighbourhood is worth in this graph, by expectation maximisation.

Where duplicates come from one text each, they seldom share a neighbour, and to share none says little. Where they come
from two copies of a register, it says much. So the weights are the graph's own.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression, minimize_scalar

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Floats, Ints
from sameas.profiles.matching.comparing.descriptions import Descriptions
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.em import EXPECTED_MATCHES, EXPECTED_OTHERS, SAMPLED_PAIRS
from sameas.profiles.matching.weights import probabilities

MOST_AGAINST, MOST_FOR = -6, 8
ROUNDS = 30
# The lowest cosine of each level but the first, and the fewest neighbours of each size but the first.
_LEVELS, _SIZES = (1e-4, 0.05, 0.12, 0.25, 0.45), (2, 5)
# For each size, how often each level is expected among matches (m) and among look-alikes (u).
_M = np.array([[45, 2, 3, 10, 20, 20], [20, 4, 6, 10, 25, 35], [10, 8, 10, 17, 25, 30]]) / 100
_U = np.array([[90, 4, 3, 2, 0.7, 0.3], [88, 8, 2.5, 1, 0.4, 0.1], [80, 16, 2.8, 0.8, 0.3, 0.1]]) / 100
# Pairs that are less alike than this count for less and less in u, since they are not what a match is mistaken for.
_LOOK_ALIKE_BITS = -4
# The most that an initial and a family name, or a whole name, are worth alone among a handful of names.
_INITIAL_BITS, _NAME_BITS, _HANDFUL = -0.5, 2, 30
_SAYS_LITTLE = (Kind.GIVEN, Kind.MIDDLE, Kind.FAMILY, Kind.GENDER, Kind.CATEGORY)


@dataclass(frozen=True)
class BareNames:
    """For each profile, or for each pair. They bear only on people of whom nothing but a name is known."""

    most_bits: Floats
    ambiguity: Floats
    """The logarithm of the number of initials that the family name is seen with (Bhattacharya and Getoor, 2007)."""

    def of_pairs(self, left: Ints, right: Ints) -> "BareNames":
        return BareNames(
            np.minimum(self.most_bits[left], self.most_bits[right]),
            np.minimum(self.ambiguity[left], self.ambiguity[right]),
        )


def bare_names(descriptions: Descriptions, fields: Sequence[Field]) -> BareNames:
    """Only a collection with many names can show that one of them is rare."""
    given, family = (next((f.name for f in fields if f.kind == kind), "") for kind in (Kind.GIVEN, Kind.FAMILY))
    telling = {field.name for field in fields if field.kind not in _SAYS_LITTLE}
    initials: dict[str, set[str]] = defaultdict(set)
    bare = {}
    for place, description in enumerate(descriptions):
        if last := description.get(family):
            first = description.get(given, ("",))[0]
            initials[last[-1]].add(first[:1])
            if telling.isdisjoint(description):
                bare[place] = first, last[-1]
    lift = np.log2(1 + sum(map(len, initials.values())) / _HANDFUL)
    found = BareNames(np.full(len(descriptions), np.inf, np.float32), np.zeros(len(descriptions), np.float32))
    found.most_bits[list(bare)] = [lift + (_NAME_BITS if first[1:] else _INITIAL_BITS) for first, _ in bare.values()]
    found.ambiguity[list(bare)] = np.log2([len(initials[last]) for _, last in bare.values()])
    return found


def cells_of(cosines: Floats, fewer_neighbours: Ints) -> Ints:
    """Each pair's place in a flat table of sizes and levels."""
    sizes = np.searchsorted(_SIZES, fewer_neighbours, side="right")
    return np.asarray(sizes * _M.shape[1] + np.searchsorted(_LEVELS, cosines, side="right"))


def estimate(cells: Ints, bits: Floats, ambiguity: Floats) -> tuple[Floats, float]:
    """The bits of each cell, and the bits that a pair loses for each unit of its ambiguity.

    `bits` are the pairs' log odds by their values. Namesakes with a rare name show how often matches share neighbours,
    and so, by how much less those with a common name do, how many of these are no matches.
    """
    taken = slice(None, None, len(cells) // SAMPLED_PAIRS + 1)
    cells, bits, ambiguity = cells[taken], bits[taken], ambiguity[taken]
    alike = np.exp2(np.minimum(bits - _LOOK_ALIKE_BITS, 0) / 2)
    weights, slope = np.log2(_M / _U).ravel(), 0.0
    for _ in range(ROUNDS):
        chances = probabilities(bits - slope * ambiguity + weights[cells])
        m, u = _shares(cells, chances, _M, EXPECTED_MATCHES), _shares(cells, (1 - chances) * alike, _U, EXPECTED_OTHERS)
        rising = [isotonic_regression(np.log2(a / b), weights=np.sqrt(a * b)).x for a, b in zip(m, u, strict=True)]
        weights = np.clip(np.ravel(rising), MOST_AGAINST, MOST_FOR)
        if ambiguity.any():
            slope = _likeliest_slope(bits, ambiguity, np.exp2(weights[cells]))
    return weights, slope


def _shares(cells: Ints, weights: Floats, expected: Floats, strength: float) -> Floats:
    counts = np.bincount(cells, weights, expected.size).reshape(expected.shape) + strength * expected
    return np.asarray(counts / counts.sum(axis=1, keepdims=True))


def _likeliest_slope(bits: Floats, ambiguity: Floats, ratios: Floats) -> float:
    def surprise(slope: float) -> float:
        chances = probabilities(bits - slope * ambiguity)
        return float(slope**2 / 2 - np.log(chances * ratios + 1 - chances).sum())

    return float(minimize_scalar(surprise, bounds=(0, 4), method="bounded", options={"xatol": 0.01}).x)
