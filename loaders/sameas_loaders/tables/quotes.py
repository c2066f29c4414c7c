"""Quotes in delimited text that are not meant as quotes."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator

_LOOK_AHEAD_LINES = 1_000


class Lines:
    """Lines for the CSV parser, with each ditto mark quoted: two of them would swallow the rows between."""

    def __init__(self, lines: Iterable[str], separator: str) -> None:
        self._lines, self._separator = iter(lines), separator
        self._ahead: deque[str] = deque()
        self._width, self._begins_row = 0, True
        mark = re.escape(separator)
        # A whole quoted cell, which is passed over, or a quote that stands alone in its cell.
        self._lone = re.compile(rf'(?<![^{mark}]) *(?:(" *)|"(?:[^"]|"")*" *)(?=[{mark}\r\n]|\Z)')
        self._may_have_one = re.compile(rf'(?<![^{mark}]) *" *(?:[{mark}\r\n]|\Z)').search

    def end_row(self, width: int) -> None:
        self._width, self._begins_row = width or self._width, True

    def __iter__(self) -> Iterator[str]:
        while (line := self._ahead.popleft() if self._ahead else next(self._lines, None)) is not None:
            if self._begins_row and '"' in line and self._may_have_one(line):
                line = self._mended(line)
            self._begins_row = False
            yield line

    def _mended(self, line: str) -> str:
        """Only a line that is no row as it stands, and is one with its marks taken as text."""
        if self._is_row(line) or not self._is_row(quoted := self._quoted(line)):
            return line
        if line.count('"') % 2 == 0:
            return quoted
        # A cell may also begin with a line break. Then the next line with a quote closes it, and is no row.
        following = self._next_with_quote()
        return quoted if following is None or self._is_row(following) or self._is_row(self._quoted(following)) else line

    def _quoted(self, line: str) -> str:
        return self._lone.sub(lambda cell: '""""' if cell[1] else cell[0], line)

    def _is_row(self, line: str) -> bool:
        try:
            cells = next(csv.reader([line], delimiter=self._separator, skipinitialspace=True, strict=True))
        except csv.Error:
            return False
        return len(cells) == self._width and line.count('"') % 2 == 0

    def _next_with_quote(self) -> str | None:
        found = next((line for line in self._ahead if '"' in line), None)
        while found is None and len(self._ahead) < _LOOK_AHEAD_LINES and (line := next(self._lines, None)):
            self._ahead.append(line)
            found = line if '"' in line else None
        return found


def holds_rows(cells: list[str], separator: str) -> bool:
    """Whether a row's lines would each be a row of its width, if its quotes were text."""
    text = separator.join(cells)
    if len(cells) < 2 or ("\n" not in text and "\r" not in text):
        return False
    if text.count(separator) < len(cells):  # No cell has swallowed a separator, so it is only a text of two lines.
        return False
    widths = [line.count(separator) for line in text.splitlines() if line]
    # Prose has a space after its commas.
    return len(widths) > 1 and len(set(widths)) == 1 and widths[0] > 0 and text.count(f"{separator} ") < widths[0]
