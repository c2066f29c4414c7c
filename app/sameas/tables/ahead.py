"""Letting Neo4j search for the next tables' names while Python weighs this one's candidates."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import islice

from sameas.batching import looking_ahead
from sameas.graph import connect
from sameas.kb import catalog
from sameas.tables.candidates import find_candidates
from sameas.tables.columns import analyse
from sameas.tables.knowledge import Memory
from sameas.tables.slices import sliced
from sameas_loaders.tables import Table

TABLES_AHEAD = 3


@contextmanager
def looked_up_ahead(tables: Iterable[Table], kb: str | None, memory: Memory) -> Iterator[Iterator[Table]]:
    """The same tables. When one after the first is given, `memory` has what its first slice will ask for."""
    helper = ThreadPoolExecutor(1)

    def start(numbered: tuple[int, Table]) -> Callable[[], Table]:
        number, table = numbered
        return helper.submit(_look_up, table, kb, memory).result if number else lambda: table

    try:
        yield looking_ahead(start, enumerate(tables), lambda: TABLES_AHEAD)
    finally:
        helper.shutdown(cancel_futures=True)


def _look_up(table: Table, kb: str | None, memory: Memory) -> Table:
    with suppress(Exception):  # Annotating the table meets the same fault, and reports it in its turn.
        graph, columns = connect(), analyse(table)
        for rows in islice(sliced(table), 1):
            find_candidates(graph, memory.of(catalog.open_kb(graph, kb)), columns, rows, None)
    return table
