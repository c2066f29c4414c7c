"""Where a table starts and ends in its file, and whether its first row names the columns."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from sameas_loaders.tables.table import Row, Table
from sameas_loaders.tables.values import parse_date, parse_number, serial_date

SAMPLE_ROWS = 200
_MAX_TITLE_ROWS = 20
_YEAR = re.compile(r"(1[5-9]|20)\d\d")
_TOTAL = re.compile(r"(grand )?(totaa?l[es]?|sum|summe|suma|gesamt|итого|合计|合計)( general)?:?", re.IGNORECASE)
_NO_VALUE = re.compile(r"\W*|#?n/?a|n\.a\.|nan|none|null|unknown|tb[ad]", re.IGNORECASE)
# Where its values cannot tell a header from data, these words do.
_USUAL_HEADER = re.compile(
    r"(?:\w+[ _])?(?:id|code|name|label|title|type|category|description|date|year|city|town|region|state|country|land"
    r"|address|street|zip|postcode|e-?mail|phone|company|product|amount|price|total|count|population|first|last)",
    re.IGNORECASE,
)
_ADDRESS = re.compile(r"https?://\S+|\S+@\S+\.\w+")


@dataclass(frozen=True)
class Layout:
    header: tuple[Row, ...]
    """No row, one, or a row of group headings and the one below it."""
    first_data_row: int

    @property
    def names(self) -> tuple[str, ...] | None:
        if len(self.header) < 2:
            return self.header[0].cells if self.header else None
        upper, lower = (row.cells for row in self.header)
        names, group = [], ""
        for above, name in zip(upper, lower, strict=True):
            group = above or group
            needs_group = name and (lower.count(name) > 1 or _kind(name) != "text") and group != name
            names.append(f"{group} {name}".strip() if needs_group else name or above)
        return tuple(names)


def find_layout(sample: Sequence[Row], has_header: bool | None) -> Layout:
    """`sample` is the first rows that are not blank. `has_header` is the user's word, if they gave it."""
    if not sample:
        return Layout((), 0)
    start = _find_start(sample)
    first, below = sample[start], sample[start + 1 :]
    if has_header is not False:
        for top in (start, start - 1):
            if top >= 0 and _heads_groups(sample[top:]):
                return Layout((sample[top], sample[top + 1]), sample[top + 1].number + 1)
    if has_header is None:
        has_header = _looks_like_header(first, below)
    if has_header:
        return Layout((first,), first.number + 1)
    # With no header to mark the start, a sparse first row is data unless a blank row sets it apart.
    set_apart = start > 0 and first.number > sample[start - 1].number + 1
    return Layout((), first.number if set_apart else 0)


def first_row_as_header(sample: Sequence[Row]) -> Layout:
    return Layout((sample[0],) if sample and sample[0].number == 0 else (), 1)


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


def _find_start(sample: Sequence[Row]) -> int:
    """How many rows are titles. Beside a row with stray separators all others look sparse, so such are set aside."""
    for fullest in sorted(set(map(_filled, sample)), reverse=True):
        rows = [row for row in sample if _filled(row) <= fullest]
        if len(sample) - len(rows) > max(1, len(sample) / 2):
            break
        start = _count_title_rows(rows, fullest)
        if start == 0:
            return 0
        if start is not None and _begins_table(rows[:start], rows[start], rows[start + 1 :]):
            return sample.index(rows[start]) if sample[:start] == rows[:start] else 0
    return 0


def _count_title_rows(sample: Sequence[Row], fullest: int) -> int | None:
    """None if no row at the top is nearly as full as the fullest."""
    head = sample[: _MAX_TITLE_ROWS + 1]
    if fullest == 1:
        sentence = len(" ".join(head[0].cells).split()) > 2
        return int(sentence and len(head) > 2 and head[1].number > head[0].number + 1)
    for index, row in enumerate(head):
        following = sample[index + 1] if index + 1 < len(sample) else None
        if following is None or not _is_title(row, following, fullest):
            return index if _filled(row) > fullest / 2 or _heads_groups(sample[index:]) else None
    return None


def _begins_table(titles: Sequence[Row], first: Row, below: Sequence[Row]) -> bool:
    """It does not if the table goes on below it as it was above it."""
    if first.number > titles[-1].number + 1 or _usual_headers(first) > max(1, *map(_usual_headers, titles)):
        return True
    widest = max(1 if _is_remark(row) else _filled(row) for row in titles)
    if widest == len(titles) == 1:
        return True
    is_wider_below = bool(below) and median(map(_filled, below)) > widest
    return is_wider_below and (widest == 1 or _looks_like_header(first, below))


def _usual_headers(row: Row) -> int:
    return sum(bool(_USUAL_HEADER.fullmatch(cell)) for cell in row.cells)


def _is_remark(row: Row) -> bool:
    first_text = next(cell for cell in row.cells if cell)
    return first_text.startswith("# ") or (first_text.endswith(":") and _filled(row) == 2)


def _is_title(row: Row, following: Row, fullest: int) -> bool:
    filled = _filled(row)
    if filled == 1:
        # An unnamed index column leaves a two-column header with only its second cell.
        return fullest > 2 or bool(row.cells[0]) or following.number > row.number + 1
    if _is_remark(row):
        return filled < fullest
    return filled <= fullest / 3 or (filled < _filled(following) and following.number > row.number + 1 and filled == 2)


def _heads_groups(rows: Sequence[Row]) -> bool:
    """Whether the first row names groups of columns, and the second the columns themselves."""
    if len(rows) < 3 or rows[1].number > rows[0].number + 1 or _is_remark(rows[0]):
        return False
    upper, lower, below = rows[0].cells, rows[1].cells, rows[2:]
    columns = {index: [row.cells[index] for row in below if row.cells[index]] for index in range(len(upper))}
    begin = next(index for index, cell in enumerate(upper) if cell)
    spanned = [i for i in range(begin + 1, len(upper)) if lower[i] and columns[i] and upper[i] in ("", upper[i - 1])]
    if not spanned or len(set(upper) - {""}) < 2 or any(_kind(cell) not in ("text", "year") for cell in upper if cell):
        return False
    if _counts_years(rows[1], below):
        return True
    named = [(cell, columns[index]) for index, cell in enumerate(lower) if cell]
    if any(_kind(cell) != "text" or _NO_VALUE.fullmatch(cell) or cell in column for cell, column in named):
        return False
    standing_out = sum(_vote(cell, column) > 1 for cell, column in named) if len(below) > 1 else 0
    is_merged_down = any(above and above == cell for above, cell in zip(upper, lower, strict=True))
    # One word among numbers is not enough: a header may leave a column unnamed, and a first row may say "pending".
    return (
        standing_out > 1 or is_merged_down or _usual_headers(rows[1]) + standing_out > max(1, _usual_headers(rows[0]))
    )


def _counts_years(row: Row, below: Sequence[Row]) -> bool:
    """`2019, 2020, 2021` names columns, even if some of the figures below could be years too."""
    places = [index for index, cell in enumerate(row.cells) if _YEAR.fullmatch(cell)]

    def are_in_step(cells: tuple[str, ...]) -> bool:
        if not all(_YEAR.fullmatch(cells[index]) for index in places):
            return False
        steps = [int(cells[later]) - int(cells[earlier]) for earlier, later in pairwise(places)]
        return all(0 < step <= 10 for step in steps) or all(-10 <= step < 0 for step in steps)

    if len(places) < 2 or not are_in_step(row.cells):
        return False
    all_years = sum(all(_YEAR.fullmatch(each.cells[i]) for i in places if each.cells[i]) for each in below)
    is_telling = len(places) > 2 or _usual_headers(row) > 0
    return all_years <= len(below) / 2 or (is_telling and not any(are_in_step(each.cells) for each in below))


def _looks_like_header(first: Row, below: Sequence[Row]) -> bool:
    """Each column votes. With no evidence either way there is a header, as in most files."""
    others = [row for row in below if row.cells != first.cells]
    if others and _counts_years(first, others):
        return True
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
    kinds = Counter(map(_kind, column))
    usual, count = kinds.most_common(1)[0]
    if kind == "text":
        if usual != "text" and max(count, kinds["number"] + kinds["year"]) >= 0.8 * len(column):
            return 2
        return -1 if cell in column else 0.1
    if kind == "year" and usual == "number":
        return 0.1 if kinds["year"] == 0 else -1
    if kind == "date" and usual == "number" and len(column) > 1 and not any(map(serial_date, column)):
        return 0.5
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
