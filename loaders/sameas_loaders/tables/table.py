"""What every table reader returns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

RawRows = Callable[[], Iterator[list[str]]]
"""Starts a pass over every row of a file, blank ones included, with trimmed cells."""


class Row(NamedTuple):
    number: int
    """Counts from 0 in the user's file, as a spreadsheet would: a cell with line breaks is in one row."""
    cells: tuple[str, ...]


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

    def rows(self) -> Iterator[Row]:
        """The data, without titles, headers, totals and blank rows. Each call starts again from the top."""
        return (row for row in self.all_rows() if self._is_data(row))

    def all_rows(self) -> Iterator[Row]:
        """Every row of the file, for writing a copy of it."""
        for number, cells in enumerate(self.raw_rows()):
            yield Row(number, padded(cells, self.width))

    def _is_data(self, row: Row) -> bool:
        # Exports that were printed in pages or pasted together repeat their header.
        repeats_header = self.width > 1 and row.cells == self.header
        is_apart = row.number < self.first_data_row or row.number == self.total_row
        return any(row.cells) and not (is_apart or repeats_header)


def padded(cells: list[str], width: int) -> tuple[str, ...]:
    return tuple(cells[:width]) + ("",) * (width - len(cells))


def used_width(cells: list[str]) -> int:
    """The width of a row without its empty cells at the end."""
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return width
