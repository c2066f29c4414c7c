"""A profile as it is compared: the standard form of each value, by field."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from sameas.names.word_lists import MISSING_VALUES
from sameas.profiles.columns.column import NAME_KINDS, UNCOMPARED, Column, Kind, as_whole
from sameas.profiles.columns.headers import date_part
from sameas.profiles.columns.kinds import EMAIL, GENDERS, date_part_value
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


class Description(NamedTuple):
    values: dict[str, tuple[str, ...]]
    periods: dict[tuple[str, str], Period] | None = None
    """By field and value, for the values that are not valid at all times."""


def standardise(
    profiles: Iterable[Profile], columns: Iterable[Column], summaries: Mapping[str, str] | None = None
) -> list[Description]:
    """`summaries` gives the words that stand for the target of a relation, by `target_ref`."""
    by_place = {(column.source, column.name): column for column in columns if column.kind not in UNCOMPARED}
    known: dict[tuple[str, str, str], Forms] = {}

    def forms(source: str, value: Value) -> Forms:
        place = (source, value.attribute, value.text)
        if place not in known:
            if not (column := by_place.get(place[:2])):
                return ()
            known[place] = tuple(_standard_forms(column, value.text, summaries or {}))
        return known[place]

    joined = {column.field for column in by_place.values() if column.kind in (Kind.STREET, Kind.LIST)}
    shared: dict[tuple[str, ...], tuple[str, ...]] = {}  # Most values repeat, and are held once.
    split = _split_dates(by_place.values())
    if split:
        profiles = (_with_whole_dates(profile, split.get(profile.source, ())) for profile in profiles)
    return [_standardised(profile, forms, joined, lambda held: shared.setdefault(held, held)) for profile in profiles]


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
    profile: Profile,
    forms: Callable[[str, Value], Forms],
    joined: set[str],
    share: Callable[[tuple[str, ...]], tuple[str, ...]],
) -> Description:
    found: dict[str, dict[str, Period]] = {}
    dated = False
    for value in profile.attributes + profile.relations:
        period = period_of(value) if value.provenance else ALWAYS
        dated = dated or period is not ALWAYS
        for field, form in forms(profile.source, value):
            held = found.setdefault(field, {})
            held[form] = held[form].spanning(period) if dated and form in held else period
    for field in joined & found.keys():
        found[field] = _join(found[field])
    values = {field: share(tuple(held)[:MAX_COMPARED_VALUES]) for field, held in found.items()}
    if not dated:
        return Description(values)
    periods = {(field, form): when for field, held in found.items() for form, when in held.items() if when != ALWAYS}
    return Description(values, periods)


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
