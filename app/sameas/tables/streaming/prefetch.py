"""Letting Neo4j search for the next tables' names while Python weighs this one's candidates."""

from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, suppress
from functools import partial

from sameas.graph import connect
from sameas.kb import catalog
from sameas.tables.cea.cache import Memory
from sameas.tables.cea.candidates import find_candidates, nodes_of, search_for
from sameas.tables.cea.context import subject_sample
from sameas.tables.columns import analyse
from sameas.tables.streaming.slices import sliced
from sameas.util.batching import in_background
from sameas_loaders.tables import Table

GROUP_CELLS = 1_500
"""Short tables are searched for together, since a trip to the server costs as much as many names."""
GROUPS_AHEAD = 2


def looked_up_ahead(tables: Iterable[Table], kb: str | None) -> Generator[tuple[Table, Memory], None, None]:
    """The same tables, each with a memory of what its first slice will ask for."""
    with closing(in_background(partial(_look_up, kb, Memory()), _groups(tables), GROUPS_AHEAD)) as groups:
        for group in groups:
            yield from group


def _groups(tables: Iterable[Table]) -> Iterator[list[Table]]:
    group: list[Table] = []
    try:
        for table in tables:
            group.append(table)
            if sum(each.width * each.row_count + 1 for each in group) >= GROUP_CELLS:
                yield group
                group = []
    except Exception:  # What came before a bad file is finished first.
        yield group
        raise
    yield group


def _look_up(kb: str | None, shared: Memory, tables: list[Table]) -> list[tuple[Table, Memory]]:
    memories = [Memory() for _ in tables]
    with suppress(Exception):  # Annotating the table meets the same fault, and reports it in its turn.
        graph = connect()
        shared.bound()
        knowledge = shared.of(graph, catalog.open_kb(graph, kb))
        firsts, searches = [next(sliced(table), []) for table in tables], []
        for table, rows, memory in zip(tables, firsts, memories, strict=True):
            memory.kept, memory.columns = knowledge, analyse(table)
            searches.append(search_for(memory.columns, rows, None))
        find_candidates(graph, knowledge, searches)
        # The subject is found by the facts of all columns in a sample of the rows.
        sampled: set[int] = set()
        for rows, search in zip(firsts, searches, strict=True):
            texts = {row.cells[index] for row in subject_sample(rows) for index in search.texts}
            sampled |= nodes_of(search.found, texts.intersection(search.all_texts()))
        knowledge.learn_targets(graph, sampled)
    return list(zip(tables, memories, strict=True))
