"""Whether a cell says what a literal of the knowledge base says (LinkingPark, appendix C)."""

import datetime
import math
import re
from bisect import bisect_left
from functools import lru_cache
from typing import NamedTuple

from sameas.kb.model import Literal
from sameas.kb.vocabulary import local_name
from sameas.names.codes import code_key
from sameas.names.normalise import name_key
from sameas.tables.columns import Column, Kind, without_notes
from sameas.tables.literals import units
from sameas_loaders.tables.values import Date, parse_date, parse_quantity

EXACT, FUZZY, ROUGH = 1.0, 0.8, 0.5
TOLERANCE = 0.01
ROUGH_TOLERANCE = 0.25
"""Populations and the like drift between the table's year and the knowledge base's."""
FUZZY_DAYS = 10
NEAR_DEGREES = 0.5
# Where a cell names no unit: thousands, millions, feet, miles, square miles, hectares and acres, from SI or back.
_FOOT, _MILE, _SQUARE_MILE, _ACRE = 0.3048, 1609.344, 2589988.11, 4046.856
_FACTORS = sorted(
    [
        1e-9,
        1e-6,
        1e-4,
        1e-3,
        100,
        _FOOT,
        1 / _FOOT,
        1 / _ACRE,
        1 / _MILE,
        1e3 / _MILE,
        1 / _SQUARE_MILE,
        1e6 / _SQUARE_MILE,
    ]
)
_WINDOWS = sorted([(1.0, ROUGH_TOLERANCE + TOLERANCE), *((factor, 2 * TOLERANCE) for factor in _FACTORS)])
TELLING_RATIOS = [end for middle, slack in _WINDOWS for end in (middle * (1 - slack), middle / (1 - slack))]
"""Rising, in pairs. A number with no unit agrees with a stored one only if their ratio lies within a pair."""
_STORED_DATE = re.compile(r"(-?\d{4,})(?:-(\d\d)(?:-(\d\d))?)?(?:$|[TZ+ ])")
_TWO_NUMBERS = re.compile(r"\(?(-?\d{1,2}\.\d+)°?\s*[,;/ ]\s*(-?\d{1,3}\.\d+)°?\)?")
_POINT = re.compile(r"point\s*\((-?[\d.]+) (-?[\d.]+)\)", re.IGNORECASE)
_DEGREES = frozenset({"lat", "long", "lon", "lng", "latitude", "longitude"})
_YEAR = re.compile(r"\b(?:1\d|20)\d\d\b")

Scale = tuple[float, float]
"""The factor and the offset that turn the knowledge base's number into the column's."""
SAME_SCALE: Scale = (1.0, 0.0)


class Value(NamedTuple):
    """All that a cell or a literal can be read as."""

    key: str
    number: float | None = None
    unit: str = ""
    date: Date | None = None
    point: tuple[float, float] | None = None


class Agreement(NamedTuple):
    weight: float
    scale: Scale = SAME_SCALE


def read_cell(cell: str, column: Column) -> Value:
    text = without_notes(cell)
    if not any(map(str.isdigit, text)):
        return Value(name_key(text))
    if column.kind is Kind.STRING and (pair := _TWO_NUMBERS.fullmatch(text)):
        return Value(name_key(text), point=(float(pair[1]), float(pair[2])))
    date, quantity = parse_date(text, column.convention), parse_quantity(text, column.convention)
    if date is None and quantity is None and (year := _YEAR.search(text)):
        date = Date(int(year[0]))  # "c. 1520", "1996-2004"
    if quantity is None:
        return Value(name_key(text), date=date)
    return Value(name_key(text), quantity.number, quantity.unit or units.header_unit(column.unit_hint), date)


@lru_cache(maxsize=20_000)
def read_literal(literal: Literal) -> Value:
    value = literal.value
    if not isinstance(value, str):
        return Value("", float(value), units.datatype_unit(literal.datatype))
    if point := _POINT.fullmatch(value):
        return Value("", point=(float(point[2]), float(point[1])))
    date = None
    if stamp := _STORED_DATE.match(value):
        precision = 1 if literal.datatype.endswith("gYear") else 2 if literal.datatype.endswith("gYearMonth") else 3
        date = Date(int(stamp[1]), *(int(part or 0) or None for part in stamp.groups()[1:precision]))
    return Value(name_key(value), date=date)


@lru_cache(maxsize=10_000)
def is_in_degrees(predicate: str) -> bool:
    return local_name(predicate).lower() in _DEGREES


def agreement(cell: Value, stored: Value, in_degrees: bool = False) -> Agreement | None:
    """Weight 1 for an exact match and 0.8 for a fuzzy one, each a little less the farther apart the values are."""
    if stored.number is None and stored.key and code_key(cell.key) == code_key(stored.key) != "":
        return Agreement(EXACT)  # A code that is stored as text, and that a spreadsheet may have made a number.
    if cell.date and stored.date:
        return _dates(cell.date, stored.date)
    if cell.number is not None and stored.number is not None:
        if in_degrees:
            return _degrees(abs(cell.number - stored.number))
        return _numbers(cell.number, cell.unit, stored.number, stored.unit)
    if cell.point and stored.point:
        return _degrees(math.dist(cell.point, stored.point))
    return Agreement(EXACT) if cell.key and cell.key == stored.key else None


def _dates(cell: Date, stored: Date) -> Agreement | None:
    if cell == stored:
        return Agreement(EXACT)
    if not (cell.day and stored.day):  # A year or a month, against a fuller date.
        same = cell.year == stored.year and (cell.month == stored.month or not (cell.month and stored.month))
        return Agreement(FUZZY) if same else None
    try:
        first, second = (datetime.date(date.year, date.month or 1, date.day or 1) for date in (cell, stored))
    except (ValueError, OverflowError):
        return None
    return Agreement(FUZZY) if abs((first - second).days) <= FUZZY_DAYS else None


def _degrees(apart: float) -> Agreement | None:
    return Agreement(EXACT - apart) if apart <= NEAR_DEGREES else None


def _numbers(number: float, unit: str, stored: float, stored_unit: str) -> Agreement | None:
    known = units.conversion(stored_unit, unit) if unit else None
    first = _on_scale(number, stored, known or SAME_SCALE)
    if first and first.weight > ROUGH:
        return first
    if known:  # The knowledge base names no unit, and may after all not be in SI.
        other = None if stored_unit else SAME_SCALE
    else:
        other = None if unit or not stored else _factor_near(number / stored)
    second = _on_scale(number, stored, other) if other else None
    return second if second and second.weight > ROUGH else first


def _factor_near(ratio: float) -> Scale | None:
    index = bisect_left(_FACTORS, ratio * (1 - TOLERANCE))
    return (_FACTORS[index], 0.0) if index < len(_FACTORS) and _FACTORS[index] <= ratio / (1 - TOLERANCE) else None


def _on_scale(cell: float, stored: float, scale: Scale) -> Agreement | None:
    converted = stored * scale[0] + scale[1]
    apart = abs(cell - converted) / (max(abs(cell), abs(converted)) or 1)
    if apart > ROUGH_TOLERANCE:
        return None
    if apart <= TOLERANCE and not (apart and _is_year(cell) and _is_year(converted)):
        return Agreement((EXACT if scale == SAME_SCALE else FUZZY) - apart, scale)
    return None if _is_year(cell) else Agreement(ROUGH - apart, scale)


def _is_year(number: float) -> bool:
    """1995 is within a hundredth of 2005, and no match for it."""
    return 1800 <= number <= 2100 and number == int(number)
