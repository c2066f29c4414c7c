"""Comparing pairs of profiles, field by field, on their best-matching pair of values."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Flags, Floats, Ints, Ragged, distinct_pairs
from sameas.profiles.matching.comparing.descriptions import Cells, Descriptions
from sameas.profiles.matching.comparing.fields import Field, NameFields, name_fields
from sameas.profiles.matching.comparing.frequencies import Frequencies
from sameas.profiles.matching.comparing.measures import Values, are_slips, similarity
from sameas.profiles.values.periods import ALWAYS, Period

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

    @staticmethod
    def joined(fields: int, parts: Iterable["Comparisons"]) -> "Comparisons":
        arrays = zip(*(vars(part).values() for part in (Comparisons.empty(fields, 0), *parts)), strict=True)
        return Comparisons(*(np.concatenate(own, axis=1) for own in arrays))

    def select(self, pairs: Ints | Flags | slice) -> "Comparisons":
        return Comparisons(*(own[:, pairs] for own in vars(self).values()))


@dataclass
class _Best:
    similarity: Floats
    counts: Floats
    timing: Floats


def compare(
    descriptions: Descriptions,
    left: Ints,
    right: Ints,
    fields: Sequence[Field],
    frequencies: Mapping[str, Frequencies],
) -> Comparisons:
    """`left` and `right` are places in `descriptions`."""
    result = Comparisons.empty(len(fields), len(left))
    crossed = {}
    for index, field in enumerate(fields):
        best = _best_values(descriptions.of(field.name), left, right, field, frequencies[field.name])
        if field.kind in (Kind.GIVEN, Kind.FAMILY):
            crossed[field.name] = index, best
        _record(result, index, field, best)
    for field in fields:
        if field.kind == Kind.GIVEN:
            parts = name_fields(field.name.removeprefix("given "))
            given, family = crossed[parts.given], crossed[parts.family]
            _allow_other_orders(descriptions, left, right, parts, given[1], family[1])
            for index, best in (given, family):
                _record(result, index, fields[index], best)
    return result


def _record(result: Comparisons, index: int, field: Field, best: _Best) -> None:
    edges = np.array([level.lowest_similarity for level in field.levels], np.float32)
    result.levels[index] = np.searchsorted(edges, best.similarity, side="right") - 1
    result.counts[index] = best.counts
    result.timing[index] = best.timing
    result.alike[index] = best.similarity


def _best_values(cells: Cells, left: Ints, right: Ints, field: Field, frequencies: Frequencies) -> _Best:
    rows = Ragged(list(cells.distinct))
    pair, first, second = rows.cross(cells.places[left], cells.places[right])
    alike = _similarities(rows, first, second, field.kind, frequencies)
    value_counts = frequencies.counts(rows.items)
    counts = np.maximum(value_counts[rows.codes[first]], value_counts[rows.codes[second]])
    timing = np.ones(len(pair), np.float32)
    if cells.periods:
        timing = _timing(cells.periods, first, second)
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
    one, other, alike = rows.codes[first], rows.codes[second], np.ones(len(first), np.float32)
    unequal = np.flatnonzero(one != other)
    left, right, inverse = distinct_pairs(one[unequal], other[unequal])
    alike[unequal] = similarity(kind, Values(rows.items, left, right), frequencies)[inverse]
    return alike


def _timing(periods: Iterable[Iterable[Period]], first: Ints, second: Ints) -> Floats:
    start, end = np.array([period for cell in periods for period in cell], np.int64).reshape(-1, 2).T
    dated = (start != ALWAYS.start) | (end != ALWAYS.end)
    overlap = (start[first] <= end[second]) & (start[second] <= end[first])
    return np.select([~overlap, dated[first] & dated[second]], [OTHER_TIMES, SAME_TIME], 1.0)


def _allow_other_orders(
    descriptions: Descriptions, left: Ints, right: Ints, parts: NameFields, given: _Best, family: _Best
) -> None:
    """Raise a part of the name where each profile has the other's somewhere else in its name.

    That finds `Shaw Daniella` in `Daniella Shaw`, but not `John James` in `James Smith`.
    """
    cells = [descriptions.of(part) for part in (parts.given, parts.middle, parts.family)]
    rows = Ragged([cell for own in cells for cell in own.distinct])
    starts = np.cumsum([0, *(len(own.distinct) for own in cells)])
    firsts, middles, lasts = (own.places + start for own, start in zip(cells, starts, strict=False))
    for own, others, best in ((firsts, (middles, lasts), given), (lasts, (firsts, middles), family)):
        has = rows.lengths[own] > 0
        pairs = np.flatnonzero((best.similarity < 0.7) & (has[left] | has[right]))
        for one, other in ((left, right), (right, left)):
            found = ~has[one[pairs]]
            for elsewhere in others:
                pair, first, second = rows.cross(own[one[pairs]], elsewhere[other[pairs]])
                words = rows.codes[first], rows.codes[second]
                found[pair[(words[0] == words[1]) | are_slips(Values(rows.items, *words))]] = True
            pairs = pairs[found]
        best.similarity[pairs] = _CROSSED_SIMILARITY
