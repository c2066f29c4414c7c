"""What corrections and gold files say of cells."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Set
from functools import partial
from pathlib import Path

from sameas.evaluation.files import headless_rows
from sameas.graph import Graph
from sameas.kb import facts, links
from sameas.kb.model import Kb
from sameas.kb.precedents import TABLES
from sameas.learning.validation import Answer
from sameas.tables import pipeline
from sameas.tables.annotation import Annotation
from sameas.tables.cea.cache import Memory
from sameas.tables.model import Evidence
from sameas.util.progress import warn
from sameas_loaders.errors import InputError
from sameas_loaders.messages import some
from sameas_loaders.tables import Table, read_table

UNDISPUTED_ROWS = 5
"""For each decided cell, so many other rows count as approved. Nobody has looked at all of a long table."""
_Said = Callable[[Annotation, Evidence, int], tuple[Collection[str], bool] | None]
"""A cell's right entities, and whether somebody decided that; None if nothing is known of it."""


def corrected_cells(graph: Graph, kb: Kb) -> list[Answer]:
    """The tables are read again, since only their cells of entities are stored."""
    found, unread, memory = list[Answer](), [], Memory()
    for key in sorted({each.scope.removeprefix(TABLES) for each in links.decisions_under(graph, kb, TABLES)}):
        if table := _table_of(key):
            found += _answers(graph, kb, table, _corrected, memory)
        else:
            unread.append(key)
    if unread:
        warn(f"Not learning from the corrections of {some(unread)}, since there is no such file to read again.")
    return found


def _table_of(key: str) -> Table | None:
    file, _, sheet = key.rpartition("#")
    if Path(key).is_absolute() and Path(key).is_file():
        return read_table(Path(key))
    return read_table(Path(file), sheet=sheet) if Path(file).is_absolute() and Path(file).is_file() else None


def _corrected(annotation: Annotation, row: Evidence, index: int) -> tuple[Collection[str], bool] | None:
    if decision := annotation.decision(row, index):
        return [decision.iri] if decision.iri else [], True
    looked_at = UNDISPUTED_ROWS * len(annotation.decisions)
    if not looked_at or row.number % max(1, annotation.table.row_count // looked_at):
        return None
    chosen = annotation.chosen(row, index)
    return [chosen.entity.iri] if chosen else [], False


def gold_cells(graph: Graph, kb: Kb, folder: Path) -> list[Answer]:
    """A folder as in SemTab: the tables under `tables/`, and `gold/cea.csv` with table, row, column and IRIs."""
    gold: dict[str, dict[tuple[str, str], list[str]]] = defaultdict(dict)
    for name, row, column in headless_rows(folder / "gold/nil.csv", 3):
        gold[name][row, column] = []
    for name, row, column, iris in headless_rows(folder / "gold/cea.csv", 4):
        gold[name][row, column] = iris.split()
    known = facts.by_iri(graph, kb, {iri for cells in gold.values() for iris in cells.values() for iri in iris})
    if not known:
        raise InputError(folder / "gold/cea.csv", f"{kb.name} has none of its entities", "Choose another --kb.")
    found, memory = list[Answer](), Memory()
    for name, cells in gold.items():
        if not (file := folder / "tables" / f"{name}.csv").is_file():
            raise InputError(folder / "gold/cea.csv", f"it names the table {name}", f"Put that at {file}.")
        found += _answers(graph, kb, read_table(file), partial(_in_gold, cells, known.keys()), memory)
    return found


def _in_gold(
    cells: Mapping[tuple[str, str], list[str]], known: Set[str], _: Annotation, row: Evidence, index: int
) -> tuple[Collection[str], bool] | None:
    iris = cells.get((str(row.number), str(index)))
    return None if iris is None else ([iri for iri in iris if iri in known], True)


def _answers(graph: Graph, kb: Kb, table: Table, said: _Said, memory: Memory) -> Iterator[Answer]:
    with pipeline.annotate(graph, kb, table, pipeline.Options(), memory) as annotation:
        for row in (row for rows in annotation.slices for row in rows):
            for index, cell in row.cells.items():
                if answer := said(annotation, row, index):
                    rivals = [candidate for candidate in cell.candidates if candidate.features]
                    right = [candidate.entity.iri in answer[0] for candidate in rivals]
                    # A wrong link costs more than none, so none is the best answer where the right one is no candidate.
                    features = [candidate.features for candidate in rivals]
                    yield Answer(pipeline.table_key(table), features, [*right, not any(right)], is_decided=answer[1])
