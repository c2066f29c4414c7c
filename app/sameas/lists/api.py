"""Matching a table against a reference list, for the command and Python programs."""

import csv
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from sameas.errors import UsageError
from sameas.graph import connect
from sameas.kb.vocabulary import local_name
from sameas.lists.reference import Reference, load_reference, open_reference
from sameas.lists.results import MatchedRow, MatchedTable
from sameas.names.codes import code_key, is_code
from sameas.names.companies import without_legal_form
from sameas.names.normalise import fold
from sameas.tables.annotation import Annotation
from sameas.tables.api import TableSource, with_annotation
from sameas.tables.cea.nil import DEFAULT_MIN_SCORE
from sameas.tables.columns import SAMPLE_ROWS, analyse, find_column
from sameas.tables.given import Given
from sameas.tables.model import IDENTIFIER
from sameas.tables.pipeline import Options
from sameas.tables.results import CellLink
from sameas.util.progress import warn
from sameas_loaders.kb.sheet_parts import begins_with_a_name, headers_of, is_usual_header
from sameas_loaders.sources import data_path, is_named, open_source, short_name, source_path
from sameas_loaders.tables import Table
from sameas_loaders.tables.typed.frames import held

LEAST_SHARED_CODES = 0.2


def match(
    table: TableSource,
    reference: TableSource,
    *,
    column: str | int | None = None,
    on: str | int | None = None,
    min_score: float = DEFAULT_MIN_SCORE,
    kb: str | None = None,
    save: bool = True,
) -> MatchedTable:
    """For each row of the table, the row of the reference list that is the same thing, if there is one.

    `column` is the table's column to match, and `on` the list's. The list is loaded as the knowledge base `kb`.
    """
    source = source_path(table) if is_named(table) else held(table)
    given, options = Given(*open_source(source)), Options(subject=column, min_score=min_score)
    with _as_file(reference) as (path, origin, frame):
        listed = open_reference(path, on, None, None)
        given = Given(*open_source(source, header=False)) if lacks_header(given.table, listed) else given
        matched = match_table(given.table, listed, origin, kb, options, save)[0]
    return matched._of(replace(given, other=frame))


@contextmanager
def _as_file(reference: Any) -> Iterator[tuple[Path, str, Given | None]]:
    """The list's file, what tells it from other lists, and its frame if it is one."""
    if is_named(reference):
        path = source_path(reference)
        yield path, str(path.resolve()), None
        return
    table, data = open_source(reference)
    name = table.name.replace("table", "list")
    if data is not None:
        yield data_path(data, name), name, Given(table, data)
        return
    with tempfile.TemporaryDirectory() as folder:  # As CSV, since rows may or may not begin with a header.
        path = Path(folder, f"{name}.csv")
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows(row.cells for row in table.all_rows())
        yield path, path.name, None


def lacks_header(table: Table, reference: Reference) -> bool:
    """Whether what was taken for the header is a row of names: it looks like one, or the list has its one name."""
    listed = reference.listed
    if table.header and table.width == 1 and listed.name_header and not is_usual_header(table.header[0]):
        place, first = listed.headers.index(listed.name_header), fold(without_legal_form(table.header[0]))
        names = (row[place] for row in listed.rows.values() if row[place][:1].lower() == table.header[0][:1].lower())
        if any(fold(without_legal_form(name)) == first for name in names):
            return True
    return begins_with_a_name(table)


def match_table(
    table: Table,
    reference: Reference,
    source: str,
    kb: str | None,
    options: Options,
    save: bool,
    explain: bool = False,
    also: Callable[[Annotation], object] | None = None,
) -> tuple[MatchedTable, list[CellLink]]:
    """With the links of the matched column, which have their candidates if `explain` is set.

    `also` may read the annotation.
    """
    columns = analyse(table)
    if options.subject is not None:
        options = replace(options, subject=find_column(columns, options.subject))  # Before the list is loaded in vain.
    elif same := [
        c.index for c in columns if c.header and fold(c.header) == fold(reference.on or "") and c.distinct_share
    ]:
        options = replace(options, subject=same[0])
    if reference.by_code or not any(column.may_contain_names and not column.holds_codes for column in columns):
        reference, options = _by_shared_codes(table, reference, options)
    name = load_reference(connect(), reference, kb, source)

    def read(annotation: Annotation) -> tuple[MatchedTable, list[CellLink]]:
        if also:
            also(annotation)
        cells = [cell for cell in annotation.cells(explain) if cell.column == annotation.subject]
        return _result(annotation, reference, cells), cells

    return with_annotation(table, name, options, read, save=save)


def _by_shared_codes(table: Table, reference: Reference, options: Options) -> tuple[Reference, Options]:
    """Where there are no names to match, the two columns that have the most identifiers in common."""
    listed, rows = reference.listed, [row.cells for row in islice(table.rows(), SAMPLE_ROWS)]
    own = range(table.width) if options.subject is None else [int(options.subject)]
    shares: dict[tuple[int, str], float] = {}
    for place, header in enumerate(listed.headers):
        if header == reference.on if reference.by_code else header != listed.name_header:
            cells = (row[place] for row in listed.rows.values())
            theirs = {
                code_key(cell) for cell in cells if is_code(cell) or header in (listed.id_header, reference.on)
            } - {""}
            shares |= {(i, header): len(theirs & {code_key(row[i]) for row in rows}) / max(len(rows), 1) for i in own}
    index, header = max(shares, key=shares.__getitem__, default=(0, ""))
    if not reference.by_code and shares.get((index, header), 0) < LEAST_SHARED_CODES:
        return reference, options
    identifier = IDENTIFIER if header == listed.id_header else header
    return replace(reference, on=header, by_code=True), replace(options, subject=index, identifier=identifier)


def _result(annotation: Annotation, reference: Reference, cells: list[CellLink]) -> MatchedTable:
    table, kb, header = annotation.table, annotation.kb, headers_of(annotation.table)
    subject = annotation.subject
    if subject is None:
        subject = next((column.index for column in annotation.columns if column.may_contain_names), None)
        if subject is None:
            raise UsageError(f"{table.where} has no column of names. Say which to match with --column and --on.")
        listed = short_name(reference.path)
        warn(f"No column of {table.where} has names like those of {listed}. --column and --on choose two.")
    links = {cell.row: cell for cell in cells if cell.entity}

    def matched(number: int, own: tuple[str, ...]) -> MatchedRow:
        link = links.get(number)
        found = reference.row(kb.name, link.entity) if link and link.entity else None
        if link is None or found is None:  # A type or a parent is an entity too, but no row of the list.
            return MatchedRow(row=number, cells=own, entity=None, match=None, score=0.0)
        return MatchedRow(row=number, cells=own, entity=link.entity, match=found, score=link.score)

    related = {
        other: max(own, key=own.__getitem__) for (one, other), own in annotation.shares.items() if one == subject
    }
    named = {
        i: reference.listed.id_header if p.predicate == IDENTIFIER else local_name(p.predicate)
        for i, p in related.items()
    }
    return MatchedTable(
        name=table.name,
        kb=kb.name,
        column=header[subject],
        on=reference.on,
        evidence=[(header[i], theirs) for i, theirs in sorted(named.items()) if theirs in reference.listed.headers],
        header=header,
        match_header=reference.listed.headers,
        rows=[matched(*row) for row in table.rows()],
    )
