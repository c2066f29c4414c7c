"""Rows as CSV, xlsx or Parquet."""

import csv
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import IO

from sameas.errors import LimitError
from sameas.util.spreadsheets import NOT_IN_XML, XLSX_ROWS, inert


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
