"""Estimating a collection's own weights by expectation maximisation, anchored to the general model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression

from sameas.profiles.matching.arrays import Floats, Ints
from sameas.profiles.matching.comparing.comparison import Comparisons
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.weights import FieldWeights, probabilities

MAX_ROUNDS = 200
SAMPLED_PAIRS = 30_000
SETTLED = 0.001
# Left free, EM takes the largest class of look-alikes for the matches, such as all products of one brand.
REACH_BITS = 3
# The expectations in `fields` count as much as this many observed pairs, and so decide in small collections.
EXPECTED_MATCHES, EXPECTED_OTHERS = 30, 100


@dataclass(frozen=True)
class Mixture:
    """Fellegi and Sunter's model: for each field, how often each level is seen among matches (m) and others (u)."""

    m: list[Floats]
    u: list[Floats]
    chances: Floats
    """Of each pair, that it is a match."""
    settled: bool


def fit_mixture(levels: Ints, fields: Sequence[Field], anchor: Floats, reach: float = REACH_BITS) -> Mixture:
    """No pair's log odds move further than `reach` from its `anchor`, from which the estimation also starts."""
    chances, settled = probabilities(anchor), False
    for _ in range(MAX_ROUNDS):
        m = [_m(own, field, chances) for own, field in zip(levels, fields, strict=True)]
        u = [_u(own, field, 1 - chances) for own, field in zip(levels, fields, strict=True)]
        matches = chances.sum()
        bits = np.full(len(anchor), np.log2((matches + 1) / (len(anchor) - matches + 1)))
        for own, among_matches, among_others in zip(levels, m, u, strict=True):
            bits += np.append(np.log2(among_matches / among_others), 0)[own]  # MISSING is -1, and so picks the last.
        before, chances = chances, probabilities(np.clip(bits, anchor - reach, anchor + reach))
        if settled := bool(np.abs(chances - before).sum() <= SETTLED * (matches + 1)):
            break
    return Mixture(m, u, chances, settled)


def sampled(pairs: int, start: int = 0) -> slice:
    """Those of so many pairs that are enough to estimate from, among the ones from `start` on."""
    step = pairs // SAMPLED_PAIRS + 1
    return slice(-start % step, None, step)


def estimate(
    sample: Comparisons, by_chance: Ints, fields: Sequence[Field], anchor: Floats
) -> tuple[tuple[FieldWeights, ...], bool]:
    """The weights, and whether they settled. `by_chance` has the levels of pairs that were drawn at random."""
    mixture = fit_mixture(sample.levels, fields, anchor)
    return _field_weights(mixture, sample, by_chance, fields), mixture.settled


def _field_weights(
    mixture: Mixture, candidates: Comparisons, by_chance: Ints, fields: Sequence[Field]
) -> tuple[FieldWeights, ...]:
    weights = []
    for row, (field, m, u) in enumerate(zip(fields, mixture.m, mixture.u, strict=True)):
        agreeing = mixture.chances * (candidates.levels[row] == len(field.levels) - 1)
        usual_count = float((agreeing @ candidates.counts[row] + 2) / (agreeing.sum() + 1))
        anyone = _u(by_chance[row], field, np.ones(by_chance.shape[1]))
        weights.append(FieldWeights(_rising_bits(m, anyone), round(usual_count, 3), _rising_bits(m, u)))
    return tuple(weights)


def _m(levels: Ints, field: Field, weights: Floats) -> Floats:
    return _shares(levels, weights, [level.m for level in field.levels], EXPECTED_MATCHES)


def _u(levels: Ints, field: Field, weights: Floats) -> Floats:
    return _shares(levels, weights, [level.u for level in field.levels], EXPECTED_OTHERS)


def _shares(levels: Ints, weights: Floats, expected: list[float], strength: float) -> Floats:
    smoothed = np.bincount(levels + 1, weights, len(expected) + 1)[1:] + strength * np.array(expected) / sum(expected)
    return np.asarray(smoothed / smoothed.sum())


def _rising_bits(m: Floats, u: Floats) -> tuple[float, ...]:
    """More agreement is never less evidence."""
    return tuple(isotonic_regression(np.log2(m / u), weights=np.sqrt(m * u)).x.round(4).tolist())
