"""What names stand for beyond the knowledge base's own aliases: lists from maintained packages, and the user's."""

import json
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sameas.folding import fold
from sameas_loaders.errors import InputError
from sameas_loaders.files import read_text


@dataclass(frozen=True)
class Words:
    """All keys are folded."""

    names: Mapping[str, tuple[str, ...]]
    sports: tuple[str, ...]
    proper_types: frozenset[str]
    cues: Mapping[str, frozenset[str]]


@dataclass(frozen=True)
class Places:
    """By folded form, the names of places."""

    demonyms: Mapping[str, str]
    abbreviations: Mapping[str, tuple[str, ...]]
    codes: Mapping[str, tuple[str, ...]]
    """These count only in capitals: IN, but not In."""
    countries: frozenset[str]


def read_words(path: Path | None = None) -> Words:
    """The built-in rules, and those of the user's file."""
    tables = [_read_table(file) for file in (Path(__file__).with_name("type_rules.toml"), path) if file]
    cues: dict[str, frozenset[str]] = {}
    for table in tables:
        for kind, words in table["cues"].items():
            cues[fold(kind)] = cues.get(fold(kind), frozenset()) | frozenset(map(fold, words))
    return Words(
        names={fold(form): names for table in tables for form, names in table["names"].items()},
        sports=tuple(fold(sport) for table in tables for sport in table["sports"]),
        proper_types=frozenset(fold(word) for table in tables for word in table["proper_types"]),
        cues=cues,
    )


def _read_table(path: Path) -> dict[str, Any]:
    def texts(key: str, value: object) -> tuple[str, ...]:
        values = [value] if isinstance(value, str) else value
        if not isinstance(values, list) or not all(isinstance(item, str) for item in values):
            raise InputError(path, f"{key} is not a text or a list of texts", 'Write it like "Big Apple" = "New York".')
        return tuple(values)

    try:
        stated = tomllib.loads(read_text(path, limit=50_000_000))
    except tomllib.TOMLDecodeError as error:
        raise InputError(path, f"this is not TOML: {error}", 'Under [names], write "Big Apple" = "New York".') from None
    table: dict[str, Any] = {key: texts(key, stated.pop(key, [])) for key in ("sports", "proper_types")}
    for section in ("names", "cues"):
        entries = stated.pop(section, {})
        if not isinstance(entries, dict):
            raise InputError(path, f"{section} is not a section", f"Write [{section}] on a line of its own.")
        table[section] = {key: texts(key, value) for key, value in entries.items()}
    for key in stated:
        raise InputError(path, f"{key} is not a setting", "Use [names], [cues], sports and proper_types.")
    return table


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


@cache
def given_names() -> frozenset[str]:
    from nicknames import NickNamer

    namer = NickNamer()
    return frozenset(namer.nickname_lookup) | frozenset(namer.canonical_lookup)
