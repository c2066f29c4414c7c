"""Letting Neo4j search for the next tables' names while Python weighs this one's candidates."""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, closing, suppress
from itertools import islice

from sameas.graph import connect
from sameas.kb import catalog
from sameas.tables.cea.cache import Memory
from sameas.tables.cea.candidates import find_candidates
from sameas.tables.columns import analyse
from sameas.tables.streaming.slices import sliced
from sameas.util.batching import in_background
from sameas_loaders.tables import Table

TABLES_AHEAD = 3


def looked_up_ahead(tables: Iterable[Table], kb: str | None, memory: Memory) -> AbstractContextManager[Iterator[Table]]:
    """The same tables. When one after the first is given, `memory` has what its first slice will ask for."""

    def prepare(numbered: tuple[int, Table]) -> Table:
        number, table = numbered
        return _look_up(table, kb, memory) if number else table

    return closing(in_background(prepare, enumerate(tables), TABLES_AHEAD))


def _look_up(table: Table, kb: str | None, memory: Memory) -> Table:
    with suppress(Exception):  # Annotating the table meets the same fault, and reports it in its turn.
        graph, columns = connect(), analyse(table)
        for rows in islice(sliced(table), 1):
            find_candidates(graph, memory.of(graph, catalog.open_kb(graph, kb)), columns, rows, None)
    return table
