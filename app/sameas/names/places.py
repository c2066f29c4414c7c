"""Demonyms, abbreviations and other spellings of countries and US states, from the packages countryinfo and us."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sameas.names.normalise import fold


@dataclass(frozen=True)
class Places:
    """By folded form, the names of places."""

    demonyms: Mapping[str, str]
    abbreviations: Mapping[str, tuple[str, ...]]
    codes: Mapping[str, tuple[str, ...]]
    """These count only in capitals: IN, but not In."""
    countries: frozenset[str]


def places_called(text: str) -> Iterator[str]:
    """The usual names of the places that `text` may stand for."""
    if not text[:1].isupper():
        return
    key, lists = fold(text), places()
    if key in lists.demonyms:
        yield lists.demonyms[key]
    yield from lists.abbreviations.get(key, ())
    if text.isupper():
        yield from lists.codes.get(key, ())


@cache
def places() -> Places:
    import us

    demonyms: dict[str, str] = {}
    abbreviations: dict[str, tuple[str, ...]] = {}
    codes: dict[str, tuple[str, ...]] = {}

    def add(form: str, name: str) -> None:
        table = codes if form.isupper() and len(form) <= 3 else abbreviations
        table[fold(form)] = (*table.get(fold(form), ()), name)

    # Territories share their country's demonym, so the most populous comes last and wins.
    countries = sorted(_countries(), key=lambda country: country.get("population") or 0)
    for country in countries:
        for demonym in filter(None, (country.get("demonym") or "").split(",")):
            demonyms[fold(demonym)] = country["name"]
        for spelling in country.get("altSpellings") or ():
            if spelling != country.get("ISO", {}).get("alpha2") or spelling == "US":  # Nobody writes DM for Dominica.
                add(spelling, country["name"])
    for state in (*us.states.STATES_AND_TERRITORIES, us.states.DC):
        for form in {state.abbr, state.ap_abbr or state.abbr} - {state.name}:
            add(form, state.name)
    return Places(demonyms, abbreviations, codes, frozenset(fold(country["name"]) for country in countries))


def _countries() -> list[dict[str, Any]]:
    # Only the package's data is read: importing it takes ten times as long.
    package = find_spec("countryinfo")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("No module named 'countryinfo'")
    files = sorted((Path(package.origin).parent / "data").glob("*.json"))
    return [country for file in files if (country := json.loads(file.read_bytes())).get("name")]
