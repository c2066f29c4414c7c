"""The worth of each agreement and disagreement, in bits, and the scores of a pair."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Floats, Ints
from sameas.profiles.matching.comparing.comparison import Comparisons
from sameas.profiles.matching.comparing.fields import Field

SIGMOID_STEEPNESS, SIGMOID_MIDPOINT = 0.1, 60
# Fields are never independent: relatives share a name and an address, branches a name and a phone number.
# So each agreement counts for a share of the stronger one before it, and for less again within a group of fields.
FURTHER_AGREEMENT = 0.65
FURTHER_IN_GROUP = 0.4
MAX_RARITY_BITS = 4
# What merely describes a thing changes freely, so a difference in it costs at most this.
MAX_DETAIL_PENALTY = 2
_DETAILS = (Kind.LIST, Kind.TEXT, Kind.NUMBER, Kind.CATEGORY, Kind.IDENTIFIER, Kind.RELATION)
_AGREEING = 0.7


@dataclass(frozen=True)
class FieldWeights:
    bits: tuple[float, ...]
    """For each level, log2 of how much likelier it is for a match than by chance (Fellegi and Sunter, 1969)."""
    usual_count: float | None
    """How many profiles share the value that a match typically agrees on. Rarer values are worth more."""
    among_neighbours: tuple[float, ...] = ()
    """Like `bits`, but against the look-alikes that blocking finds, of which one brand or one town says little."""


def independent_bits(comparisons: Comparisons, fields: Sequence[Field], weights: Sequence[FieldWeights]) -> Floats:
    """What each field says of each pair: its level's weight, adjusted by the information log(N/m)."""
    result = np.zeros(comparisons.levels.shape, np.float32)
    for index, (field, weight) in enumerate(zip(fields, weights, strict=True)):
        levels = comparisons.levels[index]
        bits = np.array([*weight.bits, 0], np.float32)[levels]  # MISSING is -1, and so picks the last.
        if weight.usual_count:
            rarity = np.minimum(np.log2(np.float32(weight.usual_count) / comparisons.counts[index]), MAX_RARITY_BITS)
            bits = np.maximum(bits + _match_levels(field, _AGREEING)[levels] * rarity, np.minimum(bits, 0))
        if field.kind in _DETAILS and not field.key:
            bits = np.maximum(bits, -MAX_DETAIL_PENALTY)
        result[index] = np.where(bits > 0, bits * comparisons.timing[index], bits)
    return result


def diminished(independent: Floats, fields: Sequence[Field]) -> Floats:
    result, groups = independent.copy(), defaultdict(list)
    for index, field in enumerate(fields):
        groups[field.group].append(index)
    for members in groups.values():
        if len(members) > 1:
            block = result[members]
            result[members] = _diminished(block, FURTHER_IN_GROUP) - _diminished(-block, FURTHER_IN_GROUP)
    return np.asarray(_diminished(result, FURTHER_AGREEMENT) + np.minimum(result, 0))


def _match_levels(field: Field, lowest: float) -> Floats:
    similarities = [level.lowest_similarity if level.lowest_similarity >= lowest else 0 for level in field.levels]
    return np.array([*similarities, 0], np.float32)


def _diminished(bits: Floats, share: float) -> Floats:
    """The positive entries of each column: the largest whole, the next times `share`, the next times its square."""
    factors = np.empty_like(bits)
    powers = share ** np.arange(len(bits), dtype=np.float32)
    np.put_along_axis(factors, np.argsort(-bits, axis=0, kind="stable"), powers[:, None], axis=0)
    return np.asarray(np.maximum(bits, 0) * factors)


def sigmoid_contributions(comparisons: Comparisons, fields: Sequence[Field]) -> Floats:
    """Certus's own terms: the match level times inf(w) = 1 / (1 + exp(alpha m(w) - beta))."""
    information = expit(SIGMOID_MIDPOINT - SIGMOID_STEEPNESS * comparisons.counts)  # expit cannot overflow.
    match_levels = np.zeros(comparisons.levels.shape, np.float32)
    for index, field in enumerate(fields):
        match_levels[index] = _match_levels(field, 0.5)[comparisons.levels[index]]
    return np.asarray(match_levels * information * comparisons.timing, np.float32)


def rejections(comparisons: Comparisons, fields: Sequence[Field]) -> Ints:
    """Certus's `rejsc`: the number of key fields on which the two differ."""
    keys = [index for index, field in enumerate(fields) if field.key]
    return np.asarray((comparisons.levels[keys] == 0).sum(axis=0, dtype=np.int16))


def probabilities(bits: Floats) -> Floats:
    return np.asarray(expit(bits * np.log(2)))
