"""What people type where a form demands a value, such as 1900-01-01: found by how many unrelated records have it."""

from collections.abc import Mapping, Sequence

import numpy as np

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Ragged, distinct
from sameas.profiles.matching.comparing.descriptions import Cells, Descriptions
from sameas.profiles.matching.comparing.fields import Field

MIN_HOLDERS = 5
MAX_PLACEHOLDERS = 4
# A placeholder has this many times the holders of the commonest true value.
GAP = 2.5
_PERSONAL = (Kind.DATE, Kind.PHONE, Kind.EMAIL, Kind.IDENTIFIER)

Placeholders = Mapping[str, Sequence[str]]
"""By field, standard forms."""


def find_placeholders(descriptions: Descriptions, fields: Sequence[Field]) -> dict[str, list[str]]:
    """The many records of one thing may well share a value, so holders count only if their names begin differently."""
    naming = [field.name for field in fields if field.kind in (Kind.TITLE, Kind.FAMILY)]
    if not naming:
        return {}
    beginnings = descriptions.rows(naming, lambda cell: tuple(name[:4] for name in cell[:1]))
    names = Ragged((sum(own, ()),) for own in beginnings).codes
    found = {}
    for field in (field.name for field in fields if field.kind in _PERSONAL):
        cells = descriptions.of(field)
        values = Ragged(list(cells.distinct))
        profiles, places = values.spread(cells.places)
        held = distinct(values.codes[places].astype(np.int64) << 32 | names[profiles])
        holders = np.bincount(held >> 32)
        top = [(values.items[n], holders[n]) for n in np.argsort(-holders, kind="stable")[: MAX_PLACEHOLDERS + 1]]
        # Where most values are shared, as years are, a common one is no surprise.
        if len(holders) > max(len(held) / 10, 2 * MAX_PLACEHOLDERS):
            gaps = [n for n in range(1, len(top)) if top[n - 1][1] >= max(MIN_HOLDERS, GAP * top[n][1])]
            if gaps:
                found[field] = sorted(value for value, _ in top[: gaps[-1]])
    return found


def without_placeholders(descriptions: Descriptions, placeholders: Placeholders) -> Descriptions:
    left = {field: _without(descriptions.of(field), set(dropped)) for field, dropped in placeholders.items()}
    return Descriptions(len(descriptions), {**descriptions.cells, **left})


def _without(cells: Cells, dropped: set[str]) -> Cells:
    periods = cells.periods and [
        tuple(when for value, when in zip(cell, own, strict=True) if value not in dropped)
        for cell, own in zip(cells.distinct, cells.periods, strict=True)
    ]
    kept = [
        cell if dropped.isdisjoint(cell) else tuple(value for value in cell if value not in dropped)
        for cell in cells.distinct
    ]
    return Cells(cells.places, kept, periods)
