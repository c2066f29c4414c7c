"""What routes answer with."""

import io
from collections.abc import Iterable, Sequence
from urllib.parse import quote

from fastapi import Response
from pydantic_core import to_json

from sameas.tables.output import writing
from sameas.util.row_files import write_rows
from sameas_loaders.tables import Table

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def as_json(value: object, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    """Of dataclasses, and anything made of them."""
    return Response(to_json(value, inf_nan_mode="null"), status, headers, "application/json")


def download(content: bytes, name: str, media_type: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(name, safe='')}"
    return Response(content, media_type=media_type, headers={"Content-Disposition": disposition})


def edited_copy(table: Table, edits: writing.Edits, name: str, format: str) -> Response:
    if format == "xlsx":
        writing.write_xlsx(table, edits, book := io.BytesIO())
        return download(book.getvalue(), f"{name}.xlsx", XLSX)
    writing.write_csv(table, edits, text := io.StringIO())
    return download(text.getvalue().encode("utf-8-sig"), f"{name}.csv", "text/csv")  # Excel needs the mark.


def rows_file(header: Sequence[str], rows: Iterable[Sequence[object]], name: str, format: str) -> Response:
    content = io.BytesIO()
    file = io.TextIOWrapper(content, encoding="utf-8-sig", errors="replace", newline="")
    write_rows(header, rows, format, file)
    if format != "xlsx":
        file.flush()
    return download(content.getvalue(), f"{name}.{format}", XLSX if format == "xlsx" else "text/csv")


def report_file(page: str, name: str) -> Response:
    return download(page.encode(errors="replace"), f"{name}-report.html", "text/html")
