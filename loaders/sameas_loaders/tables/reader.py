"""Opening a table, from a file or from rows in memory."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.files import bare_stem, file_encoding
from sameas_loaders.tables.cells import cell_text
from sameas_loaders.tables.delimited import delimited_rows, find_dialect
from sameas_loaders.tables.layout import SAMPLE_ROWS, find_layout, first_row_as_header, is_total
from sameas_loaders.tables.table import RawRows, Row, Table, padded, used_width
from sameas_loaders.tables.workbooks import is_workbook, read_sheet

MAX_COLUMNS = 16_384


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
        table = _survey(bare_stem(path), path, found.rows, header)
        return replace(table, sheet=found.name, other_sheets=found.others)
    encoding = encoding or file_encoding(path)
    dialect = find_dialect(path, encoding, separator)
    table = _survey(bare_stem(path), path, partial(delimited_rows, path, encoding, dialect), header)
    return replace(table, separator=dialect.visible_separator)


def table_from_rows(name: str, rows: Iterable[Sequence[object]], header: Sequence[str] | bool | None = None) -> Table:
    """A table of rows in memory.

    `header` says whether the rows begin with one (None: find out), or gives the column names, which become row 0.
    """
    if header is not None and not isinstance(header, bool):
        cells = [[cell_text(value) for value in row] for row in (header, *rows)]
        return _survey(name, None, lambda: iter(cells), True, has_titles=False)
    cells = [[cell_text(value) for value in row] for row in rows]
    return _survey(name, None, lambda: iter(cells), header)


def _survey(name: str, path: Path | None, raw_rows: RawRows, has_header: bool | None, has_titles: bool = True) -> Table:
    width = filled_rows = 0
    head: list[tuple[int, list[str]]] = []
    repeats: dict[tuple[str, ...], int] = {}
    last = Row(0, ())
    for number, cells in enumerate(raw_rows()):
        used = used_width(cells)
        if not used:
            continue
        if used > MAX_COLUMNS:
            problem = f"it has over {MAX_COLUMNS:,} columns"
            raise InputError(path or name, problem, "Is the separator right?", f"row {number + 1}")
        width = max(width, used)
        filled_rows += 1
        content = tuple(cells[:used])
        last = Row(number, content)
        if len(head) < SAMPLE_ROWS:
            head.append((number, cells))
            repeats[content] = repeats.get(content, -1) + 1
        elif content in repeats:
            repeats[content] += 1

    sample = [Row(number, padded(cells, width)) for number, cells in head]
    layout = find_layout(sample, has_header) if has_titles else first_row_as_header(sample)
    row_count = filled_rows - sum(row.number < layout.first_data_row for row in sample)
    if layout.header is None:
        table = Table(name, path, None, None, width, row_count, layout.first_data_row, raw_rows)
    else:
        names = layout.header.cells
        row_count -= repeats[names[: used_width(list(names))]] if width > 1 else 0
        table = Table(name, path, names, layout.header.number, width, row_count, layout.first_data_row, raw_rows)
    return replace(table, total_row=last.number, row_count=row_count - 1) if is_total(last, table) else table
