"""Choosing the reader for each file."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_text, plain_suffix
from sameas_loaders.folders import TABLE_SUFFIXES
from sameas_loaders.kb import rdf, sheets, wikidata
from sameas_loaders.kb.triples import Reading, Triple

SHEET_SUFFIXES = (*TABLE_SUFFIXES, ".txt")
JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
SUFFIXES = (*SHEET_SUFFIXES, *JSON_SUFFIXES, *rdf.FORMATS)


def read_triples(paths: Sequence[Path], reading: Reading) -> Iterator[Triple]:
    """All triples of these files. Nothing that a file refers to is fetched."""
    for path in paths:
        if plain_suffix(path) not in SUFFIXES:
            raise InputError(
                path,
                "its name does not tell its format",
                "End it in .nt, .nq, .ttl, .trig, .rdf, .owl, .jsonld, .json, .csv, .tsv, .xlsx or .ods, "
                "with .gz or .bz2 after that if it is compressed.",
            )
    # Spreadsheets are read together, because one may refer to the ids of another.
    yield from sheets.read_sheets([path for path in paths if plain_suffix(path) in SHEET_SUFFIXES], reading)
    for number, path in enumerate(paths):
        suffix = plain_suffix(path)
        if suffix in rdf.FORMATS:
            yield from rdf.read_rdf(path, suffix, number, reading)
        elif suffix in JSON_SUFFIXES and _is_json_ld(path, reading):
            yield from rdf.read_rdf(path, ".jsonld", number, reading)
        elif suffix in JSON_SUFFIXES:
            yield from wikidata.read_dump(path, reading)


def _is_json_ld(path: Path, reading: Reading) -> bool:
    with open_text(path, reading.encoding) as text:
        head = text.read(20_000)
    return any(key in head for key in ('"@context"', '"@id"', '"@graph"'))
