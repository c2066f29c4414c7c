"""Which stored pairs are worth a person's look, and how their probabilities are spread."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from sameas.profiles.matching.arrays import Flags, Floats, Ints, dot_products, packed, slices

STEPS = 100
SURE, UNLIKELY = 0.98, 0.02


@dataclass(frozen=True)
class Pairs:
    """Stored pairs, sorted, as places among profiles that are in the order of their refs."""

    left: Ints
    right: Ints
    chances: Floats
    same: Flags
    decided: Flags
    """By a person."""
    clusters: Ints
    sizes: Ints
    """For each profile, its cluster's number and size."""


def histogram(pairs: Pairs, chosen: Flags | bool = True) -> Ints:
    """How many undecided matches have a probability up to 0.01, up to 0.02 and so on; then the same of the others."""
    steps = np.clip(np.ceil(pairs.chances * STEPS), 1, STEPS).astype(np.int16) - 1
    return np.bincount(np.where(pairs.same, steps, steps + STEPS)[~pairs.decided & chosen], minlength=2 * STEPS)


def doubtful(pairs: Pairs) -> tuple[Ints, Floats]:
    """The places of the pairs in doubt, and what an answer would tell: its variance times the pairs that it would move.

    A cluster is asked about by its weakest match. Two are by their likeliest pair, unless a person has kept them apart.
    """
    within = pairs.clusters[pairs.left] == pairs.clusters[pairs.right]
    is_open = np.where(pairs.same, pairs.chances < SURE, ~within & (pairs.decided | (pairs.chances > UNLIKELY)))
    weak = np.flatnonzero(is_open & within)
    is_open[weak] = ~_made_up_for(pairs, weak)
    places = np.flatnonzero(is_open)
    chances = pairs.chances[places]
    ends = packed(pairs.clusters[pairs.left[places]], pairs.clusters[pairs.right[places]])
    order = np.lexsort((np.where(within[places], chances, -chances), ~pairs.decided[places], ends))
    _, firsts, group = np.unique(ends[order], return_index=True, return_inverse=True)
    expected, asked = np.bincount(group, chances[order]), places[order[firsts]]
    one, other = pairs.sizes[pairs.left[asked]], pairs.sizes[pairs.right[asked]]
    at_stake = np.where(within[asked], one - 1, one * other)
    chance = np.where(within[asked], pairs.chances[asked], expected / at_stake)
    undecided = ~pairs.decided[asked]
    return asked[undecided], (chance * (1 - chance) * at_stake)[undecided]


def _made_up_for(pairs: Pairs, places: Ints) -> Flags:
    """Whether two surer pairs, with a third profile, tie the two together whatever the answer."""
    graph, found = _graph(pairs, pairs.chances > 0, pairs.chances), np.zeros(len(places), bool)
    for part in slices(len(places)):
        own = places[part]
        detours = graph[pairs.left[own]].minimum(graph[pairs.right[own]]).tocoo()
        found[part][detours.row[detours.data > pairs.chances[own][detours.row]]] = True
    return found


def possible_joints(pairs: Pairs) -> Ints:
    """The undecided matches in no triangle, with more at both ends. Only these can tie two groups alone."""
    graph = _graph(pairs, pairs.same, pairs.same)
    degrees = np.diff(graph.indptr)
    places = np.flatnonzero(pairs.same & ~pairs.decided & (degrees[pairs.left] > 1) & (degrees[pairs.right] > 1))
    return np.asarray(places[dot_products(graph, pairs.left[places], pairs.right[places]) == 0])


def _graph(pairs: Pairs, chosen: Flags, weights: Floats | Flags) -> Any:
    size = len(pairs.clusters)
    graph = sparse.csr_array((weights[chosen], (pairs.left[chosen], pairs.right[chosen])), (size, size))
    return graph + graph.T
