"""Table annotation, for the commands, the server and Python programs."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import tee
from typing import Any, TypeVar

from sameas import parallel, reviewer
from sameas.errors import NotFound, UsageError
from sameas.graph import connect
from sameas.kb import catalog
from sameas.kb.api import FilePath, find_entity
from sameas.kb.model import Kb
from sameas.tables import pipeline
from sameas.tables.annotation import Annotation
from sameas.tables.augment import checking, filling
from sameas.tables.cea.cache import Memory
from sameas.tables.cea.nil import DEFAULT_MIN_SCORE
from sameas.tables.given import Given
from sameas.tables.pipeline import Options
from sameas.tables.results import AnnotatedTable, CheckedTable, FilledTable, StoredTable
from sameas.tables.store import saved
from sameas.tables.streaming.prefetch import looked_up_ahead
from sameas.tables.streaming.remote import Finished, Readable, portable
from sameas.util.batching import bulk_work
from sameas.util.progress import progress
from sameas_loaders.sources import open_source
from sameas_loaders.tables import Table

T = TypeVar("T")
TableSource = FilePath | Iterable[Sequence[object]] | Any
"""A file, a database's address, a data frame, a list of dicts, or rows with the header first if there is one."""


def annotate_table(
    table: TableSource,
    kb: str | None = None,
    *,
    name: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    subject: str | int | None = None,
    multi_subject: bool = False,
    min_score: float = DEFAULT_MIN_SCORE,
    explain: bool = False,
    save: bool = True,
) -> AnnotatedTable:
    """Link a table's cells, and find its columns' types and the properties between them."""
    options = Options(subject=subject, multi_subject=multi_subject, min_score=min_score)
    given = Given(*open_source(table, name, header, sheet))
    return with_annotation(given.table, kb, options, lambda a: whole(a, explain), save=save)._of(given)


def fill_table(
    table: TableSource,
    kb: str | None = None,
    *,
    add: str | Sequence[str] = (),
    name: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    subject: str | int | None = None,
) -> FilledTable:
    """The values that the knowledge base has for the empty cells, and for a new column of each property in `add`."""
    given = Given(*open_source(table, name, header, sheet))
    return fill(given.table, kb, Options(subject=subject), [add] if isinstance(add, str) else add)._of(given)


def check_table(
    table: TableSource,
    kb: str | None = None,
    *,
    tolerance: float = 0.0,
    name: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    subject: str | int | None = None,
) -> CheckedTable:
    """The cells that disagree with the knowledge base. Numbers may differ by the share `tolerance`."""
    given = Given(*open_source(table, name, header, sheet))
    return check(given.table, kb, Options(subject=subject), tolerance)._of(given)


def open_table(
    source: TableSource, name: str | None = None, header: bool | None = None, sheet: str | None = None
) -> Table:
    return open_source(source, name, header, sheet)[0]


def with_annotation(
    table: Table,
    kb: str | None,
    options: Options,
    use: Callable[[Annotation], T],
    *,
    save: bool = False,
    memory: Memory | None = None,
) -> T:
    """Annotate a table and let `use` read the result, which for a long table is never in memory whole."""
    graph = connect()

    def work(opened: Kb) -> T:
        with pipeline.annotate(graph, opened, table, options, memory or Memory()) as annotation:
            if save:
                saved.save(graph, pipeline.table_key(table), annotation)
            return use(annotation)

    return catalog.with_kb(graph, kb, work)


def annotate_each(
    tables: Iterable[Table],
    kb: str | None,
    options: Options,
    use: Callable[[Readable], None],
    *,
    explain: bool = False,
    save: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
) -> None:
    """Let `use` read each table's annotation in turn. A worker takes a whole table, stores it and sends its links."""
    if reviewing := reviewer.current():
        reviewing.refuse_workers(workers, scheduler)
        if len(tables := list(tables)) > 1:
            with reviewing.first_pass():
                for table in tables:
                    with_annotation(table, kb, options, lambda _: None)
    if workers is None and scheduler is None:
        # Without bulk_work the cycle collector would catch up after every table.
        with bulk_work(), closing(looked_up_ahead(tables, kb)) as in_turn:
            for table, memory in in_turn:
                with_annotation(table, kb, options, use, save=save, memory=memory)
        return
    graph, (sent, kept) = connect(), tee(tables)
    work = partial(_annotate_whole, catalog.find_summary(graph, kb)["name"], options, explain, save)
    with parallel.pool(workers, scheduler, graph) as pool, progress("Annotating tables") as advance:
        for annotated in pool.map(work, map(portable, sent)):
            use(Finished(next(kept), annotated))
            advance()


def _annotate_whole(kb: str, options: Options, explain: bool, save: bool, table: Table) -> AnnotatedTable:
    return with_annotation(table, kb, options, partial(whole, explain=explain), save=save)


def whole(annotation: Annotation, explain: bool = False) -> AnnotatedTable:
    return replace(annotation.summary(), cells=list(annotation.cells(explain)))


def fill(table: Table, kb: str | None, options: Options, add: Sequence[str]) -> FilledTable:
    return with_annotation(table, kb, options, lambda annotation: filling.fill(connect(), annotation, add))


def check(table: Table, kb: str | None, options: Options, tolerance: float) -> CheckedTable:
    if not 0 <= tolerance <= 1:
        raise UsageError("The tolerance is a share between 0 and 1, such as 0.05.")
    return with_annotation(table, kb, options, lambda annotation: checking.check(connect(), annotation, tolerance))


def list_tables() -> list[StoredTable]:
    return saved.stored(connect())


def get_table(table: str, kb: str | None = None) -> AnnotatedTable:
    """A stored table, by name or key, with its links to one knowledge base."""
    graph = connect()
    return saved.fetch(graph, catalog.find_summary(graph, kb)["name"], saved.find_key(graph, table))


def remove_table(table: str) -> None:
    """Remove a stored table with its links and people's decisions."""
    graph = connect()
    saved.remove(graph, saved.find_key(graph, table))


def correct_cell(table: str, row: int, column: int, entity: str | None, kb: str | None = None) -> None:
    """Say, as a person, which entity a cell of a stored table means, or that it means none. It is kept for good."""
    graph = connect()
    key = saved.find_key(graph, table)

    def work(opened: Kb) -> None:
        saved.decide(graph, opened, key, column, {row: find_entity(graph, opened, entity) if entity else None})

    catalog.with_kb(graph, kb, work)


def forget_cell_correction(table: str, row: int, column: int, kb: str | None = None) -> None:
    """Take back a person's decision. The cell is unlinked until the table is annotated again."""
    graph = connect()
    key = saved.find_key(graph, table)
    if not catalog.with_kb(graph, kb, lambda opened: saved.forget(graph, opened, key, column, [row], {})):
        raise NotFound(f"Nobody has decided row {row}, column {column} of {table}.")
