"""Choosing the matches that may stand, so that look-alikes do not chain two things into one."""

from collections import Counter, defaultdict
from operator import add

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from sameas.profiles.matching.arrays import Flags, Floats, Ints, among, by_slices, distinct, in_one, packed, rows_at
from sameas.profiles.matching.blocking import NEIGHBOURS
from sameas.profiles.matching.weights import probabilities

# Two clusters are joined only if the pairs compared between them have at least this mean probability.
MIN_SUPPORT, MIN_CROWD_SUPPORT = 0.4, 0.1
# And only if more of those pairs are matches than are this clearly none: one vague record must not bridge two things.
CONFLICT_BITS = -5
# Were two clusters one thing, blocking would have given each profile of the smaller this many partners in the larger.
# Each pair that is short of that votes against, though for less than one that was compared.
EXPECTED_PARTNERS, PASSED_OVER_VOTE = 10, 0.5
CHAINS_AT_ONCE = 2_000


def within_reach(clusters: Ints, left: Ints, right: Ints, bits: Floats) -> Flags:
    """The pairs within a cluster, or between two that have a match. They are the votes that keep the two apart."""
    matches = bits > 0
    matched = distinct(packed(clusters[left[matches]], clusters[right[matches]]))
    return by_slices(lambda part: among(packed(clusters[left[part]], clusters[right[part]]), matched), len(left))


def _chains(size: int, left: Ints, right: Ints, bits: Floats) -> Ints:
    matches = bits > 0
    edges = sparse.coo_array((np.ones(matches.sum(), np.int8), (left[matches], right[matches])), shape=(size, size))
    return np.asarray(connected_components(edges, directed=False)[1])


def grow_clusters(
    left: Ints,
    right: Ints,
    bits: Floats,
    exclusive: Ints,
    names: Ints | None = None,
    lenient: bool = False,
    earlier: Ints | None = None,
) -> Ints:
    """A cluster number for each profile. `bits` are log odds: +inf for a confirmed pair and -inf for a rejected one.

    Matches are taken from the surest down. One joins two clusters only if the other pairs between them bear it out.
    Unless `lenient` is set, those that were never compared have a say in that. `earlier` is for a part of a stored
    collection: each profile's stored cluster, or -1 if it has changed.
    """
    chain = _chains(len(exclusive), left, right, bits)
    crowded = _crowded(chain, names)
    clusters = _Clusters(exclusive, crowded, earlier)
    inside = np.flatnonzero(in_one(chain, left, right))
    # A confirmed pair ties two clusters together, and must not tear either apart because they were never compared.
    known = np.full(len(left), lenient)
    if len(confirmed := np.flatnonzero(np.isposinf(bits))) and not lenient:
        others = inside[np.isin(chain[left[inside]], chain[left[confirmed]]) & ~np.isposinf(bits[inside])]
        unaided = grow_clusters(left[others], right[others], bits[others], exclusive, names, earlier=earlier)
        known = unaided[left] == unaided[right]
    plain = _plain_chains(chain, left[inside], bits[inside], exclusive)
    inside = inside[~plain[chain[left[inside]]]]
    # Chains have no bearing on each other, so only a few need be in memory as Python's objects.
    turns = chain[left[inside]] // CHAINS_AT_ONCE
    order = np.argsort(turns, kind="stable")
    for pairs in np.split(inside[order], np.flatnonzero(np.diff(turns[order])) + 1):
        _grow(clusters, left[pairs], right[pairs], bits[pairs], known[pairs])
        _join_crowds(clusters, left[pairs], right[pairs], bits[pairs], crowded)
        clusters.between.clear()
    first_members = np.unique(chain, return_index=True)[1]
    return np.where(plain[chain], first_members[chain], clusters.roots(np.arange(len(chain))))


def _plain_chains(chain: Ints, left: Ints, bits: Floats, exclusive: Ints) -> Flags:
    """Those in which each profile matches every other. Most are so, and nothing can split them."""
    sizes = np.bincount(chain)
    plain = np.bincount(chain[left[bits > 0]], minlength=len(sizes)) == sizes * (sizes - 1) // 2
    held = np.sort((chain.astype(np.int64) << 32 | exclusive)[exclusive >= 0])
    plain[held[1:][held[1:] == held[:-1]] >> 32] = False  # But for two profiles of a source that has no duplicates.
    return np.asarray(plain)


def _crowded(chain: Ints, names: Ints | None) -> Ints:
    """Each profile's name if more of its chain have it than blocking gives a profile neighbours, and else -1."""
    if names is None:
        return np.full(len(chain), -1)
    _, group, sizes = np.unique(chain.astype(np.int64) << 32 | names + 1, return_inverse=True, return_counts=True)
    return np.where(sizes[group] >= NEIGHBOURS, names, -1)


def _grow(clusters: "_Clusters", left: Ints, right: Ints, bits: Floats, known: Flags) -> None:
    votes = (bits > 0).astype(np.int8) - (bits <= CONFLICT_BITS)
    pairs = left, right, probabilities(bits), votes, np.isneginf(bits)
    for one, other, chance, vote, rejected in rows_at(pairs):
        clusters.between[one][other] = clusters.between[other][one] = [1, chance, vote, rejected]
    matches = np.flatnonzero(bits > 0)
    surest_first = matches[np.argsort(-bits[matches], kind="stable")]
    for one, other, confirmed, kept in rows_at((left, right, np.isposinf(bits), known), surest_first):
        one, other = clusters.root(one), clusters.root(other)
        if one != other and clusters.may_join(one, other, confirmed, kept):
            clusters.join(one, other)


def _join_crowds(clusters: "_Clusters", left: Ints, right: Ints, bits: Floats, crowded: Ints) -> None:
    """A crowd is a cluster with enough profiles of one name to take all of each other's places in blocking.

    That few of them were compared with another spelling then says nothing against it. So a smaller cluster joins a
    crowd if it has a match there, and most of its outside odds lead there.
    """
    profiles = np.union1d(left[crowded[left] >= 0], right[crowded[right] >= 0])
    named = Counter(zip(map(clusters.root, profiles.tolist()), crowded[profiles].tolist(), strict=True))
    crowds = {root for (root, _), count in named.items() if count >= NEIGHBOURS}
    joining = bool(crowds)
    while joining:
        joining = False
        matches = np.flatnonzero(bits > 0)
        matches = matches[clusters.roots(left[matches]) != clusters.roots(right[matches])]
        for ends in rows_at((left, right), matches):
            small, large = sorted(map(clusters.root, ends), key=clusters.sizes.__getitem__)
            if small != large and large in crowds and clusters.leans_on(small, large):
                clusters.join(large, small)
                crowds.add(clusters.root(large))
                joining = True


class _Clusters:
    def __init__(self, exclusive: Ints, crowded: Ints, earlier: Ints | None) -> None:
        self.crowded = crowded.tolist()
        self.earlier = [-1] * len(exclusive) if earlier is None else earlier.tolist()
        self.parent = list(range(len(exclusive)))
        self.sizes = [1] * len(exclusive)
        self.sources = [1 << source if source >= 0 else 0 for source in exclusive.tolist()]
        # For two clusters: the number of pairs between them, and the sums of their chances, votes and rejections.
        self.between: dict[int, dict[int, list[float]]] = defaultdict(dict)

    def root(self, profile: int) -> int:
        while self.parent[profile] != profile:
            self.parent[profile] = self.parent[self.parent[profile]]
            profile = self.parent[profile]
        return profile

    def roots(self, profiles: Ints) -> Ints:
        return np.fromiter(map(self.root, profiles.tolist()), np.int64)

    def may_join(self, one: int, other: int, confirmed: bool, known: bool) -> bool:
        pairs, chances, votes, rejected = self.between[one][other]
        if rejected:
            return False
        smaller, larger = sorted((self.sizes[one], self.sizes[other]))
        namesakes = self.crowded[one] == self.crowded[other] >= 0  # Blocking had no room for all of them.
        passed_over = 0 if known or namesakes else max(smaller * min(larger, EXPECTED_PARTNERS) - pairs, 0)
        borne_out = votes > 0 and chances >= MIN_SUPPORT * (pairs + PASSED_OVER_VOTE * passed_over)
        return confirmed or (borne_out and not self.sources[one] & self.sources[other])

    def leans_on(self, small: int, large: int) -> bool:
        # In a part of a collection most outside odds are unseen, so what a whole run kept apart stays so.
        if self.earlier[small] not in (-1, self.earlier[large]):
            return False
        pairs, chances, _, rejected = self.between[small][large]
        if rejected or self.sources[small] & self.sources[large] or chances < MIN_CROWD_SUPPORT * pairs:
            return False
        return 2 * chances >= sum(tally[1] for tally in self.between[small].values())

    def join(self, kept: int, absorbed: int) -> None:
        if len(self.between[kept]) < len(self.between[absorbed]):
            kept, absorbed = absorbed, kept
        self.parent[absorbed] = kept
        if self.sizes[absorbed] > self.sizes[kept]:
            self.crowded[kept] = self.crowded[absorbed]
        if self.earlier[kept] < 0 or (self.earlier[absorbed] >= 0 and self.sizes[absorbed] > self.sizes[kept]):
            self.earlier[kept] = self.earlier[absorbed]
        self.sizes[kept] += self.sizes[absorbed]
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
