"""Opening a table, from a file or from rows in memory."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.files import bare_stem, file_encoding
from sameas_loaders.messages import note, some, warn
from sameas_loaders.tables.cells import cell_text
from sameas_loaders.tables.delimited import delimited_rows, find_dialect
from sameas_loaders.tables.survey import surveyed
from sameas_loaders.tables.table import RawRows, Table
from sameas_loaders.tables.typed import sqlite
from sameas_loaders.tables.typed.formats import typed_format
from sameas_loaders.tables.typed.frames import frame_values
from sameas_loaders.tables.typed.parquet import parquet_values
from sameas_loaders.tables.typed.snapshots import snapshot_rows
from sameas_loaders.tables.typed.text import text_rows
from sameas_loaders.tables.workbooks import Sheet, is_workbook, read_sheet, read_sheets


def read_table(
    path: Path | str,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
) -> Table:
    """The table in a CSV, TSV, workbook, Parquet or SQLite file. What is not given is found from the content.

    The file is read through once here, so that a fault on its last line stops the work before it begins.
    """
    path = path if isinstance(path, Path) else Path(path)
    if (kind := typed_format(path)) == "sqlite":
        names = _tables_of(path)
        name = sqlite.chosen_table(path, names, 1 if sheet is None else sheet)
        if names[1:] and sheet is None:
            note(f"{path}: reading the table {name}. {path.name}#NAME chooses another: {some(names[1:], shown=20)}.")
        return _database_table(path, name, names)
    if kind:
        raw_rows = partial(snapshot_rows, path) if kind == "snapshot" else lambda: text_rows(parquet_values(path))
        return _headed(_unsurveyed(bare_stem(path), path, raw_rows))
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
    """Every visible sheet of a workbook that is not empty, every table of a database, or the one of any other file."""
    if typed_format(path) == "sqlite":
        names = _tables_of(path)
        return [_database_table(path, name, names) for name in names]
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


def table_from_frame(name: str, data: object) -> Table:
    """A table of what `frames.held` gives. Its header is row 0."""
    return _headed(_unsurveyed(name, None, partial(iter, list(text_rows(frame_values(data))))))


def _headed(table: Table) -> Table:
    """Where the format names the columns, there is no header to guess at."""
    return surveyed(table, True, has_titles=False)


def _tables_of(path: Path) -> list[str]:
    if not (names := sqlite.table_names(path)):
        raise InputError(path, "the database has no table", "Check that this is the right file.")
    return names


def _database_table(path: Path, name: str, names: Sequence[str]) -> Table:
    table = _unsurveyed(bare_stem(path), path, lambda: text_rows(sqlite.table_values(path, name)))
    return _headed(replace(table, sheet=name, other_sheets=tuple(other for other in names if other != name)))


def _sheet_table(path: Path, sheet: Sheet, header: bool | None) -> Table:
    table = _unsurveyed(bare_stem(path), path, sheet.rows)
    return surveyed(replace(table, sheet=sheet.name, other_sheets=sheet.others), header)


def _unsurveyed(name: str, path: Path | None, raw_rows: RawRows) -> Table:
    return Table(name, path, header=None, header_row=None, width=0, row_count=0, first_data_row=0, raw_rows=raw_rows)
