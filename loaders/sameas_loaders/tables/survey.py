"""One pass over a table's rows, which finds its shape and accounts for each of them."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

from sameas_loaders.errors import InputError
from sameas_loaders.messages import note, some, warn
from sameas_loaders.tables.layout import SAMPLE_ROWS, find_layout, first_row_as_header, is_total
from sameas_loaders.tables.table import Reason, Row, Skipped, Table, padded, used_width

MAX_COLUMNS = 16_384
_NAMED_ROWS = 5


@dataclass(slots=True)
class _Tally:
    """How many rows are of one sort, and the first few of them."""

    rows: int = 0
    first: list[int] = field(default_factory=list)

    def add(self, number: int) -> None:
        self.rows += 1
        if self.rows <= _NAMED_ROWS:
            self.first.append(number)


def surveyed(table: Table, has_header: bool | None, has_titles: bool = True) -> Table:
    """`table` with its header, its size and its skipped rows, all of which are found from its raw rows."""
    head: list[tuple[int, list[str]]] = []
    recurring: dict[tuple[str, ...], _Tally] = defaultdict(_Tally)
    by_width: dict[int, _Tally] = defaultdict(_Tally)
    last = Row(0, ())
    for number, cells in enumerate(table.raw_rows()):
        used = used_width(cells)
        by_width[used].add(number)
        if used > MAX_COLUMNS:
            problem = f"it has over {MAX_COLUMNS:,} columns"
            raise InputError(table.where, problem, "Is the separator right?", f"row {number + 1}")
        if used:
            last = Row(number, tuple(cells[:used]))
            if len(head) < SAMPLE_ROWS:
                head.append((number, cells))
                recurring.setdefault(last.cells, _Tally())
            elif last.cells in recurring:
                recurring[last.cells].add(number)

    width = max(by_width, default=0)
    sample = [Row(number, padded(cells, width)) for number, cells in head]
    layout = find_layout(sample, has_header) if has_titles else first_row_as_header(sample)
    table = replace(
        table,
        header=layout.names,
        header_row=layout.header[-1].number if layout.header else None,
        header_lines=tuple(row.cells for row in layout.header),
        width=width,
        first_data_row=layout.first_data_row,
    )
    tallies = _skipped_in(sample, table, recurring) | {Reason.BLANK: by_width[0]}
    data_rows = sum(tally.rows for tally in by_width.values()) - sum(tally.rows for tally in tallies.values())
    table = replace(table, row_count=data_rows)
    if table.reason_to_skip(Row(last.number, padded(list(last.cells), width))) is None and is_total(last, table):
        table = replace(table, total_row=last.number, row_count=data_rows - 1)
        tallies[Reason.TOTAL] = _Tally(1, [last.number])
    skipped = (Skipped(reason, tally.rows, tuple(tally.first)) for reason, tally in tallies.items() if tally.rows)
    table = replace(table, skipped=tuple(skipped))
    _mention_skipped(table, sample)
    if table.header_row is not None:
        _mention_long_rows(table, len(dict(head)[table.header_row]), by_width)
    return table


def _skipped_in(sample: list[Row], table: Table, recurring: dict[tuple[str, ...], _Tally]) -> dict[Reason, _Tally]:
    """The sample's rows that are not data, and the repeats of the header further down."""
    tallies = {reason: _Tally() for reason in Reason}
    for row in sample:
        if reason := table.reason_to_skip(row):
            tallies[reason].add(row.number)
    repeats = tallies[Reason.REPEATED_HEADER]
    for line in set(table.header_lines) if table.width > 1 else ():
        later = recurring[line[: used_width(line)]]
        repeats.rows += later.rows
        repeats.first = sorted(repeats.first + later.first)[:_NAMED_ROWS]
    return tallies


def _mention_skipped(table: Table, sample: list[Row]) -> None:
    if len(table.header_lines) < 2 and all(each.reason in (Reason.HEADER, Reason.BLANK) for each in table.skipped):
        return
    parts = ", ".join(f"{each.rows:,} {each.reason} ({_rows(each.first_numbers, each.rows)})" for each in table.skipped)
    total = table.row_count + sum(each.rows for each in table.skipped)
    account = f"{table.where} has {total:,} rows: {table.row_count:,} of data, {parts}."
    # A line of one cell is plainly a title. One of several might have been data.
    if any(table.reason_to_skip(row) is Reason.TITLE and sum(map(bool, row.cells)) > 1 for row in sample):
        warn(f"{account} If the rows above the table are data, move the header to the top.")
    else:
        note(account)


def _mention_long_rows(table: Table, header_cells: int, by_width: dict[int, _Tally]) -> None:
    longer = [tally for width, tally in by_width.items() if width > header_cells]
    if numbers := sorted(number for tally in longer for number in tally.first if number >= table.first_data_row):
        above = sum(number < table.first_data_row for tally in longer for number in tally.first)
        warn(
            f"{table.where}, {_rows(tuple(numbers), sum(tally.rows for tally in longer) - above)}: more cells than "
            f"the header's {header_cells}. The rest are read as columns without a name. If a cell holds the "
            "separator, put it in quotes."
        )


def _rows(numbers: tuple[int, ...], total: int) -> str:
    return f"{'row' if total == 1 else 'rows'} {some((number + 1 for number in numbers), total)}"
