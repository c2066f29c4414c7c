"""Wikidata's JSON dump, as the triples of its best-ranked statements."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_text, read_text
from sameas_loaders.kb.triples import ALIAS, GEO, LABEL, OTHER_NAME, STRING, XSD, Reading, Triple

ENTITY = "http://www.wikidata.org/entity/"
DIRECT = "http://www.wikidata.org/prop/direct/"
DESCRIPTION = "http://schema.org/description"
SITELINKS = "http://wikiba.se/ontology#sitelinks"
WKT = "http://www.opengis.net/ont/geosparql#wktLiteral"
_TIME = re.compile(r"\+?(-?\d+)-(\d\d)-(\d\d)")
_WIKIPEDIA = re.compile(r"([a-z]{2,3}(?:_[a-z]+)*)wiki")
_DECADE_PRECISION, _YEAR_PRECISION, _MONTH_PRECISION, _DAY_PRECISION = 8, 9, 10, 11
_ERAS = {7: (100, "century"), 6: (1000, "millennium")}


def read_dump(path: Path, reading: Reading) -> Iterator[Triple]:
    """The dump has one entity on each line. An indented file, or an answer of Wikidata's API, is read whole."""
    with open_text(path, reading.encoding, reading.on_open) as lines:
        for number, line in enumerate(lines, 1):
            line = line.strip().rstrip(",")
            if line in ("", "[", "]"):
                continue
            if line == "{":
                yield from _indented(path, reading)
                return
            try:
                yield from _document_triples(json.loads(line))
            except ValueError:
                reading.bad_line(InputError(path, "this is not JSON", place=f"line {number}"))
            except (KeyError, TypeError, AttributeError, RecursionError):
                reading.bad_line(
                    InputError(path, "this is neither a Wikidata entity nor JSON-LD", place=f"line {number}")
                )


def _indented(path: Path, reading: Reading) -> list[Triple]:
    try:
        return _document_triples(json.loads(read_text(path, reading.encoding)))
    except json.JSONDecodeError as error:
        raise InputError(path, "this is not JSON", "Nothing was loaded.", f"line {error.lineno}") from None
    except (KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(path, "this is neither Wikidata's JSON nor JSON-LD", "Nothing was loaded.") from None


def _document_triples(document: Any) -> list[Triple]:
    if isinstance(document, dict):
        document = document["entities"].values() if "entities" in document else [document]
    return [triple for entity in document for triple in _entity_triples(entity)]


def _entity_triples(entity: dict[str, Any]) -> Iterator[Triple]:
    iri = ENTITY + entity["id"]
    for predicate, key in ((LABEL, "labels"), (DESCRIPTION, "descriptions"), (ALIAS, "aliases")):
        for language, terms in (entity.get(key) or {}).items():  # An empty map is sometimes written as [].
            for term in terms if isinstance(terms, list) else [terms]:
                yield iri, predicate, _valid(term["value"]), "@" + language
    if sitelinks := entity.get("sitelinks"):
        yield iri, SITELINKS, str(len(sitelinks)), f"{XSD}integer"
        for site, link in () if entity.get("labels") else sitelinks.items():
            if (language := _WIKIPEDIA.fullmatch(site)) and link.get("title"):
                yield iri, OTHER_NAME, _valid(link["title"]), "@" + language[1].replace("_", "-")
    for name, statements in (entity.get("claims") or {}).items():
        preferred = [statement for statement in statements if statement.get("rank") == "preferred"]
        for statement in preferred or statements:
            if statement.get("rank") != "deprecated" and "datavalue" in statement["mainsnak"]:
                yield from _value_triples(iri, DIRECT + name, statement["mainsnak"]["datavalue"])


def _value_triples(iri: str, predicate: str, datavalue: dict[str, Any]) -> Iterator[Triple]:
    value = datavalue["value"]
    match datavalue["type"]:
        case "wikibase-entityid":
            yield iri, predicate, ENTITY + quote(value.get("id") or f"Q{value['numeric-id']}"), None
        case "string":
            yield iri, predicate, _valid(value), STRING
        case "monolingualtext":
            yield iri, predicate, _valid(value["text"]), "@" + value["language"]
        case "quantity":  # The unit's IRI serves as the datatype.
            unit = value.get("unit", "1")
            yield iri, predicate, value["amount"].lstrip("+"), f"{XSD}decimal" if unit == "1" else unit
        case "time":
            yield iri, predicate, *_time(value["time"], value.get("precision", _DAY_PRECISION))
        case "globecoordinate":
            yield iri, predicate, f"Point({value['longitude']} {value['latitude']})", WKT
            if predicate.endswith("/P625"):
                yield iri, f"{GEO}lat", str(value["latitude"]), f"{XSD}double"
                yield iri, f"{GEO}long", str(value["longitude"]), f"{XSD}double"


def _time(stamp: str, precision: int) -> tuple[str, str]:
    match = _TIME.match(stamp)
    if not match:
        return stamp, STRING
    number = int(match[1])
    if precision < _YEAR_PRECISION:
        return _era(number, precision), STRING
    year, month, day = f"{number:0{4 + (number < 0)}d}", match[2], match[3]
    if precision >= _DAY_PRECISION and day != "00":
        return f"{year}-{month}-{day}", f"{XSD}date"
    if precision >= _MONTH_PRECISION and month != "00":
        return f"{year}-{month}", f"{XSD}gYearMonth"
    return year, f"{XSD}gYear"


def _era(year: int, precision: int) -> str:
    """In words, since any year would claim too much."""
    years, before = abs(year), " BC" if year < 0 else ""
    if precision == _DECADE_PRECISION:
        return f"{years // 10 * 10}s{before}"
    if precision not in _ERAS:
        return f"about {years:,}{before}"
    length, word = _ERAS[precision]
    count = (years + length - 1) // length
    ending = "th" if count % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(count % 10, "th")
    return f"{count}{ending} {word}{before}"


def _valid(text: str) -> str:
    """JSON can spell half a surrogate pair, which nothing can store."""
    return text if text.isascii() else text.encode("utf-8", "replace").decode()
