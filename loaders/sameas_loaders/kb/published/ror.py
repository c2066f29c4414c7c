"""The Research Organization Registry's dump, in its schema 1 or 2."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_text
from sameas_loaders.jsonl import parse_objects
from sameas_loaders.kb.published.areas import Area, known_areas
from sameas_loaders.kb.published.geonames import CLASSES, GN, place_iri
from sameas_loaders.kb.shapes.owl import deprecation
from sameas_loaders.kb.triples import ALIAS, ANY_URI, LABEL, OTHER_NAME, SKOS, STRING, TYPE, XSD, Reading, Triple

SCHEMA = "https://schema.org/"
_TYPES = "https://ror.org/types/"
_REPLACED_BY = "http://purl.org/dc/terms/isReplacedBy"
Record = dict[str, Any]


def read_dump(path: Path, reading: Reading) -> Iterator[Triple]:
    countries = known_areas()
    with open_text(path, reading.encoding, reading.on_open) as lines:
        for line, record in parse_objects(lines, path):
            try:
                yield from [*_organisation(record), *_places(record, countries)]
            except (KeyError, TypeError, AttributeError) as error:
                reading.bad_line(InputError(path, f"this is not a record of ROR ({error!r})", place=f"line {line}"))


def _organisation(record: Record) -> Iterator[Triple]:
    iri = record["id"]
    yield from ((iri, predicate, text, datatype) for predicate, text, datatype in _names(record))
    for kind in map(str.lower, record.get("types") or ()):
        yield from [(iri, TYPE, _TYPES + kind, None), (_TYPES + kind, LABEL, f"{kind} organisation", "@en")]
    if record.get("established"):
        yield iri, f"{SCHEMA}foundingDate", str(record["established"]), f"{XSD}gYear"
    for link in record.get("links") or ():
        yield iri, f"{SCHEMA}url", link if isinstance(link, str) else link["value"], ANY_URI
    # A withdrawn record was made in error. An organisation that has closed is still meant by older texts.
    is_withdrawn = record.get("status") == "withdrawn"
    if is_withdrawn:
        yield deprecation(iri)
    for other in record.get("relationships") or ():
        match other["type"].lower():
            case "parent":
                yield iri, f"{SCHEMA}parentOrganization", other["id"], None
            case "successor":
                yield iri, _REPLACED_BY if is_withdrawn else f"{_TYPES}successor", other["id"], None
            case "related":
                yield iri, f"{SKOS}related", other["id"], None
            case _:
                continue  # The other record has the same, turned round.
        if other.get("label"):  # An extract may lack that record.
            yield other["id"], OTHER_NAME, other["label"], STRING


def _names(record: Record) -> Iterator[tuple[str, str, str]]:
    """The name that is shown has no language, so that it is kept whichever are asked for."""
    if "names" not in record:
        yield f"{SKOS}prefLabel", record["name"], STRING
        yield from ((ALIAS, each["label"], f"@{each['iso639']}") for each in record.get("labels") or ())
        yield from ((ALIAS, name, STRING) for key in ("aliases", "acronyms") for name in record.get(key) or ())
    for name in record.get("names", ()):
        if "ror_display" in name["types"]:
            yield f"{SKOS}prefLabel", name["value"], STRING
        else:
            yield ALIAS, name["value"], f"@{name['lang']}" if name.get("lang") else STRING


def _places(record: Record, countries: dict[tuple[str, ...], Area]) -> Iterator[Triple]:
    towns = [
        (each["geonames_id"], each["geonames_details"].get("name"), each["geonames_details"].get("country_code"))
        for each in record.get("locations") or ()
    ]
    for each in record.get("addresses") or ():
        towns.append(((each.get("geonames_city") or {}).get("id"), each.get("city"), record["country"]["country_code"]))
    for id, name, code in towns:
        places = [(id, name, "P", "location")] if id and name else []
        if country := countries.get((code,)):
            places.append((country.id, country.name, "A", "addressCountry"))
        for place, label, kind, relation in places:
            yield record["id"], SCHEMA + relation, place_iri(place), None
            yield from [
                (place_iri(place), f"{GN}name", label, STRING),
                (place_iri(place), f"{GN}featureClass", GN + kind, None),
            ]
            yield GN + kind, LABEL, CLASSES[kind], "@en"
