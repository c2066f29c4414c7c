"""Choosing the matches that may stand, so that look-alikes do not chain two things into one."""

from collections import defaultdict
from operator import add

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from sameas.profiles.matching.arrays import Flags, Floats, Ints, rows_at
from sameas.profiles.matching.weights import probabilities

# Two clusters are joined only if the pairs compared between them have at least this mean probability.
MIN_SUPPORT = 0.4
# And only if more of those pairs are matches than are this clearly none: one vague record must not bridge two things.
CONFLICT_BITS = -5
CHAINS_AT_ONCE = 2_000


def within_reach(size: int, left: Ints, right: Ints, bits: Floats) -> Flags:
    """The pairs that a chain of matches connects. No others bear on the clusters."""
    chain = _chains(size, left, right, bits)
    return np.asarray(chain[left] == chain[right])


def _chains(size: int, left: Ints, right: Ints, bits: Floats) -> Ints:
    matches = bits > 0
    edges = sparse.coo_array((np.ones(matches.sum(), np.int8), (left[matches], right[matches])), shape=(size, size))
    return np.asarray(connected_components(edges, directed=False)[1])


def grow_clusters(left: Ints, right: Ints, bits: Floats, exclusive: Ints) -> Ints:
    """A cluster number for each profile. `bits` are log odds: +inf for a confirmed pair and -inf for a rejected one.

    Matches are taken from the surest down. One joins two clusters only if the other pairs between them bear it out.
    """
    clusters = _Clusters(exclusive)
    chain = _chains(len(exclusive), left, right, bits)
    inside = np.flatnonzero(chain[left] == chain[right])
    # Chains have no bearing on each other, so only a few need be in memory as Python's objects.
    turns = chain[left[inside]] // CHAINS_AT_ONCE
    for turn in np.unique(turns):
        pairs = inside[turns == turn]
        _grow(clusters, left[pairs], right[pairs], bits[pairs])
        clusters.between.clear()
    return np.array([clusters.root(profile) for profile in range(len(exclusive))], np.int64)


def _grow(clusters: "_Clusters", left: Ints, right: Ints, bits: Floats) -> None:
    votes = (bits > 0).astype(np.int8) - (bits <= CONFLICT_BITS)
    pairs = left, right, probabilities(bits), votes, np.isneginf(bits)
    for one, other, chance, vote, rejected in rows_at(pairs, np.arange(len(bits))):
        clusters.between[one][other] = clusters.between[other][one] = [1, chance, vote, rejected]
    matches = np.flatnonzero(bits > 0)
    surest_first = matches[np.argsort(-bits[matches], kind="stable")]
    for one, other, confirmed in rows_at((left, right, np.isposinf(bits)), surest_first):
        one, other = clusters.root(one), clusters.root(other)
        if one != other and clusters.may_join(one, other, confirmed):
            clusters.join(one, other)


class _Clusters:
    def __init__(self, exclusive: Ints) -> None:
        self.parent = list(range(len(exclusive)))
        self.sources = [1 << source if source >= 0 else 0 for source in exclusive.tolist()]
        # For two clusters: the number of pairs between them, and the sums of their chances, votes and rejections.
        self.between: dict[int, dict[int, list[float]]] = defaultdict(dict)

    def root(self, profile: int) -> int:
        while self.parent[profile] != profile:
            self.parent[profile] = self.parent[self.parent[profile]]
            profile = self.parent[profile]
        return profile

    def may_join(self, one: int, other: int, confirmed: bool) -> bool:
        pairs, chances, votes, rejected = self.between[one][other]
        if rejected:
            return False
        borne_out = votes > 0 and chances >= MIN_SUPPORT * pairs
        return confirmed or (borne_out and not self.sources[one] & self.sources[other])

    def join(self, kept: int, absorbed: int) -> None:
        if len(self.between[kept]) < len(self.between[absorbed]):
            kept, absorbed = absorbed, kept
        self.parent[absorbed] = kept
        self.sources[kept] |= self.sources[absorbed]
        for third, tally in self.between[absorbed].items():
            del self.between[third][absorbed]
            if third == kept:
                continue
            if known := self.between[kept].get(third):
                known[:] = map(add, known, tally)
            else:
                self.between[kept][third] = self.between[third][kept] = tally
        del self.between[absorbed]
