"""Opening a table, from a file or from rows in memory."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from sameas_loaders.files import bare_stem, file_encoding
from sameas_loaders.messages import note, some, warn
from sameas_loaders.tables.cells import cell_text
from sameas_loaders.tables.delimited import delimited_rows, find_dialect
from sameas_loaders.tables.survey import surveyed
from sameas_loaders.tables.table import RawRows, Table
from sameas_loaders.tables.workbooks import Sheet, is_workbook, read_sheet, read_sheets


def read_table(
    path: Path | str,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
) -> Table:
    """The table in a CSV, TSV or workbook file. What is not given is found from the content.

    The file is read through once here, so that a fault on its last line stops the work before it begins.
    """
    path = Path(path)
    if is_workbook(path):
        found = read_sheet(path, sheet)
        if found.others and sheet is None:
            note(f"{path}: reading the sheet {found.name}. --sheet chooses another: {some(found.others, shown=20)}.")
        return _sheet_table(path, found, header)
    encoding = encoding or file_encoding(path)
    dialect = find_dialect(path, encoding, separator)
    rows = partial(delimited_rows, path, encoding, dialect)
    table = surveyed(_unsurveyed(bare_stem(path), path, partial(rows, warn)), header)
    return replace(table, raw_rows=rows, separator=dialect.visible_separator)


def read_tables(path: Path, *, encoding: str | None = None, header: bool | None = None) -> list[Table]:
    """Every visible sheet of a workbook that is not empty, or the one table of any other file."""
    if is_workbook(path):
        return [_sheet_table(path, sheet, header) for sheet in read_sheets(path)]
    return [read_table(path, encoding=encoding, header=header)]


def table_from_rows(name: str, rows: Iterable[Sequence[object]], header: Sequence[str] | bool | None = None) -> Table:
    """A table of rows in memory.

    `header` says whether the rows begin with one (None: find out), or gives the column names, which become row 0.
    """
    if header is not None and not isinstance(header, bool):
        cells = [[cell_text(value) for value in row] for row in (header, *rows)]
        return surveyed(_unsurveyed(name, None, lambda: iter(cells)), True, has_titles=False)
    cells = [[cell_text(value) for value in row] for row in rows]
    return surveyed(_unsurveyed(name, None, lambda: iter(cells)), header)


def _sheet_table(path: Path, sheet: Sheet, header: bool | None) -> Table:
    table = _unsurveyed(bare_stem(path), path, sheet.rows)
    return surveyed(replace(table, sheet=sheet.name, other_sheets=sheet.others), header)


def _unsurveyed(name: str, path: Path | None, raw_rows: RawRows) -> Table:
    return Table(name, path, header=None, header_row=None, width=0, row_count=0, first_data_row=0, raw_rows=raw_rows)
