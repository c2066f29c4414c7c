"""Comparing pairs of profiles, field by field, on their best-matching pair of values.

`compare` is a pure function of picklable arguments, so batches of pairs can be sent to other processes.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Flags, Floats, Ints, Ragged, distinct_pairs
from sameas.profiles.matching.comparing.fields import Field, NameFields, name_fields
from sameas.profiles.matching.comparing.frequencies import Frequencies
from sameas.profiles.matching.comparing.measures import Values, similarity
from sameas.profiles.matching.comparing.standardise import Description
from sameas.profiles.values.periods import ALWAYS

MISSING = -1
# What an agreement is worth when the two values were valid at the same time, or never together.
SAME_TIME, OTHER_TIMES = 1.25, 0.5
_CROSSED_SIMILARITY = 0.9


@dataclass(frozen=True)
class Comparisons:
    """A row for each field and a column for each pair."""

    levels: Ints
    """The number of the field's level, or MISSING where there is nothing to compare."""
    counts: Floats
    """How many profiles have the commoner of the two values."""
    timing: Floats
    alike: Floats
    """From 0 to 1, or MISSING."""

    @staticmethod
    def empty(fields: int, pairs: int) -> "Comparisons":
        return Comparisons(*(np.empty((fields, pairs), kind) for kind in (np.int8, np.float32, np.float16, np.float16)))

    def put(self, start: int, part: "Comparisons") -> None:
        for own, given in zip(vars(self).values(), vars(part).values(), strict=True):
            own[:, start : start + given.shape[1]] = given

    def select(self, pairs: Ints | Flags | slice) -> "Comparisons":
        return Comparisons(*(own[:, pairs] for own in vars(self).values()))


@dataclass
class _Best:
    similarity: Floats
    counts: Floats
    timing: Floats


def compare(
    descriptions: Sequence[Description],
    left: Ints,
    right: Ints,
    fields: Sequence[Field],
    frequencies: Mapping[str, Frequencies],
) -> Comparisons:
    """`left` and `right` are places in `descriptions`."""
    result = Comparisons.empty(len(fields), len(left))
    crossed = {}
    for index, field in enumerate(fields):
        best = _best_values(descriptions, left, right, field, frequencies[field.name])
        if field.kind in (Kind.GIVEN, Kind.FAMILY):
            crossed[field.name] = index, best
        _record(result, index, field, best)
    for field in fields:
        if field.kind == Kind.GIVEN:
            parts = name_fields(field.name.removeprefix("given "))
            given, family = crossed[parts.given], crossed[parts.family]
            _allow_other_orders(descriptions, left, right, parts, given[1], family[1], frequencies[parts.family])
            for index, best in (given, family):
                _record(result, index, fields[index], best)
    return result


def _record(result: Comparisons, index: int, field: Field, best: _Best) -> None:
    edges = np.array([level.lowest_similarity for level in field.levels], np.float32)
    result.levels[index] = np.searchsorted(edges, best.similarity, side="right") - 1
    result.counts[index] = best.counts
    result.timing[index] = best.timing
    result.alike[index] = best.similarity


def _best_values(
    descriptions: Sequence[Description], left: Ints, right: Ints, field: Field, frequencies: Frequencies
) -> _Best:
    rows = Ragged([description.values.get(field.name, ()) for description in descriptions])
    pair, first, second = rows.cross(left, right)
    alike = _similarities(rows, first, second, field.kind, frequencies)
    value_counts = frequencies.counts(rows.items)
    counts = np.maximum(value_counts[rows.codes[first]], value_counts[rows.codes[second]])
    timing = np.ones(len(pair), np.float32)
    if any(description.periods for description in descriptions):
        timing = _timing(descriptions, field, first, second)
        # Different values at different times contradict nothing: people move and marry.
        alike[(timing == OTHER_TIMES) & (alike < 0.5) & (not field.key)] = MISSING

    best = _Best(
        np.full(len(left), MISSING, np.float32), np.ones(len(left), np.float32), np.ones(len(left), np.float32)
    )
    merit = alike.astype(np.float64) + 1e-3 * timing + 1e-4 / counts
    highest = np.full(len(left), -np.inf)
    np.maximum.at(highest, pair, merit)
    chosen = merit == highest[pair]
    best.similarity[pair[chosen]] = alike[chosen]
    best.counts[pair[chosen]] = counts[chosen]
    best.timing[pair[chosen]] = timing[chosen]
    return best


def _similarities(rows: Ragged[str], first: Ints, second: Ints, kind: Kind, frequencies: Frequencies) -> Floats:
    left, right, inverse = distinct_pairs(rows.codes[first], rows.codes[second])
    return similarity(kind, Values(rows.items, left, right), frequencies)[inverse]


def _timing(descriptions: Sequence[Description], field: Field, first: Ints, second: Ints) -> Floats:
    periods = [
        (description.periods or {}).get((field.name, value), ALWAYS)
        for description in descriptions
        for value in description.values.get(field.name, ())
    ]
    start, end = np.array(periods, np.int64).reshape(-1, 2).T
    dated = (start != ALWAYS.start) | (end != ALWAYS.end)
    overlap = (start[first] <= end[second]) & (start[second] <= end[first])
    return np.select([~overlap, dated[first] & dated[second]], [OTHER_TIMES, SAME_TIME], 1.0)


def _allow_other_orders(
    descriptions: Sequence[Description],
    left: Ints,
    right: Ints,
    parts: NameFields,
    given: _Best,
    family: _Best,
    frequencies: Frequencies,
) -> None:
    """Raise a part of the name where each profile has the other's somewhere else in its name.

    That finds `Shaw Daniella` in `Daniella Shaw`, but not `John James` in `James Smith`.
    """
    size = len(descriptions)
    held = [description.values for description in descriptions]
    for own, others, best in (
        (parts.given, (parts.middle, parts.family), given),
        (parts.family, (parts.given, parts.middle), family),
    ):
        elsewhere = [values.get(others[0], ()) + values.get(others[1], ()) for values in held]
        rows = Ragged([values.get(own, ()) for values in held] + elsewhere)
        pairs = np.flatnonzero(best.similarity < 0.7)
        found = []
        for one, other in ((left[pairs], right[pairs]), (right[pairs], left[pairs])):
            pair, first, second = rows.cross(one, other + size)
            one_way = np.where(rows.lengths[one] > 0, 0.0, np.nan)
            alike = _similarities(rows, first, second, Kind.FAMILY, frequencies)
            np.fmax.at(one_way, pair, alike)
            found.append(one_way)
        both_ways = np.nan_to_num(np.fmin(*found))
        raised = both_ways >= 0.85
        best.similarity[pairs[raised]] = _CROSSED_SIMILARITY
