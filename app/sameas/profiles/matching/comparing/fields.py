"""Fields: what is compared between two profiles, and what is expected of each before any data is seen."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from sameas.profiles.columns.column import NAME_KINDS, UNCOMPARED, Column, Kind


class Level(NamedTuple):
    """A degree of agreement, and how often it is expected among matches (m) and among all other pairs (u)."""

    label: str
    lowest_similarity: float
    m: float
    u: float


def _levels(*rows: tuple[str, float, float, float]) -> tuple[Level, ...]:
    return tuple(Level(*row) for row in rows)


def _overlaps(m: Iterable[float], u: Iterable[float]) -> tuple[Level, ...]:
    edges = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.999)
    labels = ("different", *(f"{edge:.0%} alike" for edge in edges[1:-1]), "same")
    return tuple(map(Level, labels, edges, m, u))


_RARE_OVERLAP = (0.95, 0.03, 0.01, 0.004, 0.002, 0.001, 0.0005, 0.0003, 0.0002, 0.0001, 0.0005)
_NAMING = _overlaps((0.01, 0.01, 0.01, 0.02, 0.03, 0.05, 0.07, 0.09, 0.1, 0.11, 0.5), _RARE_OVERLAP)
_CHANGING = _overlaps((0.15, 0.03, 0.03, 0.03, 0.04, 0.05, 0.06, 0.07, 0.07, 0.07, 0.4), _RARE_OVERLAP)
_DESCRIBING = _overlaps(
    (0.3, 0.05, 0.05, 0.05, 0.05, 0.04, 0.04, 0.04, 0.04, 0.04, 0.3),
    (0.88, 0.05, 0.02, 0.01, 0.005, 0.003, 0.002, 0.002, 0.002, 0.002, 0.02),
)


def _name_word(different: float) -> tuple[Level, ...]:
    return _levels(
        ("different", 0, different, 0.97),
        ("same initial", 0.5, 0.02, 0.004),
        ("similar", 0.7, 0.05, 0.005),
        ("variant", 0.85, 0.13, 0.005),
        ("same", 1, 0.8 - different, 0.005),
    )


def _code(different: float, near_u: float, same_u: float) -> tuple[Level, ...]:
    return _levels(
        ("different", 0, different, 0.99),
        ("partly the same", 0.5, 0.02, 10 * near_u),
        ("nearly the same", 0.8, 0.06, near_u),
        ("same", 1, 0.92 - different, same_u),
    )


LEVELS: dict[Kind, tuple[Level, ...]] = {
    Kind.GIVEN: _name_word(0.01),
    Kind.MIDDLE: _name_word(0.1),
    Kind.FAMILY: _name_word(0.04),
    Kind.TITLE: _NAMING,
    Kind.STREET: _CHANGING,
    Kind.PLACE: _DESCRIBING,
    Kind.POSTCODE: _code(0.15, 0.02, 0.005),
    Kind.DATE: _code(0.03, 0.002, 0.0003),
    Kind.IDENTIFIER: _code(0.03, 0.0002, 0.00002),
    Kind.PHONE: _code(0.25, 0.0005, 0.0001),
    Kind.EMAIL: _code(0.25, 0.0005, 0.0001),
    Kind.GENDER: _levels(("different", 0, 0.02, 0.5), ("same", 1, 0.98, 0.5)),
    Kind.CATEGORY: _levels(("different", 0, 0.3, 0.6), ("same", 1, 0.7, 0.4)),
    Kind.NUMBER: _levels(
        ("different", 0, 0.3, 0.75),
        ("within 30%", 0.7, 0.15, 0.12),
        ("within 10%", 0.9, 0.1, 0.06),
        ("within 1%", 0.99, 0.05, 0.02),
        ("same", 1, 0.4, 0.05),
    ),
    Kind.LIST: _DESCRIBING,
    Kind.TEXT: _DESCRIBING,
    Kind.RELATION: _DESCRIBING,
}
_GROUPS = dict.fromkeys((Kind.STREET, Kind.PLACE, Kind.POSTCODE), "address") | dict.fromkeys(
    (Kind.CATEGORY, Kind.NUMBER, Kind.TEXT, Kind.LIST, Kind.DATE), "details"
)


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    key: bool
    group: str
    """Fields of one group tend to say the same thing twice, as a street and its postcode do."""

    @property
    def levels(self) -> tuple[Level, ...]:
        return LEVELS[self.kind]

    @property
    def is_suffix(self) -> bool:
        """Jr or Sr."""
        return self.kind == Kind.GENDER and self.name.endswith(" suffix")


class NameFields(NamedTuple):
    given: str
    middle: str
    family: str
    generation: str


def name_fields(field: str) -> NameFields:
    return NameFields(f"given {field}", f"middle {field}", f"family {field}", f"{field} suffix")


def fields_of(columns: Iterable[Column]) -> tuple[Field, ...]:
    fields: dict[str, Field] = {}
    for column in columns:
        if column.kind in NAME_KINDS:
            parts = name_fields(column.field)
            for name, kind in zip(parts, (Kind.GIVEN, Kind.MIDDLE, Kind.FAMILY, Kind.GENDER), strict=True):
                fields.setdefault(name, Field(name, kind, key=column.key or name == parts.generation, group=name))
        elif column.kind not in UNCOMPARED:
            group = column.field if column.key else _GROUPS.get(column.kind, column.field)
            fields.setdefault(column.field, Field(column.field, column.kind, column.key, group))
    return tuple(sorted(fields.values(), key=lambda field: field.name))
