"""Estimating the weights and the threshold from the pairs themselves, by expectation maximisation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq, isotonic_regression

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Flags, Floats, Ints
from sameas.profiles.matching.blocking import possible_pairs
from sameas.profiles.matching.comparison import Comparisons
from sameas.profiles.matching.fields import Field
from sameas.profiles.matching.one_to_one import one_to_one_odds
from sameas.profiles.matching.weights import FieldWeights, contributions, probabilities

MIN_ROUNDS, MAX_ROUNDS = 4, 60
SETTLED = 0.002
# The expectations in `fields` count as much as this many observed pairs, and so decide in small collections.
EXPECTED_MATCHES, EXPECTED_OTHERS = 30, 1000
# One match among this many pairs is assumed beside those that are seen.
ASSUMED_PAIRS = 400
MATCHES_TO_A_NAMESAKE = 20
# However many look-alikes differ in a key, at most this share of matches is believed to.
MAX_KEY_SLIPS = 0.05


@dataclass(frozen=True)
class Sample:
    """Compared pairs: the candidates first, then others drawn by chance."""

    left: Ints
    right: Ints
    comparisons: Comparisons
    candidates: int
    multiples: Floats
    """How many pairs of the collection each stands for."""
    identical: Flags


def estimate(sample: Sample, fields: Sequence[Field], exclusive: Ints) -> tuple[list[FieldWeights], float]:
    """The weights, and the `simsc` at which a match is as likely as not."""
    one_to_one = exclusive.min() >= 0
    chances: Floats = np.zeros(len(sample.left))
    matches = len(exclusive) / 4
    near = slice(sample.candidates)
    most = np.inf if one_to_one else _most_matches(sample, fields, len(exclusive))
    for done in range(1, MAX_ROUNDS + 1):
        threshold = _prior_against(matches, exclusive)
        weights = [_field_weights(sample, row, field, chances, one_to_one) for row, field in enumerate(fields)]
        if not one_to_one:
            weights = [_short_of_proof(field, own, threshold) for field, own in zip(fields, weights, strict=True)]
        bits = contributions(sample.comparisons, fields, weights).sum(axis=0) - threshold
        excess = _excess_bits(bits, sample.multiples, most)
        threshold, bits = threshold + excess, bits - excess
        bits[near] = one_to_one_odds(bits[near], sample.left[near], sample.right[near], exclusive)
        chances = probabilities(bits)
        if one_to_one:
            chances[sample.candidates :] = 0  # They would lose to a candidate.
        before, matches = matches, float(chances @ sample.multiples)
        if done >= MIN_ROUNDS and abs(matches - before) <= SETTLED * before:
            break
    return weights, threshold


def _most_matches(sample: Sample, fields: Sequence[Field], profiles: int) -> float:
    """A thing with many profiles has the same title in some of them. Where no title repeats, as in a catalogue, the
    large groups of look-alikes are families of things, which the estimation would gladly take for the things."""
    levels = sample.comparisons.levels
    naming = [row for row, field in enumerate(fields) if field.kind in (Kind.TITLE, Kind.GIVEN, Kind.FAMILY)]
    if not naming:
        return np.inf
    same = np.logical_or.reduce([levels[row] == len(fields[row].levels) - 1 for row in naming])
    return float(profiles / 2 + MATCHES_TO_A_NAMESAKE * (sample.multiples @ same))


def _excess_bits(bits: Floats, multiples: Floats, most: float) -> float:
    """By how much the threshold must rise to leave no more than `most` matches."""

    def surplus(rise: float) -> float:
        return float(probabilities(bits - rise) @ multiples) - most

    return float(brentq(surplus, 0, bits.max() + 64, xtol=0.01)) if surplus(0) > 0 else 0


def _prior_against(matches: float, exclusive: Ints) -> float:
    others = max(possible_pairs(exclusive) - matches, 0)
    sizes = np.bincount(exclusive[exclusive >= 0])
    sizes = sizes[sizes > 0]
    if exclusive.min() >= 0 and len(sizes) == 2:
        others = np.maximum(sizes - matches, sizes / 10).prod()  # Those that have their match are out of the running.
    # With no floor, a collection that is mostly one thing would take in whatever is added to it.
    return max(float(np.log2((others + ASSUMED_PAIRS) / (matches + 1))), 2)


def _field_weights(sample: Sample, row: int, field: Field, chances: Floats, one_to_one: bool) -> FieldWeights:
    levels = sample.comparisons.levels[row] + 1
    matching = chances * sample.multiples
    # Taking the matches out of the chance pairs is exact, but lets a household or a chain of shops pass for one thing,
    # a little more each round. It is safe where matches are one to one, and needed where one name has many profiles.
    others = (
        sample.multiples - matching if one_to_one or field.kind == Kind.TITLE else sample.multiples
    ) * ~sample.identical

    def shares(weights: Floats, expected: list[float], strength: float) -> Floats:
        seen = np.bincount(levels, weights, len(field.levels) + 1)[1:]
        smoothed = seen + strength * np.array(expected) / sum(expected)
        return np.asarray(smoothed / smoothed.sum())

    m = shares(matching, [level.m for level in field.levels], EXPECTED_MATCHES)
    if field.key:
        m[0] = min(m[0], MAX_KEY_SLIPS)
        m /= m.sum()
    u = shares(others, [level.u for level in field.levels], EXPECTED_OTHERS)
    # More agreement is never less evidence.
    bits = isotonic_regression(np.log2(m / u), weights=np.sqrt(m * u)).x
    agreeing = (matching if chances.any() else np.arange(len(levels)) < sample.candidates) * (
        levels == len(field.levels)
    )
    usual_count = (agreeing @ sample.comparisons.counts[row] + 2) / (agreeing.sum() + 1)
    return FieldWeights(tuple(bits.tolist()), float(usual_count))


def _short_of_proof(field: Field, weights: FieldWeights, threshold: float) -> FieldWeights:
    """The same title is enough for a match, but not against contrary evidence."""
    if field.kind != Kind.TITLE:
        return weights
    return replace(weights, bits=tuple(min(bits, threshold + 1) for bits in weights.bits))
