"""Many texts, however a program holds them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sameas.errors import UsageError
from sameas.util.frames import index_at
from sameas_loaders.documents import Document, checked_document
from sameas_loaders.documents.rows import table_documents
from sameas_loaders.sources import is_named, open_source
from sameas_loaders.tables.typed.frames import frame_values, is_of
from sameas_loaders.tables.typed.text import value_text


def documents_of(texts: Any, column: str | int | None, id_column: str | None) -> tuple[list[Document], Any]:
    """The documents, and the user's index with a label for each."""
    if column is not None:
        return _of_table(texts, column, id_column)
    if is_named(texts) or hasattr(texts, "columns") or not hasattr(texts, "__iter__"):
        raise UsageError('Give a list of texts, or a table and its column of texts, as column="comment".')
    if isinstance(texts, Mapping):
        return [checked_document(_text(text, key), str(key)) for key, text in texts.items()], list(texts)
    listed = texts.to_pylist() if is_of(texts, "pyarrow", "Array", "ChunkedArray") else texts
    documents = [checked_document(_text(text, place)) for place, text in enumerate(listed)]
    return documents, index_at(texts, range(len(documents)))


def _text(value: object, place: object) -> str:
    if not isinstance(value, str) and value_text(value):
        raise UsageError(f"Text {place!r} is of type {type(value).__name__}. Give strings, or name a table's column=.")
    return value if isinstance(value, str) else ""


def _of_table(source: Any, column: str | int, id_column: str | None) -> tuple[list[Document], Any]:
    table, data = open_source(source, header=True)
    index, numbered = table_documents(table, column, id_column)
    rows = dict(numbered)
    if data is None:
        return list(rows.values()), range(len(rows))
    # Offsets must count in the user's own string, of which the cell is a trimmed copy.
    cells: list[Any] = [row[index] for row in frame_values(data)]
    documents = [
        replace(each, text=checked_document(cells[number]).text) if isinstance(cells[number], str) else each
        for number, each in rows.items()
    ]
    return documents, index_at(data, [number - 1 for number in rows])
