"""A profile as it is compared: the standard form of each value, by field."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import count, takewhile
from typing import Any

import numpy as np

from sameas.names.word_lists import MISSING_VALUES
from sameas.profiles.columns.column import NAME_KINDS, UNCOMPARED, Column, Kind, as_whole
from sameas.profiles.columns.headers import date_part
from sameas.profiles.columns.kinds import EMAIL, GENDERS, date_part_value
from sameas.profiles.matching.arrays import Ints, slices
from sameas.profiles.matching.comparing.descriptions import PROFILES_AT_ONCE, Cell, Cells, Descriptions
from sameas.profiles.matching.comparing.fields import name_fields
from sameas.profiles.relations import target_ref
from sameas.profiles.values.names import Name, full_name, name_part
from sameas.profiles.values.periods import ALWAYS, Period, period_of
from sameas.profiles.values.words import ADDRESS_ABBREVIATIONS, COMPANY_ABBREVIATIONS, plain, with_digits
from sameas_loaders.profiles import Profile, Value
from sameas_loaders.tables.values import Convention, parse_date, parse_number, serial_date

MAX_COMPARED_VALUES = 12
MAX_COMPARED_CHARACTERS = 2000
_BARE_NUMBER = re.compile(r"(?!00)[0-9 ().-]*")

Forms = tuple[tuple[str, str], ...]
"""Pairs of a field and a standard form."""
_Held = tuple[Cell, tuple[Period, ...]]
"""A cell, and when each of its values was valid unless all were always."""
_NOTHING: _Held = (), ()


def standardise(
    profiles: Sequence[Profile], columns: Iterable[Column], summaries: Mapping[str, str] | None = None
) -> Descriptions:
    """`summaries` gives the words that stand for the target of a relation, by `target_ref`."""
    by_place = {(column.source, column.name): column for column in columns if column.kind not in UNCOMPARED}

    @cache
    def forms(source: str, attribute: str, text: str) -> Forms:
        return tuple(_standard_forms(by_place[source, attribute], text, summaries or {}))

    joined = {column.field for column in by_place.values() if column.kind in (Kind.STREET, Kind.LIST)}
    split = _split_dates(by_place.values())
    places: dict[str, Ints] = defaultdict(lambda: np.zeros(len(profiles), np.int32))
    numbers: dict[str, dict[_Held, int]] = defaultdict(lambda: {_NOTHING: 0})
    for part in slices(len(profiles), PROFILES_AT_ONCE):
        own = [_with_whole_dates(each, split[each.source]) if each.source in split else each for each in profiles[part]]
        for given, rows in _by_field(own, by_place.values()):
            found: dict[str, list[int]] = defaultdict(partial(list.__mul__, [0], len(given) + 1))
            for row, (source, *values) in enumerate(given, 1):
                for field, held in _standardised(source, values, forms, joined):
                    found[field][row] = numbers[field].setdefault(held, len(numbers[field]))
            for field, cells in found.items():
                places[field][part] = np.array(cells, np.int32)[rows]
        forms.cache_clear()
    return Descriptions(len(profiles), {field: _cells(places[field], own) for field, own in numbers.items()})


def _by_field(profiles: Sequence[Profile], columns: Collection[Column]) -> Iterable[tuple[Collection[Any], Ints]]:
    """For each field, the distinct things that profiles have in it, a source and its values, and each one's number.

    They are numbered from 1. The parts of a name count as one field here.
    """
    parts = {
        part: column.field for column in columns if column.kind in NAME_KINDS for part in name_fields(column.field)
    }
    fields: dict[str, dict[str, str]] = defaultdict(dict)
    for column in columns:
        fields[column.source][column.name] = parts.get(column.field, column.field)
    given: dict[str, dict[Any, int]] = defaultdict(lambda: defaultdict(count(1).__next__))
    rows: dict[str, list[int]] = defaultdict(lambda: [0] * len(profiles))
    for row, profile in enumerate(profiles):
        field_of, start = fields[profile.source], (profile.source,)
        held: dict[str, tuple[Any, ...]] = {}
        for value in profile.attributes + profile.relations:
            if (field := field_of.get(value.attribute)) is not None:
                held[field] = held.get(field, start) + (value,)  # noqa: RUF005  It is quicker.
        for field, values in held.items():
            rows[field][row] = given[field][values]
    return [(given[field], np.array(rows[field])) for field in given]


def _cells(places: Ints, held: Collection[_Held]) -> Cells:
    dated = any(periods for _, periods in held)
    periods = [own or (ALWAYS,) * len(cell) for cell, own in held] if dated else None
    return Cells(places, [cell for cell, _ in held], periods)


def _split_dates(columns: Iterable[Column]) -> dict[str, list[list[str]]]:
    """By source, the names of the columns that hold a year, its month and perhaps its day."""
    parts: dict[tuple[str, str], dict[str | None, str]] = {}
    for column in columns:
        if column.kind == Kind.DATE:
            parts.setdefault((column.source, column.field), {})[date_part(column.name)] = column.name
    found: dict[str, list[list[str]]] = {}
    for (source, _), names in parts.items():
        if "year" in names and "month" in names:
            found.setdefault(source, []).append([names[part] for part in ("year", "month", "day") if part in names])
    return found


def _with_whole_dates(profile: Profile, dates: Iterable[Sequence[str]]) -> Profile:
    values = profile.attributes
    for names in dates:
        digits = {v.attribute: date_part_value(date_part(v.attribute), v.text) for v in values if v.attribute in names}
        whole = "-".join(map(str, takewhile(bool, map(digits.get, names))))
        values = (*(value for value in values if value.attribute not in names), Value(names[0], whole))
    return replace(profile, attributes=values)


def _standardised(
    source: str, values: Iterable[Value], forms: Callable[[str, str, str], Forms], joined: set[str]
) -> Iterator[tuple[str, _Held]]:
    found: dict[str, dict[str, Period]] = {}
    dated = False
    for value in values:
        period = period_of(value) if value.provenance else ALWAYS
        dated = dated or period is not ALWAYS
        for field, form in forms(source, value.attribute, value.text):
            held = found.setdefault(field, {})
            held[form] = held[form].spanning(period) if dated and form in held else period
    for field, held in found.items():
        own = _join(held) if field in joined else held
        yield field, (tuple(own)[:MAX_COMPARED_VALUES], tuple(own.values())[:MAX_COMPARED_VALUES] if dated else ())


def _join(held: dict[str, Period]) -> dict[str, Period]:
    """The lines of an address, or the items of a list, become one value for each period."""
    by_period: dict[Period, list[str]] = {}
    for form, period in held.items():
        by_period.setdefault(period, []).append(form)
    return {" ".join(forms)[:MAX_COMPARED_CHARACTERS]: period for period, forms in by_period.items()}


def _standard_forms(column: Column, cell: str, summaries: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    if column.kind == Kind.RELATION and (target := target_ref(column.source, cell, summaries)):
        cell = summaries[target]
    for text in column.split(cell):
        text = as_whole(text[:MAX_COMPARED_CHARACTERS])
        words = plain(text if column.kind in (*NAME_KINDS, Kind.TITLE) else with_digits(text))
        if words in MISSING_VALUES and (text != "Nan" or column.kind not in NAME_KINDS):
            continue
        if column.kind in NAME_KINDS:
            yield from _name_forms(column, text)
        elif form := _standard_form(column, text, words):
            yield column.field, form


def _name_forms(column: Column, text: str) -> Iterator[tuple[str, str]]:
    fields = name_fields(column.field)
    name = full_name(text) if column.kind == Kind.PERSON else name_part(text, least=column.kind == Kind.FAMILY)
    if column.kind == Kind.FAMILY:
        name = Name((), name.given, name.generation)
    first = 0 if column.kind == Kind.MIDDLE else 1
    yield from ((fields.given, word) for word in name.given[:first])
    yield from ((fields.middle, word) for word in name.given[first:])
    yield from ((fields.family, word) for word in name.family if len(word) > 1 or len(name.family) == 1)
    yield from ((fields.generation, word) for word in name.generation)


def _standard_form(column: Column, text: str, words: str) -> str | None:
    match column.kind:
        case Kind.EMAIL:
            address = EMAIL.search(text)
            return address[0].lower() if address else None
        case Kind.PHONE:
            return _phone_form(text)
        case Kind.IDENTIFIER | Kind.POSTCODE:
            # Spreadsheets drop leading zeros, and data frames add `.0`.
            return plain(text).replace(" ", "").lstrip("0")
        case Kind.DATE:
            return _date_form(text, words, column.day_first)
        case Kind.NUMBER:
            number = parse_number(text, Convention(decimal_comma=column.decimal_comma))
            return repr(number) if number and math.isfinite(number) else None
        case Kind.GENDER:
            return GENDERS.get(words, words if words != "u" else None)
        case Kind.STREET | Kind.RELATION:
            return " ".join(ADDRESS_ABBREVIATIONS.get(word, word) for word in words.split())
        case Kind.TITLE:
            return " ".join(COMPANY_ABBREVIATIONS.get(word, word) for word in words.split())
    return words


def _phone_form(text: str) -> str | None:
    """The number without its country, trunk prefix and extension."""
    if not _BARE_NUMBER.fullmatch(text):
        import phonenumbers

        # The region only says how a number with no + is dialled, and most dial abroad with 00, as Britain does.
        with suppress(phonenumbers.NumberParseException):
            text = str(phonenumbers.parse(text, "GB").national_number)
    digits = "".join(filter(str.isdecimal, text)).lstrip("0")[-10:]
    return digits if len(digits) >= 5 and len(set(digits)) > 1 else None


def _date_form(text: str, words: str, day_first: bool) -> str | None:
    """YYYYMMDD, or as much of it as is known. A date with a typing slip keeps its digits."""
    date = parse_date(text, Convention(day_first=day_first)) or serial_date(text)
    return date.isoformat().replace("-", "") if date else "".join(filter(str.isdigit, words))[:8]
