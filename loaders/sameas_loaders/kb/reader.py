"""Choosing the reader for each file."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain
from pathlib import Path

from sameas_loaders.archives import unpacked
from sameas_loaders.errors import InputError
from sameas_loaders.files import open_text, plain_suffix
from sameas_loaders.folders import TABLE_SUFFIXES
from sameas_loaders.kb import rdf, sheets, wikidata
from sameas_loaders.kb.published import annif, geonames, obo, ror
from sameas_loaders.kb.published.rows import first_line
from sameas_loaders.kb.shapes.plain import made_plain
from sameas_loaders.kb.triples import Reading, Triple
from sameas_loaders.messages import warn
from sameas_loaders.tables.typed import snapshots
from sameas_loaders.tables.typed.formats import typed_format
from sameas_loaders.tables.workbooks import is_workbook

SHEET_SUFFIXES = (*TABLE_SUFFIXES, ".txt")
JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
UNPACKED_SUFFIXES = (*SHEET_SUFFIXES, *JSON_SUFFIXES, *rdf.FORMATS, ".obo")
SUFFIXES = (*UNPACKED_SUFFIXES, ".zip")
_HEAD_CHARACTERS = 100_000
_ONE_BY_ONE: dict[str, Callable[[Path, Reading], Iterator[Triple]]] = {
    "annif": annif.read_subjects,
    "obo": obo.read_flat,
    "obo graphs": obo.read_graphs,
    "ror": ror.read_dump,
    "wikidata": wikidata.read_dump,
}


def read_triples(paths: Sequence[Path], reading: Reading) -> Iterator[Triple]:
    """All triples of these files. Nothing that a file refers to is fetched."""
    for path in paths:
        if plain_suffix(path) not in (*SUFFIXES, snapshots.SUFFIX):
            raise InputError(
                path,
                "its name does not tell its format",
                "End it in .nt, .nq, .ttl, .trig, .rdf, .owl, .obo, .jsonld, .json, .csv, .tsv, .txt, .xlsx, .ods, "
                ".parquet, .sqlite or .zip, with .gz or .bz2 after that if it is compressed.",
            )
    with ExitStack() as stack:
        files = []
        for path in paths:
            files += stack.enter_context(unpacked(path, UNPACKED_SUFFIXES)) if plain_suffix(path) == ".zip" else [path]
        yield from _read(files, reading)


def _read(paths: Sequence[Path], reading: Reading) -> Iterator[Triple]:
    """Files of one format are read together where one may refer to what is in another."""
    by_format = defaultdict(list)
    for path in paths:
        by_format[_format_of(path, reading)].append(path)
    yield from sheets.read_sheets(by_format["sheets"], reading)
    if places := [(path, kind) for kind in geonames.KINDS for path in by_format[kind]]:
        yield from geonames.read_dump(places, reading)
    for name, read in _ONE_BY_ONE.items():
        for path in by_format[name]:
            yield from _unless_empty(path, read(path, reading))
    in_rdf = (_unless_empty(path, rdf.read_rdf(path, paths.index(path), reading)) for path in by_format["rdf"])
    yield from made_plain(chain.from_iterable(in_rdf))


def sheets_among(paths: Sequence[Path], reading: Reading) -> list[Path]:
    return [path for path in paths if plain_suffix(path) in SHEET_SUFFIXES and _format_of(path, reading) == "sheets"]


def _format_of(path: Path, reading: Reading) -> str:
    suffix = plain_suffix(path)
    if suffix in rdf.FORMATS or suffix == ".obo":
        return "obo" if suffix == ".obo" else "rdf"
    if suffix in (*SHEET_SUFFIXES, snapshots.SUFFIX):
        line = "" if typed_format(path) or is_workbook(path) else first_line(path, reading)
        return "annif" if annif.LINE.fullmatch(line) else geonames.kind_of(path, line) or "sheets"
    with open_text(path, reading.encoding) as text:
        head = text.read(_HEAD_CHARACTERS).lstrip()
    if re.match(r'\{[^\[]*"graphs"\s*:\s*\[', head):
        return "obo graphs"
    if any(key in head[:20_000] for key in ('"@context"', '"@id"', '"@graph"')):
        return "rdf"
    return "ror" if re.search(r'"id"\s*:\s*"https:\\?/\\?/ror\.org', head) else "wikidata"


def _unless_empty(path: Path, triples: Iterator[Triple]) -> Iterator[Triple]:
    if (first := next(triples, None)) is None:
        warn(f"{path} says nothing of any entity.")
        return iter(())
    return chain([first], triples)
