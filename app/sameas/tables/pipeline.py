"""Annotating a table, step by step."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field

from sameas.errors import UsageError
from sameas.graph import Graph
from sameas.kb.learned import model_for
from sameas.kb.model import Kb
from sameas.tables import corrections
from sameas.tables.annotation import Annotation
from sameas.tables.cea import disambiguation
from sameas.tables.cea.cache import Memory
from sameas.tables.cea.context import gather
from sameas.tables.cea.nil import CELLS, DEFAULT_MIN_SCORE, Usual, score_cells
from sameas.tables.cea.precedents import precedents_elsewhere
from sameas.tables.columns import Column, analyse, find_column
from sameas.tables.cpa import relations
from sameas.tables.cpa.properties import Tally
from sameas.tables.cta import vote
from sameas.tables.model import Distributions
from sameas.tables.review import reviewed
from sameas.tables.store import hierarchy
from sameas.tables.streaming.slices import Slices, sliced
from sameas.util.batching import bulk_work
from sameas.util.progress import progress, warn
from sameas_loaders.tables import Table

LEAST_TYPED_SHARE = 0.1
SETTLED = 0.001
"""In a long table, the rounds end when less than this share of the rows change."""


@dataclass(frozen=True, kw_only=True)
class Options:
    subject: str | int | None = None
    multi_subject: bool = False
    min_score: float = DEFAULT_MIN_SCORE
    identifier: str | None = None
    """Where the subject column has identifiers and no names: the name of their property, or IDENTIFIER for ids."""

    def __post_init__(self) -> None:
        if not 0 <= self.min_score <= 1:
            raise UsageError("The least score must lie between 0 and 1.")


@contextmanager
def annotate(graph: Graph, kb: Kb, table: Table, options: Options, memory: Memory) -> Iterator[Annotation]:
    """The annotation, whose cells can be read until the context ends."""
    columns = analyse(table)
    with closing(Slices()) as slices, bulk_work():
        subject, shares = _gather_all(graph, kb, table, columns, options, slices, memory)
        _disambiguate(slices, shares, kb, table)
        usual, model = _usual(slices), model_for(graph, kb.name, CELLS)
        for row in (row for rows in slices.changing() for row in rows):
            score_cells(model, row, columns, shares, usual)
        decisions = corrections.decisions_in(graph, kb, table, table_key(table), columns)
        annotation = Annotation(
            kb, table, columns, subject, slices, shares, set(usual), decisions, options.min_score, model
        )
        annotation = reviewed(graph, annotation, table_key(table))
        _decide_columns(graph, annotation, options)
        _mention_doubts(annotation)
        yield annotation


def table_key(table: Table) -> str:
    """Tells tables apart in the graph."""
    if table.path is None:
        return table.name
    return str(table.path.resolve()) + (f"#{table.sheet}" if table.other_sheets else "")


def _gather_all(
    graph: Graph, kb: Kb, table: Table, columns: Sequence[Column], options: Options, slices: Slices, memory: Memory
) -> tuple[int | None, Distributions]:
    """Find each slice's candidates and matches, and count the properties over the whole table."""
    subject = None if options.subject is None else find_column(columns, options.subject)
    tally, precedents = Tally(), precedents_elsewhere(graph, kb, table_key(table))
    with progress(f"Reading {table.name}", table.row_count) as advance:
        for rows in sliced(table):
            evidence, subject = gather(
                graph,
                memory.of(graph, kb),
                columns,
                rows,
                subject,
                options.multi_subject,
                options.identifier,
                precedents,
            )
            tally.add_rows(evidence)
            slices.add(evidence)
            advance(len(rows))
    return subject, tally.distributions()


def _disambiguate(slices: Slices, shares: Distributions, kb: Kb, table: Table) -> None:
    profiles: disambiguation.Profiles = {}
    for round_ in range(disambiguation.ROUNDS + 1):  # The first, with no column scores yet, is the initialisation.
        before, profiles, changed = profiles, {}, 0
        with progress(f"Choosing entities, round {round_ + 1}", table.row_count) as advance:
            for rows in slices.changing():
                changed += disambiguation.assign(rows, shares, before, profiles, kb.max_popularity)
                advance(len(rows))
        if round_ and changed <= SETTLED * table.row_count:
            break
    for rows in slices.changing():
        disambiguation.score_the_unrivalled(rows, shares, profiles, kb.max_popularity)


def _usual(slices: Slices) -> dict[int, Usual]:
    usual: dict[int, Usual] = defaultdict(Usual)
    for rows in slices:
        for row in rows:
            for index, cell in row.cells.items():
                usual[index].add(cell)
    return dict(usual)


@dataclass
class _Votes:
    tally: Tally = field(default_factory=Tally)
    cells: Counter[int] = field(default_factory=Counter)
    ballots: Mapping[int, Counter[tuple[int, ...]]] = field(default_factory=lambda: defaultdict(Counter))
    stated: Mapping[int, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))


def _decide_columns(graph: Graph, annotation: Annotation, options: Options) -> None:
    """Types and properties, on the linked entities of the whole table."""
    votes = _Votes()
    for rows in annotation.slices:
        for row in rows:
            votes.cells.update(row.cells.keys())
            for index in row.cells:
                if chosen := annotation.chosen(row, index):
                    votes.tally.add(row, index, [chosen])
                    votes.ballots[index][chosen.types] += 1
                    votes.stated[index].update(chosen.predicates)
    kb, columns = annotation.kb, annotation.columns
    classes = hierarchy.superclasses(
        graph, kb, {node for own in votes.ballots.values() for types in own for node in types}
    )
    for index, ballots in votes.ballots.items():
        winner = vote(ballots, classes, columns[index].header, index == annotation.subject)
        # Where the knowledge base lacks a column's class, the few cells that link by chance should not name one.
        if winner and winner[1] * ballots.total() >= LEAST_TYPED_SHARE * votes.cells[index]:
            annotation.types[index] = winner
    subjects = {index for index in votes.ballots if options.multi_subject or index == annotation.subject}
    least = relations.DELTA if options.multi_subject else relations.LEAST_MERIT
    annotation.relations.extend(relations.choose_relations(kb, columns, subjects, votes.tally, votes.stated, least))


def _mention_doubts(annotation: Annotation) -> None:
    for index in sorted({relation.pair[1] for relation in annotation.relations}):
        column = annotation.columns[index]
        if column.convention.doubt and "," not in column.convention.doubt:  # Few would doubt what 1,200 means.
            warn(f"{annotation.table.name}, column {column.header or index}: {column.convention.doubt}.")
