"""People's decisions about cells.

A decision is tied to the cell's column, its text and the other names in its row (or the numbers, if there are no
names), not to the row's number. So it outlives sorting and new rows, and rows that are alike in these share it.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from sameas.graph import Graph
from sameas.kb import links
from sameas.kb.links import Decision
from sameas.kb.model import Kb
from sameas.kb.precedents import TABLES
from sameas.tables.columns import Column
from sameas.util.progress import warn
from sameas_loaders.messages import some
from sameas_loaders.tables import Table

_Stored = tuple[str, str]
"""A decision's scope and place."""


def scope_of(table_key: str) -> str:
    return TABLES + table_key


def place_of(columns: Sequence[Column], texts: Sequence[str], index: int) -> str:
    beside = [texts[column.index] for column in columns if column.may_hold_names and column.index != index]
    others = beside or [text for other, text in enumerate(texts) if other != index]
    return json.dumps([columns[index].header or index, texts[index], others], ensure_ascii=False)


def decisions_in(graph: Graph, kb: Kb, table: Table, key: str, columns: Sequence[Column]) -> dict[str, Decision]:
    """The table's decisions, by the places that their cells have now."""
    # A workbook's table has its sheet in its key only while there are several.
    other_keys = [key.removesuffix(f"#{table.sheet}") if table.other_sheets else f"{key}#{table.sheet}"]
    scopes = [scope_of(each) for each in [*(other_keys if table.sheet else ()), key]]
    found = links.decisions(graph, kb, scopes)
    stored = {(scope, place): decision for scope in scopes for place, decision in found.get(scope, {}).items()}
    places = _places_now(stored, columns, (row.cells for row in table.rows())) if stored else {}
    if waiting := [
        repr(json.loads(place)[1]) for place in found.get(scopes[-1], ()) if (scopes[-1], place) not in places
    ]:
        warn(
            f"{table.name}: setting aside the correction of {some(waiting)}, since no one row has that cell with the "
            "same names beside it. It holds again when the row is back."
        )
    return {places[each]: decision for each, decision in stored.items() if each in places}


def _places_now(
    stored: Iterable[_Stored], columns: Sequence[Column], rows: Iterable[Sequence[str]]
) -> dict[_Stored, str]:
    """Columns may be renamed, moved and added, and the case of letters may change."""
    wanted = defaultdict(list)
    for scope, place in stored:
        header, text, beside = json.loads(place)
        named = {column.index for column in columns if _is_called(column, header)}
        wanted[text.casefold()].append(((scope, place), named, {other.casefold() for other in beside if other}))
    fitting: Mapping[_Stored, set[str]] = defaultdict(set)
    for cells in rows:
        plain = [cell.casefold() for cell in cells]
        for index, text in enumerate(plain):
            for each, named, beside in wanted.get(text, ()):
                now = place_of(columns, cells, index)
                # A cell that had nothing beside it must not be known by that in a row that has something.
                fits = beside.issubset(plain[:index] + plain[index + 1 :]) and (beside or not any(json.loads(now)[2]))
                if now == each[1] or (fits and (index in named or not named)):
                    fitting[each].add(now)
    return {
        each: each[1] if each[1] in places else min(places)
        for each, places in fitting.items()
        if each[1] in places or len(places) == 1
    }


def _is_called(column: Column, header: str | int) -> bool:
    return isinstance(header, str) and (column.header or "").casefold() == header.casefold()
