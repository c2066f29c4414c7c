"""Results as rows for a spreadsheet."""

import csv
import re
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import IO

from sameas.errors import LimitError, UsageError
from sameas.util.spreadsheets import NOT_IN_XML, XLSX_ROWS, inert

FORMS = ("csv", "tsv", "xlsx", "parquet")
_UNWRITTEN = re.compile(r"\.(?:xls|xlsb|xlsm|ods|docx?|pdf|sqlite3?|db|gz|zip)")


def sheet_form(out: Path | None) -> str | None:
    """The one of FORMS that the name of --out asks for, if any."""
    suffix = out.suffix.lower() if out else ""
    if _UNWRITTEN.fullmatch(suffix):
        cure = "Give --out a name that ends in .csv, .xlsx or .parquet."
        raise UsageError(f"Results cannot be written as {suffix}. {cure}")
    if suffix == ".parquet":
        from sameas.util.parquet import arrow

        arrow()  # That it is missing should not come to light after the work.
    return suffix[1:] if suffix[1:] in FORMS else None


def write_rows(header: Sequence[str], rows: Iterable[Sequence[object]], form: str, file: IO[str]) -> None:
    """Text stays text, whatever it begins with."""
    if form == "xlsx":
        return _write_workbook(chain([header], rows), file)
    if form == "parquet":
        from sameas.util.parquet import write_parquet

        return write_parquet(header, rows, file.buffer)  # type: ignore[attr-defined]
    writer = csv.writer(file, delimiter="\t" if form == "tsv" else ",", lineterminator="\n")
    return writer.writerows([inert(c) if isinstance(c, str) else c for c in row] for row in chain([header], rows))


def _write_workbook(rows: Iterable[Sequence[object]], file: IO[str]) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("sameas")

    def as_text(text: str) -> object:
        cell = WriteOnlyCell(sheet, NOT_IN_XML.sub("", text))
        cell.data_type = "s"
        return cell

    for number, row in enumerate(rows):
        if number >= XLSX_ROWS:
            raise LimitError(f"xlsx holds {XLSX_ROWS:,} rows at most. Give --out a name that ends in .csv.")
        sheet.append([as_text(cell) if isinstance(cell, str) else cell for cell in row])
    book.save(file.buffer)  # type: ignore[attr-defined]
