"""Annotated tables in the graph."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from sameas.errors import NotFound
from sameas.graph import Graph, Row, Transaction
from sameas.kb import links
from sameas.kb.model import Entity, Kb
from sameas.reviewer.cases import method_of
from sameas.tables import corrections
from sameas.tables.annotation import Annotation
from sameas.tables.model import Evidence
from sameas.tables.results import AnnotatedTable, CellLink, ColumnRelation, StoredTable, TableColumn
from sameas.util.progress import progress
from sameas.util.stored_names import one_key

METHOD = "linkingpark"


def save(graph: Graph, key: str, annotation: Annotation) -> None:
    """Replace the table's annotations for this knowledge base, whole or not at all.

    The new columns are written apart from the table, as drafts, and change places with the old ones at the end.
    """
    kb, summary = annotation.kb, annotation.summary()
    about = {"key": key, "kb": summary.kb, "name": summary.name, "source": summary.source, "subject": summary.subject}

    def write(tx: Transaction, columns: Sequence[str], rows: Iterable[Evidence], is_last: bool) -> _Written:
        new: list[links.NewLink] = []
        if not columns:
            columns, new = _create_columns(tx, about, summary)
        links.write_links(tx, kb, [*new, *_create_cells(tx, annotation, columns, rows)])
        if not is_last:
            return _Written(columns, 0)
        moves = [(each, corrections.scope_of(key), place) for place, each in annotation.decisions.items()]
        links.move_decisions(tx, kb, moves)
        return _Written(columns, tx.run("tables/switch", about | {"columns": columns})[0]["unused"])

    written = _Written([], 0)
    with graph.lock(f"the table {key}"):
        if annotation.slices.count > 1:  # Or the drafts of runs that are killed would pile up.
            _sweep(graph, key)
        with progress(f"Storing {summary.name}", annotation.table.row_count) as advance:
            for number, rows in enumerate(annotation.slices, 1):
                is_last = number >= annotation.slices.count
                written = graph.transaction(partial(write, columns=written.columns, rows=rows, is_last=is_last))
                advance(len(rows))
        if written.unused:
            _sweep(graph, key)


class _Written(NamedTuple):
    columns: Sequence[str]
    """The element ids of the new ones."""
    unused: int
    """How many columns were replaced, or left by a run that was killed."""


def _create_columns(tx: Transaction, about: Row, summary: AnnotatedTable) -> tuple[list[str], list[links.NewLink]]:
    """With the links to their types, which are yet to be written."""
    described = {"columns": list(map(vars, summary.columns)), "relations": list(map(vars, summary.relations))}
    nodes: list[str] = tx.run("tables/create_columns", about | described)[0]["columns"]
    return nodes, [links.NewLink(nodes[c.index], c.type, c.type_score, METHOD) for c in summary.columns if c.type]


def _create_cells(
    tx: Transaction, annotation: Annotation, columns: Sequence[str], rows: Iterable[Evidence]
) -> Iterator[links.NewLink]:
    """Gives their links, which are yet to be written."""
    cells = [(link, row) for row in rows for link in annotation.links(row)]
    place = partial(corrections.place_of, annotation.columns)
    described = [
        (columns[c.column], c.row, c.text, c.confirmed, place(row.texts, c.column), c.review) for c, row in cells
    ]
    nodes = tx.run("tables/create_cells", {"cells": described})[0]["cells"]
    return _new_links(zip(nodes, (link for link, _ in cells), strict=True))


def _new_links(cells: Iterable[tuple[str, CellLink]]) -> Iterator[links.NewLink]:
    for node, cell in cells:
        if cell.entity:
            yield links.NewLink(
                node,
                cell.entity,
                cell.score,
                links.BY_A_PERSON if cell.confirmed else method_of(cell.review, METHOD),
                cell.confirmed,
            )


def _sweep(graph: Graph, key: str) -> None:
    graph.run("tables/sweep", {"key": key})


def stored(graph: Graph) -> list[StoredTable]:
    return [StoredTable(**row) for row in graph.read("tables/list")]


def find_key(graph: Graph, name: str) -> str:
    """The table with this key, or the only one with this name."""
    return one_key([row["key"] for row in graph.read("tables/find", {"name": name})], name, "table", "table")


def fetch(graph: Graph, kb: str, key: str) -> AnnotatedTable:
    row = graph.read("tables/fetch", {"key": key, "kb": kb})[0]
    if not row["columns"]:
        raise NotFound(f"The table {row['name']} has not been annotated with {kb}.")
    return AnnotatedTable(
        kb=kb,
        columns=[TableColumn(**column) for column in row.pop("columns")],
        relations=[ColumnRelation(**relation) for relation in row.pop("relations")],
        cells=[CellLink(**cell) for cell in row.pop("cells")],
        **row,
    )


def decide(graph: Graph, kb: Kb, key: str, column: int, entities: Mapping[int, Entity | None]) -> list[int]:
    """Link the cells in these rows as a person decided, and give the rows, among them those that are alike."""
    about, scope = {"key": key, "kb": kb.name, "column": column}, corrections.scope_of(key)

    def work(tx: Transaction) -> list[int]:
        chosen = {place: entities[row] for row, place in _places(tx, about, entities).items()}
        decisions = (
            links.Decision(e.iri if e else None, e.name if e else None, scope, place) for place, e in chosen.items()
        )
        links.replace_decisions(tx, kb, scope, chosen, decisions)
        cells = tx.run("tables/unlink_cells", about | {"places": list(chosen), "confirmed": True})[0]["cells"]
        linked = ((node, chosen[place]) for _, place, node in cells)
        links.write_links(tx, kb, [links.NewLink(n, e.iri, 1.0, links.BY_A_PERSON, True) for n, e in linked if e])
        return [row for row, _, _ in cells]

    return graph.transaction(work)


def forget(graph: Graph, kb: Kb, key: str, column: int, rows: Collection[int], earlier: Mapping[int, CellLink]) -> int:
    """Take back the decisions in these rows and say how many there were. The cells get their `earlier` links."""
    about = {"key": key, "kb": kb.name, "column": column}

    def work(tx: Transaction) -> int:
        places = list(set(_places(tx, about, rows).values()))
        if forgotten := links.replace_decisions(tx, kb, corrections.scope_of(key), places):
            cells = tx.run("tables/unlink_cells", about | {"places": places, "confirmed": False})[0]["cells"]
            links.write_links(tx, kb, _new_links((node, earlier[row]) for row, _, node in cells if row in earlier))
        return forgotten

    return graph.transaction(work)


def _places(tx: Transaction, about: Row, rows: Collection[int]) -> dict[int, str]:
    places = dict(tx.run("tables/cell_places", about | {"rows": list(rows)})[0]["places"])
    if missing := set(rows) - places.keys():
        raise NotFound(
            f"Row {min(missing)}, column {about['column']} is not a stored cell of a column of entities. Both count "
            "from 0."
        )
    return places


def decided(graph: Graph, kb: str, key: str) -> dict[tuple[int, int], tuple[str | None, str | None]]:
    """By row and column, the IRI and the name that a person chose."""
    cells = graph.read("tables/decided_cells", {"key": key, "kb": kb})[0]["cells"]
    return {(row, column): (iri, name) for row, column, iri, name in cells}


def remove(graph: Graph, key: str, keep_decisions: bool = False) -> None:
    with graph.lock(f"the table {key}"):
        graph.write("tables/remove", {"key": key})
        _sweep(graph, key)
        graph.transaction(lambda tx: links.forget_decisions(tx, [] if keep_decisions else [corrections.scope_of(key)]))
