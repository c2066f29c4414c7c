"""A sheet's links as columns beside the user's own."""

from collections.abc import Mapping, Sequence

from sameas.lists.results import added_header
from sameas.sheets.model import Sheet
from sameas.tables.output.writing import Content, Edits, link_columns
from sameas.tables.results import AnnotatedTable, CellLink
from sameas_loaders.tables import Table


def edits_of(
    table: Table,
    sheet: Sheet,
    links: Sequence[CellLink],
    filled: Mapping[tuple[int, int], str],
    added: Mapping[str, Mapping[int, str]],
) -> Edits:
    """As `match` or `table annotate` writes them, with the `filled` cells and, by header and row, the `added`."""
    rows: dict[int, dict[int, Content]] = {}
    if matching := sheet.matching:
        headers = added_header(matching.header)
        for link in links:
            if cells := matching.rows.get(link.entity or ""):
                contents: list[Content] = [*cells, round(link.score, 2)]
                rows[link.row] = {index: cell for index, cell in enumerate(contents, table.width) if cell != ""}
    else:
        summary = AnnotatedTable(
            name=sheet.name, kb=sheet.kb, subject=sheet.subject, columns=list(sheet.columns), relations=[], cells=[]
        )
        linked = link_columns(table, summary, links)
        headers, rows = list(linked.added_headers), {number: dict(own) for number, own in linked.rows}
    for (row, column), value in filled.items():
        rows.setdefault(row, {})[column] = value
    for column, values in enumerate(added.values(), table.width + len(headers)):
        for row, value in values.items():
            rows.setdefault(row, {})[column] = value
    return Edits([*headers, *added], sorted(rows.items()))
