"""A document for each row of a table."""

from collections.abc import Iterator
from pathlib import Path

from sameas_loaders.documents.document import Document, checked_document
from sameas_loaders.errors import InputError
from sameas_loaders.messages import note, some, warn
from sameas_loaders.profiles import column_names
from sameas_loaders.tables import Table, read_table


def read_rows(
    path: Path, column: str, id_column: str | None = None, sheet: str | None = None, encoding: str | None = None
) -> Iterator[Document]:
    # A column that is named has a header, however much that looks like the texts below it.
    table = read_table(path, sheet=sheet, encoding=encoding, header=None if column.isdecimal() else True)
    return (document for _, document in table_documents(table, column, id_column)[1])


def table_documents(
    table: Table, column: str | int, id_column: str | None = None
) -> tuple[int, Iterator[tuple[int, Document]]]:
    """The column's place, and each row's number and document.

    The id is in `id_column`, else in the column `id`, else it is that number.
    """
    names = column_names(table)
    index = _place(table, names, column)
    return index, _documents(table, names, index, _id_place(table, names, id_column))


def _documents(table: Table, names: list[str], index: int, id_index: int | None) -> Iterator[tuple[int, Document]]:
    # Two columns or sheets of one file are different documents.
    sheet = [table.sheet or ""] if table.other_sheets else []
    source = "#".join([str(table.path.resolve()) if table.path else table.name, *sheet, names[index]])
    empty = []
    for number, cells in table.rows():
        if not cells[index]:
            empty.append(number + 1)
        name = str(number) if id_index is None else cells[id_index]
        yield number, checked_document(cells[index], name, None, source, f"row {number + 1}")
    if not table.row_count:
        warn(f"{table.where} has no rows, and so no documents.")
    if empty:
        note(f"{table.where}: {names[index]} is empty in {'rows' if empty[1:] else 'row'} {some(empty)}.")


def _place(table: Table, names: list[str], column: str | int) -> int:
    wanted = " ".join(str(column).split()).casefold()
    found = next((index for index, name in enumerate(names) if name.casefold() == wanted), None)
    if found is None and not (wanted.isdecimal() and int(wanted) < len(names)):
        cure = f"Give a number from 0, or one of: {some(names, shown=20)}."
        raise InputError(table.where, f"there is no column {column!r}", cure)
    return int(wanted) if found is None else found


def _id_place(table: Table, names: list[str], id_column: str | None) -> int | None:
    if (id_column or "").lower() == "none" or not (id_column or "id" in map(str.casefold, names)):
        return None
    index = _place(table, names, id_column or "id")
    rows: dict[str, int] = {}
    for number, cells in table.rows():
        key = cells[index]
        if not key or rows.setdefault(key, number) != number:
            problem = f"the id {key!r} is also in row {rows[key] + 1}" if key else "the id is empty"
            if id_column:
                raise InputError(table.where, problem, "Name another column, or use --id none.", f"row {number + 1}")
            warn(f"{table.where}, row {number + 1}: {problem}, so row numbers are the documents' ids.")
            return None
    return index
