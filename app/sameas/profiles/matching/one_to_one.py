"""In a source with no duplicates, its profiles compete: another profile can match only one of them."""

import numpy as np

from sameas.profiles.matching.arrays import Flags, Floats, Ints, in_one, ranks_within
from sameas.profiles.matching.weights import probabilities

_ROUNDS = 12
_MAX_BITS = 40
_SURE_BITS = 7
# Halfway between a source with no duplicates and one of which nothing is known.
MAX_AMBIGUITY, UNKNOWN_AMBIGUITY = 0.25, 0.5
# A source that only seems to have no duplicates may yet have a few, if they are this plain.
PLAIN_DUPLICATE_BITS = 2


def in_one_unique_source(left: Ints, right: Ints, exclusive: Ints) -> Flags:
    return np.asarray(in_one(exclusive, left, right) & (exclusive >= 0)[left])


def one_to_one_odds(bits: Floats, left: Ints, right: Ints, exclusive: Ints) -> Floats:
    """The log odds of each pair once its rivals are counted, by belief propagation on the matching."""
    is_exclusive = exclusive >= 0
    contested = np.flatnonzero(is_exclusive[left] | is_exclusive[right])
    if not len(contested):
        return bits
    result = bits.copy()
    result[contested] = _propagated(bits[contested], left[contested], right[contested], exclusive)
    return result


def _propagated(bits: Floats, left: Ints, right: Ints, exclusive: Ints) -> Floats:
    odds = np.exp2(np.clip(bits.astype(np.float64), -_MAX_BITS, _MAX_BITS))
    size = len(bits)
    owner, rival_source = np.concatenate([left, right], dtype=np.int64), exclusive[np.concatenate([right, left])]
    contest = np.unique(owner * (exclusive.max() + 2) + rival_source + 1, return_inverse=True)[1]
    rivalry = np.ones(2 * size)
    for _ in range(_ROUNDS):
        claims = np.tile(odds, 2) / np.roll(rivalry, size)
        others = np.maximum(np.bincount(contest, claims)[contest] - claims, 0)
        rivalry = np.sqrt(rivalry * np.where(rival_source >= 0, 1 + others, 1))
    return np.where(np.isinf(bits), bits, np.log2(odds / rivalry[:size] / rivalry[size:]))


def ambiguity(bits: Floats, left: Ints, right: Ints, sources: Ints) -> Floats:
    """For each source, how often another source's profile that has a match in it has a second as good.

    That is near 0 where the source has no duplicates, and near a half where each of its things stands several times.
    """
    count = int(sources.max(initial=0)) + 1
    across = ~in_one(sources, left, right)
    left, right, bits = left[across].astype(np.int64), right[across].astype(np.int64), np.tile(bits[across], 2)
    seekers = np.concatenate([left * count + sources[right], right * count + sources[left]])
    distinct, seekers = np.unique(seekers, return_inverse=True)
    ranks = ranks_within(seekers, bits)
    best, second = np.full((2, len(distinct)), -np.inf)
    best[seekers[ranks == 0]], second[seekers[ranks == 1]] = bits[ranks == 0], bits[ranks == 1]
    matched = probabilities(best - 1)
    rivalled = matched * probabilities(np.minimum(second, _SURE_BITS) - np.minimum(best, _SURE_BITS))
    # With few matches to go by, a source is taken to have duplicates.
    return (np.bincount(distinct % count, rivalled, count) + 1) / (np.bincount(distinct % count, matched, count) + 2)


def without_plain_duplicates(exclusive: Ints, left: Ints, right: Ints, bits: Floats) -> Ints:
    """`exclusive`, but with -1 for the profiles that plainly have a duplicate in their own source."""
    plain = in_one_unique_source(left, right, exclusive) & (bits > PLAIN_DUPLICATE_BITS)
    kept = exclusive.copy()
    kept[left[plain]] = kept[right[plain]] = -1
    return kept
