"""A copy of the user's table with cells filled in or columns added, as CSV, xlsx or Parquet."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import IO, Any

from sameas.errors import LimitError
from sameas.tables.results import AnnotatedTable, CellLink, FilledTable
from sameas.util.parquet import write_parquet
from sameas.util.spreadsheets import NOT_IN_XML, XLSX_ROWS, inert
from sameas_loaders.profiles import column_names
from sameas_loaders.tables import Table
from sameas_loaders.tables.typed.formats import typed_format

XLSX_LINKS = 65_000  # Excel refuses a sheet with more.
EDITED_IN_PLACE_CELLS = 500_000
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,10})(?:\.\d{0,9}[1-9])?")  # Those that Excel shows as they were written.


@dataclass(frozen=True)
class Address:
    """An IRI, which xlsx makes a hyperlink if it is a web address."""

    iri: str


Content = str | float | Address


@dataclass(frozen=True)
class Edits:
    added_headers: Sequence[str]
    rows: Iterable[tuple[int, Mapping[int, Content]]]
    """In order, each changed row's number and its new contents by column."""


def link_columns(table: Table, annotated: AnnotatedTable, cells: Iterable[CellLink]) -> Edits:
    """Three columns at the right for each column of entities, so that the user's own keep their places."""
    linked = [column for column in annotated.columns if column.holds_entities]
    first = {column.index: table.width + 3 * order for order, column in enumerate(linked)}

    def contents(row: Iterable[CellLink]) -> dict[int, Content]:
        found: list[tuple[int, tuple[Content, ...]]] = [
            (first[c.column], (Address(c.entity), c.name or "", round(c.score, 2)))
            for c in row
            if c.entity and c.column in first
        ]
        return {start + offset: content for start, three in found for offset, content in enumerate(three)}

    rows = ((number, contents(row)) for number, row in groupby(cells, lambda cell: cell.row))
    return Edits(annotated._link_headers, rows)


def filled_cells(filled: FilledTable) -> Edits:
    by_row = groupby(filled.cells, lambda cell: cell.row)
    return Edits(filled.added, [(number, {cell.column: cell.value for cell in row}) for number, row in by_row])


def _changes(table: Table, edits: Edits) -> Iterator[tuple[int, Mapping[int, Content]]]:
    if table.header_row is not None:
        yield table.header_row, dict(enumerate(edits.added_headers, table.width))
    yield from edits.rows


def edited_rows(table: Table, edits: Edits) -> Iterator[list[Content]]:
    """Every row of the user's file, titles and blank ones too, so that row numbers stay."""
    changes = _changes(table, edits)
    change = next(changes, None)
    for row in table.all_rows():
        contents: list[Content] = [*row.cells, *[""] * len(edits.added_headers)]
        if change and change[0] == row.number:
            for index, content in change[1].items():
                contents[index] = content
            change = next(changes, None)
        yield contents


def write_csv(table: Table, edits: Edits, file: IO[str], separator: str | None = None) -> None:
    writer = csv.writer(file, delimiter=separator or table.separator or ",", lineterminator="\n")
    for contents in edited_rows(table, edits):
        writer.writerow(inert(content.iri if isinstance(content, Address) else str(content)) for content in contents)


def write_as_parquet(table: Table, edits: Edits, file: IO[bytes]) -> None:
    """The rows of data alone. Columns of a Parquet file that were not edited keep their types."""
    edited: set[int] = set()

    def noted() -> Iterator[tuple[int, Mapping[int, Content]]]:
        for number, contents in edits.rows:
            edited.update(contents)
            yield number, contents

    original = table.path if table.path and typed_format(table.path) == "parquet" else None
    both = zip(table.all_rows(), edited_rows(table, Edits(edits.added_headers, noted())), strict=True)
    wanted = (contents for row, contents in both if (row.number if original else not table.reason_to_skip(row)))
    rows = ([content.iri if isinstance(content, Address) else content for content in row] for row in wanted)
    write_parquet([*column_names(table), *edits.added_headers], rows, file, original, lambda i: i not in edited)


def write_xlsx(table: Table, edits: Edits, file: IO[bytes]) -> None:
    """An xlsx file of moderate size keeps its formats, formulas and other sheets."""
    import openpyxl
    from openpyxl.cell import MergedCell, WriteOnlyCell

    if table.row_count >= XLSX_ROWS:
        raise LimitError(f"xlsx holds {XLSX_ROWS:,} rows at most. Write {table.name} as CSV.")
    links = iter(range(XLSX_LINKS))
    is_moderate = table.row_count * table.width <= EDITED_IN_PLACE_CELLS
    if table.path and table.path.suffix.lower() == ".xlsx" and table.sheet and is_moderate:
        book = openpyxl.load_workbook(table.path)
        for number, contents in _changes(table, edits):
            for index, content in contents.items():
                if not isinstance(cell := book[table.sheet].cell(number + 1, index + 1), MergedCell):
                    _put(cell, content, links)
    else:
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", table.sheet or table.name)[:31])
        for row in edited_rows(table, edits):
            sheet.append([_put(WriteOnlyCell(sheet), content, links) if content != "" else None for content in row])
    book.save(file)


def _put(cell: Any, content: Content, links: Iterator[int]) -> Any:
    text = content.iri if isinstance(content, Address) else content
    if not isinstance(text, str):
        cell.value = text
    elif _PLAIN_NUMBER.fullmatch(text):
        cell.value = float(text)
    else:
        cell.value = NOT_IN_XML.sub("", text)
        cell.data_type = "s"  # Or openpyxl takes a leading = for a formula.
        if isinstance(content, Address) and text.startswith(("http://", "https://")) and next(links, None) is not None:
            cell.hyperlink, cell.style = text, "Hyperlink"
    return cell
