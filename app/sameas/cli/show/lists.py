"""A table with each row's match."""

from collections.abc import Sequence
from pathlib import Path

from sameas.cli.output import console, counted, one_line, table
from sameas.cli.show.tables import SHOWN_ROWS, show_candidates, write_copy
from sameas.lists.results import SURE, MatchedTable
from sameas.tables.output.writing import Content, Edits
from sameas.tables.results import CellLink
from sameas.util.progress import note
from sameas_loaders.sources import short_name
from sameas_loaders.tables import Table

SHOWN_COLUMNS = 3


def write_match(source: Table, matched: MatchedTable, out: Path, inputs: Sequence[Path], as_xlsx: bool) -> None:
    def contents(cells: Sequence[str], score: float) -> dict[int, Content]:
        added: list[Content] = [*cells, round(score, 2)]
        return {index: cell for index, cell in enumerate(added, source.width) if cell != ""}

    rows = ((row.row, contents(row.match, row.score)) for row in matched.rows if row.match)
    write_copy(source, Edits(matched._added_header, rows), out, inputs, as_xlsx)


def show_match(matched: MatchedTable, links: Sequence[CellLink]) -> None:
    out, shown, column = console(), matched.rows[:SHOWN_ROWS], matched.header.index(matched.column)
    headers = matched.match_header
    theirs = sorted(sorted(range(len(headers)), key=lambda index: headers[index] != matched.on)[:SHOWN_COLUMNS])
    rows = (
        [row.row, row.cells[column], *([*(row.match[i] for i in theirs), f"{row.score:.2f}"] if row.match else [])]
        for row in shown
    )
    out.print(table(["Row", matched.column, *(headers[index] for index in theirs), "Score"], rows, ["Row", "Score"]))
    if len(matched.rows) > SHOWN_ROWS:
        out.print(f"… and {counted(len(matched.rows) - SHOWN_ROWS, 'more row')}. --out FILE.xlsx writes them all.")
    out.print()
    for link in links:
        if link.candidates and link.row <= shown[-1].row:
            show_candidates(link, out)


def summarise(matched: MatchedTable, reference: Path) -> None:
    beside = ", ".join(own if own == theirs else f"{own} against {theirs}" for own, theirs in matched.evidence)
    evidence = f", with the evidence of {beside}" if beside else ""
    note(one_line(f"Matched {matched.column} against {matched.on} of {short_name(reference)}{evidence}."))
    note(
        f"{counted(len(matched.rows), 'row')}: {matched.matched:,} matched, "
        f"{matched.doubtful:,} doubtful (scored under {SURE}), {matched.unmatched:,} unmatched."
    )
