"""A column's kind, from its values and its name. A name alone is believed only where the values allow it."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from sameas.names.people import given_names
from sameas.names.word_lists import GENERATIONS, MISSING_VALUES, TITLES
from sameas.profiles.columns.column import Kind
from sameas.profiles.columns.headers import date_part, header_words, suggested_kind
from sameas.profiles.values.words import ADDRESS_ABBREVIATIONS, LEGAL_FORMS, plain
from sameas_loaders.tables.values import parse_date, parse_number, serial_date

GENDERS = dict.fromkeys(("m", "male", "man", "masculine"), "m") | dict.fromkeys(
    ("f", "female", "woman", "feminine", "w"), "f"
)
EMAIL = re.compile(r"[\w.+'-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63})+")
_PHONE = re.compile(r"\+?\(?\d[\d ()./-]{7,18}\d")
_RUN_OF_MARKS = re.compile(r"(?<![|*;#~^])(?:[|;]|([|*;#~^])\1{1,2})(?![|*;#~^])")
_ENTITY = re.compile(r"&#?\w{1,8};")
_WITH_INITIALS = re.compile(r"(?:[^\W\d]\.[ -]?){1,3}[^\W\d][\w'-]+|[^\W\d][\w'-]+, (?:[^\W\d]\.[ -]?){1,3}")
_SIGNS_OF_STREETS = {word for word in ADDRESS_ABBREVIATIONS if len(word) > 1}


def _share(values: Sequence[str], test: Callable[[str], object]) -> float:
    return sum(bool(test(value)) for value in values) / len(values)


def find_separator(cells: Sequence[str]) -> str | None:
    """The mark between several values in a cell. Commas count only between e-mail addresses or full names."""
    marks = Counter(
        mark for cell in cells for mark in {run[0] for run in _RUN_OF_MARKS.finditer(_ENTITY.sub("", cell))}
    )
    for mark, count in marks.most_common(1):
        parts = [part for cell in cells for part in cell.split(mark)]
        if count >= len(cells) / 20 and _share(parts, lambda part: len(part.split()) <= 6) > 0.8:
            return mark
    listed = [part.strip() for cell in cells if "," in cell for part in cell.split(",")]
    if len(listed) >= len(cells) / 2 > 0:
        full_names = _share(listed, lambda part: 2 <= len(part.split()) <= 4 and not re.search(r"\d{2}(?!\d*;)", part))
        if _share(listed, EMAIL.search) > 0.8 or (full_names > 0.9 and _share(listed, _looks_personal) > 0.15):
            return ","
    return None


def find_kind(name: str, cells: Sequence[str], several: bool, part_of_date: bool = False) -> Kind:
    """`cells` is a sample of the column's values; `several` says that profiles often have more than one."""
    suggested = suggested_kind(name)
    values = [cell for cell in cells if plain(cell) not in MISSING_VALUES]
    if not values:
        return Kind.IGNORE
    if _share(values, lambda value: EMAIL.search(value) and len(plain(EMAIL.sub("", value)).split()) <= 3) > 0.6:
        return Kind.EMAIL
    if _share(values, lambda value: plain(value) in GENERATIONS) > 0.6 and is_name_suffix(name, values):
        return Kind.MIDDLE  # Any part of a name gives up its Jr or Sr, and this one has nothing else.
    if part_of_date and _share(values, lambda value: date_part_value(date_part(name), value)) > 0.8:
        return Kind.DATE
    if suggested and (kind := _confirmed(suggested, values)):
        return kind
    kind = _kind_of_values(values)
    return Kind.LIST if several and kind in (Kind.TEXT, Kind.CATEGORY, Kind.IDENTIFIER) else kind


def is_name_suffix(name: str, values: Sequence[str]) -> bool:
    """Junior and Senior are also grades of staff, and II and III of much else."""
    return not {"suffix", "generation"}.isdisjoint(header_words(name)) or any(plain(v) in ("jr", "sr") for v in values)


def date_part_value(part: str | None, text: str) -> str | None:
    """The digits that a year, a month or a day has in YYYYMMDD."""
    text = text.strip().removesuffix(".0")
    if part == "month" and (named := text.isalpha() and parse_date(f"1 {text} 2000")):
        text = str(named.month)
    if part is None or not (text.isascii() and text.isdigit() and len(text) <= 4):
        return None
    lowest, highest = {"year": (1000, 2999), "month": (1, 12), "day": (1, 31)}[part]
    return f"{int(text):02d}" if lowest <= int(text) <= highest else None


def _confirmed(kind: Kind, values: Sequence[str]) -> Kind | None:
    with_digits = _share(values, lambda value: any(map(str.isdigit, value)))
    match kind:
        case Kind.PERSON:
            return Kind.PERSON if are_people(values) else Kind.TITLE
        case Kind.TITLE:
            return Kind.CATEGORY if _share(values, lambda value: plain(value) in TITLES) > 0.5 else kind
        case Kind.DATE:
            return kind if _share(values, lambda value: parse_date(value) or serial_date(value)) > 0.5 else None
        case Kind.NUMBER:
            return kind if _share(values, lambda value: parse_number(value) is not None) > 0.8 else None
        case Kind.PHONE | Kind.POSTCODE:
            return kind if with_digits > 0.6 else None
        case Kind.IDENTIFIER:
            return kind if with_digits > 0.6 and _share(values, lambda value: len(value) >= 4) > 0.6 else None
        case Kind.EMAIL:
            return None
    return kind


def _kind_of_values(values: Sequence[str]) -> Kind:
    if _share(values, lambda value: plain(value) in GENDERS) > 0.9:
        return Kind.GENDER
    if _share(values, _looks_like_date) > 0.9:
        return Kind.DATE
    if _share(values, lambda value: _PHONE.fullmatch(value) and re.search(r"[-+( ]", value.lstrip("-"))) > 0.6:
        return Kind.PHONE
    if _share(values, lambda value: parse_number(value) is not None) > 0.9:
        # Measures vary in length or have fractions; codes are all of one length.
        length, count = Counter(map(len, values)).most_common(1)[0]
        coded = length >= 4 and count > 0.8 * len(values) and _share(values, str.isdigit) > 0.9
        return Kind.IDENTIFIER if coded else Kind.NUMBER
    if _share(values, _looks_like_street) > 0.5:
        return Kind.STREET
    if len(set(values)) <= min(30, len(values) / 5):
        return Kind.CATEGORY
    if _share(values, lambda value: " " not in value and len(value) < 40 and re.search(r"\d.*\d", value)) > 0.8:
        return Kind.IDENTIFIER
    return Kind.TEXT


def _looks_like_date(value: str) -> bool:
    date = parse_date(value)
    return date is not None and (date.month is not None or 1500 < date.year < 2100)


def _looks_like_street(value: str) -> bool:
    words = plain(value).split()
    return 0 < len(words) < 12 and words[0][0].isdigit() and not _SIGNS_OF_STREETS.isdisjoint(words)


def _looks_personal(value: str) -> bool:
    words = plain(value).split()
    return len(words) <= 5 and LEGAL_FORMS.isdisjoint(words) and not given_names().isdisjoint(words[:3])


def _has_initials(value: str) -> bool:
    """J. Smith, J.R. Smith or Smith, J."""
    return bool(_WITH_INITIALS.fullmatch(value)) and LEGAL_FORMS.isdisjoint(plain(value).split())


def are_given_names(values: Sequence[str]) -> bool:
    return are_single_words(values) and _share(values, lambda value: plain(value) in given_names()) >= 0.4


def are_single_words(values: Sequence[str]) -> bool:
    return _share(values, lambda value: " " not in value.strip() and not any(map(str.isdigit, value))) > 0.8


def are_people(values: Sequence[str]) -> bool:
    """Many firms are named after someone, but few lists of firms are mostly short names with a given name in them."""
    short = _share(values, lambda value: len(value.split()) <= 4 and not any(map(str.isdigit, value)))
    return short > 0.7 and _share(values, lambda value: _looks_personal(value) or _has_initials(value)) >= 0.3
