"""In a source with no duplicates, its profiles compete: another profile can match only one of them."""

import numpy as np

from sameas.profiles.matching.arrays import Floats, Ints

_ROUNDS = 12
_MAX_BITS = 40


def one_to_one_odds(bits: Floats, left: Ints, right: Ints, exclusive: Ints) -> Floats:
    """The log odds of each pair once its rivals are counted, by belief propagation on the matching."""
    if not len(bits) or exclusive.max() < 0:
        return bits
    odds = np.exp2(np.clip(bits.astype(np.float64), -_MAX_BITS, _MAX_BITS))
    size = len(bits)
    owner, rival_source = np.concatenate([left, right]), exclusive[np.concatenate([right, left])]
    contest = np.unique(owner * (exclusive.max() + 2) + rival_source + 1, return_inverse=True)[1]
    rivalry = np.ones(2 * size)
    for _ in range(_ROUNDS):
        claims = np.tile(odds, 2) / np.roll(rivalry, size)
        others = np.maximum(np.bincount(contest, claims)[contest] - claims, 0)
        rivalry = np.sqrt(rivalry * np.where(rival_source >= 0, 1 + others, 1))
    return np.where(np.isinf(bits), bits, np.log2(odds / rivalry[:size] / rivalry[size:]))
