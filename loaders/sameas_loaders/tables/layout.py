"""Where a table starts and ends in its file, and whether its first row names the columns."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from sameas_loaders.tables.table import Row, Table
from sameas_loaders.tables.values import parse_date, parse_number

SAMPLE_ROWS = 200
_MAX_TITLE_ROWS = 20
_YEAR = re.compile(r"(1[5-9]|20)\d\d")
_TOTAL = re.compile(r"(grand )?(totaa?l[es]?|sum|summe|suma|gesamt|итого|合计|合計)( general)?:?", re.IGNORECASE)
_ADDRESS = re.compile(r"https?://\S+|\S+@\S+\.\w+")


@dataclass(frozen=True)
class Layout:
    header: Row | None
    first_data_row: int


def find_layout(sample: Sequence[Row], has_header: bool | None) -> Layout:
    """`sample` is the first rows that are not blank. `has_header` is the user's word, if they gave it."""
    if not sample:
        return Layout(None, 0)
    start = _count_title_rows(sample)
    first, below = sample[start], sample[start + 1 :]
    if has_header is None:
        has_header = _looks_like_header(first, below)
    if has_header:
        return Layout(first, first.number + 1)
    # With no header to mark the start, a sparse first row is data unless a blank row sets it apart.
    set_apart = start > 0 and first.number > sample[start - 1].number + 1
    return Layout(None, first.number if set_apart else 0)


def first_row_as_header(sample: Sequence[Row]) -> Layout:
    return Layout(sample[0] if sample and sample[0].number == 0 else None, 1)


def is_total(last: Row, table: Table) -> bool:
    """A word for it is not enough, since there is a firm called Total. A number must be the sum of its column too."""
    texts = [cell for cell in last.cells if cell and parse_number(cell) is None]
    if table.row_count < 3 or len(texts) != 1 or not _TOTAL.fullmatch(texts[0]):
        return False
    sums = [0.0] * len(last.cells)
    for row in table.rows():
        for index, cell in enumerate(row.cells[: len(sums)] if row.number != last.number else ()):
            sums[index] += parse_number(cell) or 0
    stated = zip(map(parse_number, last.cells), sums, strict=True)
    return any(number and math.isclose(number, total, rel_tol=1e-3) for number, total in stated)


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _count_title_rows(sample: Sequence[Row]) -> int:
    fullest = max(map(_filled, sample))
    head = sample[: _MAX_TITLE_ROWS + 1]
    if fullest == 1:
        sentence = len(" ".join(head[0].cells).split()) > 2
        return int(sentence and len(head) > 2 and head[1].number > head[0].number + 1)
    for index, row in enumerate(head):
        following = sample[index + 1] if index + 1 < len(sample) else None
        if following is None or not _is_title(row, following, fullest):
            return index if _filled(row) > fullest / 2 else 0
    return 0


def _is_title(row: Row, following: Row, fullest: int) -> bool:
    filled = _filled(row)
    first_text = next(cell for cell in row.cells if cell)
    if filled == 1:
        # An unnamed index column leaves a two-column header with only its second cell.
        return fullest > 2 or bool(row.cells[0]) or following.number > row.number + 1
    if first_text.startswith("# ") or (first_text.endswith(":") and filled == 2):
        return filled < fullest
    return filled <= fullest / 3 or (filled < _filled(following) and following.number > row.number + 1 and filled == 2)


def _looks_like_header(first: Row, below: Sequence[Row]) -> bool:
    """Each column votes. With no evidence either way there is a header, as in most files."""
    others = [row for row in below if row.cells != first.cells]
    votes = [
        _vote(cell, [row.cells[column] for row in others if row.cells[column]])
        for column, cell in enumerate(first.cells)
        if cell
    ]
    return sum(votes) >= 0


def _vote(cell: str, column: list[str]) -> float:
    """Positive if the cell stands out from the column below it, negative if it is one of its values."""
    kind = _kind(cell)
    if not column:
        return 0 if kind in ("text", "code") else -1
    usual, count = Counter(map(_kind, column)).most_common(1)[0]
    if kind == "text":
        if usual != "text" and count >= 0.8 * len(column):
            return 2
        return -1 if cell in column else 0.1
    if kind == "year" and usual == "number":
        return 0.1 if sum(_kind(value) == "year" for value in column) == 0 else -1
    if kind == "code":
        return -1 if _shape(cell) in map(_shape, column) else 0.5
    return -1 if kind == usual or {kind, usual} == {"number", "year"} else -0.5


def _kind(cell: str) -> str:
    if _YEAR.fullmatch(cell):
        return "year"
    if parse_number(cell) is not None:
        return "number"
    if _ADDRESS.fullmatch(cell):
        return "address"
    if not any(map(str.isdigit, cell)):
        return "text"
    if parse_date(cell) is not None:
        return "date"
    return "code" if " " not in cell or cell[0].isdigit() else "text"


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]", "a", cell))
