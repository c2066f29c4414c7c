"""Units of measure, through pint."""

import re
from functools import cache, lru_cache
from typing import Any

from sameas.kb.names import words_of
from sameas.kb.vocabulary import local_name

# Wikidata's commonest units, since a slice of it seldom has their labels.
_WIKIDATA_UNITS = {
    "Q11573": "metre",
    "Q828224": "kilometre",
    "Q174728": "centimetre",
    "Q174789": "millimetre",
    "Q3710": "foot",
    "Q218593": "inch",
    "Q253276": "mile",
    "Q25343": "square metre",
    "Q712226": "square kilometre",
    "Q35852": "hectare",
    "Q81292": "acre",
    "Q232291": "square mile",
    "Q25517": "cubic metre",
    "Q11582": "litre",
    "Q11570": "kilogram",
    "Q41803": "gram",
    "Q191118": "tonne",
    "Q100995": "pound",
    "Q11574": "second",
    "Q7727": "minute",
    "Q25235": "hour",
    "Q573": "day",
    "Q39369": "hertz",
    "Q732707": "megahertz",
    "Q11579": "kelvin",
    "Q25267": "degC",
    "Q42289": "degF",
}
# A header ends in any word, and pint knows "a", "at" and "year" as units. Only these are looked for there.
_HEADER_UNITS = re.compile(
    r"(?:sq\.? ?|square |cubic )?(?:[kcm]?m|ft|feet|mi|miles?|(?:kilo|centi|milli)?met(?:er|re)s?)[23²³]?"
    r"|ha|hectares?|acres?|[km]?g|lbs?|tonnes?|°?[cf]|[kmg]?hz|sec|seconds|min|minutes|hours|km/h|mph|m?l|lit(?:er|re)s",
    re.IGNORECASE,
)
_SPELLINGS = {
    "c": "degC",
    "°c": "degC",
    "f": "degF",
    "°f": "degF",
    "khz": "kHz",
    "mhz": "MHz",
    "ghz": "GHz",
    "hz": "Hz",
}


def header_unit(hint: str) -> str:
    return hint.lower() if _HEADER_UNITS.fullmatch(hint) else ""


@lru_cache(maxsize=1_000)
def datatype_unit(datatype: str) -> str:
    """The unit that a literal's datatype stands for, if any."""
    name = local_name(datatype)
    if "dbpedia.org/datatype/" in datatype:
        return words_of(name)
    return _WIKIDATA_UNITS.get(name, "") if "/entity/Q" in datatype else ""


@lru_cache(maxsize=10_000)
def conversion(stated: str, wanted: str) -> tuple[float, float] | None:
    """The factor and offset from the knowledge base's unit to the cell's. With none stated, SI is assumed."""
    target = _unit(wanted)
    if target is None:
        return None
    source = _unit(stated) if stated else _registry().Quantity(1, target).to_base_units().units
    if source is None or source.dimensionality != target.dimensionality:
        return None
    zero, one = (float(_registry().Quantity(number, source).to(target).magnitude) for number in (0, 1))
    return one - zero, zero


def _unit(text: str) -> Any:
    spelled = _SPELLINGS.get(text.lower()) or re.sub(r"(?<=[a-z])([23])$", r"^\1", text.replace(".", " ").strip())
    if not re.fullmatch(r"[A-Za-z°µ /²³]{1,30}(?:\^[23])?", spelled):  # pint evaluates what it is given.
        return None
    try:
        unit = _registry().parse_units(spelled)
    except Exception:  # Besides its own errors, its parser lets those of the tokenizer through.
        return None
    return None if unit.dimensionless else unit


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
