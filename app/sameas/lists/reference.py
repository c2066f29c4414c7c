"""The reference list as a knowledge base."""

from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from sameas.errors import UsageError
from sameas.graph import Graph
from sameas.kb import catalog
from sameas.kb.api import checked_name, name_for
from sameas.kb.loading.pipeline import digest_of, load
from sameas.kb.names import base_iri
from sameas.kb.settings import Settings
from sameas.names.codes import is_code
from sameas.util.progress import note
from sameas_loaders.kb import Reading
from sameas_loaders.kb.sheets import ReferenceList, read_reference_list
from sameas_loaders.sources import short_name


@dataclass(frozen=True)
class Reference:
    path: Path
    reading: Reading
    listed: ReferenceList
    """Its IRIs lack their beginning, which depends on the knowledge base's name."""
    on: str | None
    by_code: bool = False
    """Whether `on` is a column of identifiers, and not the names."""

    def row(self, kb: str, iri: str) -> tuple[str, ...] | None:
        return self.listed.rows.get(iri.removeprefix(base_iri(kb)))


def open_reference(path: Path, on: str | int | None, header: bool | None, encoding: str | None) -> Reference:
    reading = Reading("", encoding=encoding, header=header, afresh=True)
    listed = read_reference_list(path, reading)
    chosen = listed.name_header or listed.id_header if on is None else _header(listed, on, path)
    if chosen and chosen != listed.name_header and (chosen == listed.id_header or _holds_codes(listed, chosen)):
        return Reference(path, replace(reading, skip_bad=listed.has_rows_without_key), listed, chosen, by_code=True)
    if chosen and chosen != listed.name_header:
        reading = replace(reading, columns={"name": [chosen]})
        listed = read_reference_list(path, reading)
    return Reference(path, replace(reading, skip_bad=listed.has_rows_without_key), listed, chosen)


def _header(listed: ReferenceList, on: str | int, path: Path) -> str:
    named = [header for header in listed.headers if header.casefold() == str(on).strip().casefold()]
    if named or (str(on).isdecimal() and int(on) < len(listed.headers)):
        return named[0] if named else listed.headers[int(on)]
    raise UsageError(
        f"{path} has no column {on!r}. Give --on a number from 0, or one of: {', '.join(listed.headers[:20])}."
    )


def _holds_codes(listed: ReferenceList, header: str) -> bool:
    index = listed.headers.index(header)
    filled = [row[index] for row in listed.rows.values() if row[index]]
    return 2 * sum(is_code(cell) or cell.isdecimal() for cell in filled) > len(filled)


def load_reference(graph: Graph, reference: Reference, kb: str | None, source: str) -> str:
    """Load it unless it is loaded, and give its name. `source` tells it from other lists of the same name."""
    name = checked_name(kb) if kb else _name(graph, reference, source)
    reading = replace(reference.reading, base_iri=base_iri(name), used_columns=set())
    if not _was_loaded_by_hand(graph, reference, name):
        was_there = catalog.stored_digest(graph, name) is not None
        if not load(graph, name, [reference.path], Settings(), reading, force=False, source=source).unchanged:
            note(f"Loaded {short_name(reference.path)} {'again, ' * was_there}as the knowledge base {name}.")
    return name


def _name(graph: Graph, reference: Reference, source: str) -> str:
    """That of its last match. Another knowledge base is never replaced, since its ids are not this list's."""
    stored = {summary["name"]: summary for summary in catalog.summaries(graph)}
    same = digest_of([reference.path], Settings(), reference.reading)
    for field, value in (("source", source), ("digest", same)):
        if name := next((name for name, own in stored.items() if own[field] == value and own["source"]), None):
            return str(name)
    stem = name_for(reference.path)[:60] or "list"
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(name for name in names if name not in stored or _was_loaded_by_hand(graph, reference, name))


def _was_loaded_by_hand(graph: Graph, reference: Reference, name: str) -> bool:
    """Whether `kb load` has read this very file in the same way."""
    usual = Reading("", encoding=reference.reading.encoding)
    if catalog.stored_digest(graph, name) != digest_of([reference.path], Settings(), usual):
        return False
    return read_reference_list(reference.path, usual) == reference.listed
