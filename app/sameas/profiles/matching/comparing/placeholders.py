"""What people type where a form demands a value, such as 1900-01-01: found by how many unrelated records have it."""

from collections import Counter
from collections.abc import Mapping, Sequence

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.comparing.standardise import Description

MIN_HOLDERS = 5
MAX_PLACEHOLDERS = 4
# A placeholder has this many times the holders of the commonest true value.
GAP = 2.5
_PERSONAL = (Kind.DATE, Kind.PHONE, Kind.EMAIL, Kind.IDENTIFIER)

Placeholders = Mapping[str, Sequence[str]]
"""By field, standard forms."""


def find_placeholders(descriptions: Sequence[Description], fields: Sequence[Field]) -> dict[str, list[str]]:
    """The many records of one thing may well share a value, so holders count only if their names begin differently."""
    naming = [field.name for field in fields if field.kind in (Kind.TITLE, Kind.FAMILY)]
    if not naming:
        return {}
    names = [tuple(name[:4] for field in naming for name in each.values.get(field, ())[:1]) for each in descriptions]
    found = {}
    for field in (field.name for field in fields if field.kind in _PERSONAL):
        held = {(v, name) for each, name in zip(descriptions, names, strict=True) for v in each.values.get(field, ())}
        holders = Counter(value for value, _ in held)
        top = holders.most_common(MAX_PLACEHOLDERS + 1)
        # Where most values are shared, as years are, a common one is no surprise.
        if len(holders) > max(len(held) / 10, 2 * MAX_PLACEHOLDERS):
            gaps = [n for n in range(1, len(top)) if top[n - 1][1] >= max(MIN_HOLDERS, GAP * top[n][1])]
            if gaps:
                found[field] = sorted(value for value, _ in top[: gaps[-1]])
    return found


def drop_placeholders(descriptions: Sequence[Description], placeholders: Placeholders) -> None:
    for field, dropped in placeholders.items():
        for values in (description.values for description in descriptions):
            if any(value in dropped for value in values.get(field, ())):
                values[field] = tuple(value for value in values[field] if value not in dropped)
                if not values[field]:
                    del values[field]
