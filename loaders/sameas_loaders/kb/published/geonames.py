"""GeoNames' dump: its files of places, and those of their hierarchy, their divisions and their other names."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.kb.published.areas import known_areas
from sameas_loaders.kb.published.rows import numbered_rows
from sameas_loaders.kb.triples import GEO, LABEL, STRING, XSD, Reading, Triple

GN = "https://www.geonames.org/ontology#"
PLACES, HIERARCHY, DIVISIONS, OTHER_NAMES, COUNTRIES = "places", "hierarchy", "divisions", "other names", "countries"
# The files have no header, so each kind is known by its first line.
_FIRST_LINES = {
    PLACES: re.compile(r"\d+(?:\t[^\t]*){3}(?:\t-?[\d.,]+){2}\t[A-Z]?(?:\t[^\t]*){12}\t*"),
    DIVISIONS: re.compile(r"[A-Z]{2}(?:\.[\w-]+){1,2}\t[^\t]+\t[^\t]*\t\d+"),
    OTHER_NAMES: re.compile(r"\d+\t\d+\t[\w-]*\t[^\t]+(?:\t1?){4}(?:\t[^\t]*){0,2}"),
    HIERARCHY: re.compile(r"\d+\t\d+\t\w*"),
    COUNTRIES: re.compile(r"#?ISO\tISO3\tISO-Numeric\t.*|# GeoNames\.org Country Information.*|# =+"),
}
KINDS = tuple(_FIRST_LINES)
_WIDTHS = {PLACES: 19, DIVISIONS: 4, OTHER_NAMES: 4, HIERARCHY: 2, COUNTRIES: 17}
_ID_COLUMNS = {DIVISIONS: 3, OTHER_NAMES: 1, COUNTRIES: 16}
CLASSES = {
    "A": "administrative area",
    "H": "body of water",
    "L": "area",
    "P": "populated place",
    "R": "road or railway",
    "S": "building or site",
    "T": "landform",
    "U": "undersea feature",
    "V": "forest or heath",
}
_NOT_LANGUAGES = {"link", "post", "wkdt", "unlc", "fr_1793"}
Codes = tuple[str, ...]
"""A country's code, and those of its divisions from the largest down."""


def kind_of(path: Path, first_line: str) -> str | None:
    kind = next((kind for kind, pattern in _FIRST_LINES.items() if pattern.fullmatch(first_line)), None)
    # These two are too plain to be known by a line alone.
    name = {HIERARCHY: "hierarchy", COUNTRIES: "countryinfo"}.get(kind or "", "")
    return kind if name in path.name.lower() else None


def read_dump(files: Sequence[tuple[Path, str]], reading: Reading) -> Iterator[Triple]:
    """The files are read together, because a place names its divisions only by their codes."""
    divisions, unread = _divisions(files, reading)
    for path, kind in files:
        for cells in _lines(path, kind, reading):
            if kind == PLACES:
                yield from _place(cells)
                yield from _parents(cells[0], _codes(cells), divisions, unread)
            elif kind == HIERARCHY:
                yield place_iri(cells[1]), f"{GN}parentFeature", place_iri(cells[0]), None
            elif kind == OTHER_NAMES and cells[2] not in _NOT_LANGUAGES:
                language = re.fullmatch(r"[a-z]{2,3}(?:-\w+)?", cells[2])
                yield place_iri(cells[1]), f"{GN}alternateName", cells[3], f"@{cells[2]}" if language else STRING
            elif kind in (DIVISIONS, COUNTRIES):
                id = cells[_ID_COLUMNS[kind]]
                yield from _division(id, cells[1 if kind == DIVISIONS else 4])
                yield from _parents(id, tuple(cells[0].split(".")), divisions, unread)
    for code, label in CLASSES.items():
        yield GN + code, LABEL, label, "@en"


def _lines(path: Path, kind: str, reading: Reading) -> Iterator[list[str]]:
    for number, cells in numbered_rows(path, reading):
        if len(cells) >= _WIDTHS[kind] and cells[_ID_COLUMNS.get(kind, 0)].isdecimal():
            yield cells
        elif not cells[0].startswith("#"):
            problem = f"a line of GeoNames' {kind} needs an id and {_WIDTHS[kind]} cells between tabs"
            reading.bad_line(InputError(path, problem, "Fetch the file again.", f"line {number}"))


def _divisions(files: Sequence[tuple[Path, str]], reading: Reading) -> tuple[dict[Codes, str], dict[Codes, str]]:
    """The id of each country and division; and the names of those that no file has, but that are known anyway."""
    ids: dict[Codes, str] = {}
    for path, kind in files:
        is_telling = kind in (PLACES, DIVISIONS, COUNTRIES)
        for cells in _lines(path, kind, Reading(skip_bad=True, encoding=reading.encoding)) if is_telling else ():
            if kind != PLACES:
                ids[tuple(cells[0].split("."))] = cells[_ID_COLUMNS[kind]]
            elif level := re.fullmatch(r"PCL[DFIS]?|PCLIX|ADM([1-4])", cells[7]):
                ids[_codes(cells)[: 1 + int(level[1] or 0)]] = cells[0]
    lacking = {codes: each for codes, each in known_areas().items() if codes not in ids}
    ids |= {codes: each.id for codes, each in lacking.items()}
    return ids, {codes: each.name for codes, each in lacking.items()}


def _codes(cells: list[str]) -> Codes:
    return cells[8], *cells[10:14]


def _parents(id: str, codes: Codes, divisions: dict[Codes, str], unread: dict[Codes, str]) -> Iterator[Triple]:
    """The country, and the smallest division that is known."""
    above = [codes[:size] for size in range(1, len(codes) + 1) if divisions.get(codes[:size], id) != id]
    for own in dict.fromkeys(above[:1] + above[-1:]):
        yield (
            place_iri(id),
            f"{GN}parentCountry" if len(own) == 1 else f"{GN}parentFeature",
            place_iri(divisions[own]),
            None,
        )
        if name := unread.pop(own, None):
            yield from _division(divisions[own], name)
            yield from _parents(divisions[own], own, divisions, unread)


def _division(id: str, name: str) -> Iterator[Triple]:
    yield place_iri(id), f"{GN}name", name, STRING
    yield place_iri(id), f"{GN}featureClass", f"{GN}A", None


def _place(cells: list[str]) -> Iterator[Triple]:
    iri = place_iri(cells[0])
    for name in {cells[2], *cells[3].split(",")} - {"", cells[1]}:
        yield iri, f"{GN}alternateName", name, STRING
    if cells[6]:
        yield iri, f"{GN}featureClass", GN + cells[6], None
    facts = [
        (f"{GN}name", cells[1], STRING),
        (f"{GEO}lat", cells[4].replace(",", "."), f"{XSD}double"),
        (f"{GEO}long", cells[5].replace(",", "."), f"{XSD}double"),
        (f"{GEO}alt", cells[15], f"{XSD}integer"),
        (f"{GN}code", cells[7], STRING),
        (f"{GN}countryCode", cells[8], STRING),
        (f"{GN}population", cells[14].lstrip("0"), f"{XSD}integer"),
        (f"{GN}timezone", cells[17], STRING),
    ]
    yield from ((iri, predicate, value, datatype) for predicate, value, datatype in facts if value)


def place_iri(id: str) -> str:
    return f"https://sws.geonames.org/{id}/"
