"""What every table reader returns."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

RawRows = Callable[[], Iterator[list[str]]]
"""Starts a pass over every row of a file, blank ones included, with trimmed cells."""


class Row(NamedTuple):
    number: int
    """Counts from 0 in the user's file, as a spreadsheet would: a cell with line breaks is in one row."""
    cells: tuple[str, ...]


class Reason(StrEnum):
    """Why a row is not data."""

    TITLE = "above the table"
    HEADER = "of headers"
    REPEATED_HEADER = "repeating the header"
    TOTAL = "of totals"
    BLANK = "blank"


class Skipped(NamedTuple):
    reason: Reason
    rows: int
    first_numbers: tuple[int, ...]


@dataclass(frozen=True)
class Table:
    name: str
    path: Path | None
    header: tuple[str, ...] | None
    header_row: int | None
    width: int
    row_count: int
    """How many rows `rows()` yields."""
    first_data_row: int
    raw_rows: RawRows = field(repr=False, compare=False)
    separator: str | None = None
    sheet: str | None = None
    other_sheets: tuple[str, ...] = ()
    total_row: int | None = None
    header_lines: tuple[tuple[str, ...], ...] = ()
    """The header's one or two rows, as the file has them."""
    skipped: tuple[Skipped, ...] = ()
    """With `row_count`, this accounts for every row of the file."""

    @property
    def where(self) -> str:
        """How messages name the table."""
        return f"{self.path or self.name}" + (f", sheet {self.sheet}" if self.other_sheets else "")

    def rows(self) -> Iterator[Row]:
        """The data, without titles, headers, totals and blank rows. Each call starts again from the top."""
        return (row for row in self.all_rows() if self.reason_to_skip(row) is None)

    def all_rows(self) -> Iterator[Row]:
        """Every row of the file, for writing a copy of it."""
        for number, cells in enumerate(self.raw_rows()):
            yield Row(number, padded(cells, self.width))

    def reason_to_skip(self, row: Row) -> Reason | None:
        if not any(row.cells):
            return Reason.BLANK
        if row.number < self.first_data_row:
            return Reason.HEADER if row.cells in self.header_lines else Reason.TITLE
        if self.width > 1 and row.cells in self.header_lines:
            return Reason.REPEATED_HEADER  # Exports that were printed in pages or pasted together have these.
        return Reason.TOTAL if row.number == self.total_row else None


def padded(cells: list[str], width: int) -> tuple[str, ...]:
    return tuple(cells[:width]) + ("",) * (width - len(cells))


def used_width(cells: Sequence[str]) -> int:
    """The width of a row without its empty cells at the end."""
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return width
