"""Annotating a table, step by step."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from itertools import filterfalse

from sameas.errors import UsageError
from sameas.graph import Graph
from sameas.kb.learned import model_for
from sameas.kb.model import Kb
from sameas.tables import corrections
from sameas.tables.annotation import Annotation
from sameas.tables.cea import disambiguation
from sameas.tables.cea.cache import Memory
from sameas.tables.cea.context import LookedUp, gather, look_up
from sameas.tables.cea.nil import CELLS, DEFAULT_MIN_SCORE, Usual, score_cells
from sameas.tables.cea.precedents import precedents_elsewhere
from sameas.tables.columns import Column, analyse, find_column
from sameas.tables.cpa import relations
from sameas.tables.cpa.properties import Tally
from sameas.tables.cta import vote
from sameas.tables.model import NO_VECTOR, Distributions, Evidence
from sameas.tables.review import reviewed
from sameas.tables.streaming.slices import Slices, sliced
from sameas.util.batching import bulk_work, in_background
from sameas.util.progress import progress, warn
from sameas_loaders.tables import Row, Table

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
    if not memory.columns:  # What was fetched ahead is kept, however much it is.
        memory.bound()
    columns = memory.columns or analyse(table)
    with closing(Slices()) as slices, bulk_work():
        with closing(_Gathered()) as gathered:
            subject = _gather_all(graph, kb, table, columns, options, gathered, memory)
            shares = gathered.tally.distributions()
            usual = _join(gathered, slices, shares, _disambiguate(gathered, shares, kb, table), kb)
        model = model_for(graph, kb.name, CELLS)
        for row in (row for rows in slices.changing() for row in rows):
            score_cells(model, row, columns, shares, usual)
        decisions = corrections.decisions_in(graph, kb, table, table_key(table), columns)
        annotation = Annotation(
            kb, table, columns, subject, slices, shares, set(usual), decisions, options.min_score, model
        )
        annotation = reviewed(graph, annotation, table_key(table))
        _decide_columns(graph, annotation, options, memory)
        _mention_doubts(annotation)
        yield annotation


def table_key(table: Table) -> str:
    """Tells tables apart in the graph."""
    if table.path is None:
        return table.name
    return str(table.path.resolve()) + (f"#{table.sheet}" if table.other_sheets else "")


@dataclass
class _Gathered:
    """A row in which no cell has rivals cannot change, so it stays out of the rounds."""

    settled: Slices = field(default_factory=Slices)
    rivalled: Slices = field(default_factory=Slices)
    profiles: disambiguation.Profiles = field(default_factory=dict)
    """Of the settled rows."""
    tally: Tally = field(default_factory=Tally)

    def add(self, rows: Sequence[Evidence]) -> None:
        self.tally.add_rows(rows)
        self.rivalled.add(list(filter(disambiguation.has_rivals, rows)))
        self.settled.add(settled := list(filterfalse(disambiguation.has_rivals, rows)))
        for row in settled:
            disambiguation.add_to(self.profiles, row)

    def close(self) -> None:
        self.settled.close()
        self.rivalled.close()


def _gather_all(
    graph: Graph, kb: Kb, table: Table, columns: Sequence[Column], options: Options, gathered: _Gathered, memory: Memory
) -> int | None:
    """Find each slice's candidates and matches, and give the subject column."""
    subject = None if options.subject is None else find_column(columns, options.subject)
    precedents = precedents_elsewhere(graph, kb, table_key(table))

    def looked_up(number: int, rows: Sequence[Row]) -> LookedUp:
        if number:
            memory.keep_what_recurs()
        return look_up(graph, memory.of(graph, kb), columns, rows, subject)

    def add(found: LookedUp) -> int | None:
        found_subject = gather(graph, found, columns, subject, options.multi_subject, options.identifier, precedents)
        gathered.add(found.evidence)
        advance(len(found.evidence))
        return found_subject

    with progress(f"Reading {table.name}", table.row_count) as advance:
        slices = enumerate(sliced(table))
        # What is searched for depends on the subject, so nothing is looked up ahead before that is known.
        for number, rows in slices:
            if (subject := add(looked_up(number, rows))) is not None:
                break
        with closing(in_background(lambda each: looked_up(*each), slices, ahead=1)) as others:
            for found in others:
                add(found)
    return subject


def _disambiguate(gathered: _Gathered, shares: Distributions, kb: Kb, table: Table) -> disambiguation.Profiles:
    profiles: disambiguation.Profiles = {}
    for round_ in range(disambiguation.ROUNDS + 1):  # The first, with no column scores yet, is the initialisation.
        before, changed = profiles, 0
        profiles = {index: profile.copy() for index, profile in gathered.profiles.items()}
        with progress(f"Choosing entities, round {round_ + 1}", gathered.rivalled.count) as advance:
            for rows in gathered.rivalled.changing():
                changed += disambiguation.assign(rows, shares, before, profiles, kb.max_popularity)
                advance()
        if round_ and changed <= SETTLED * table.row_count:
            break
    return profiles


def _join(
    gathered: _Gathered, slices: Slices, shares: Distributions, profiles: disambiguation.Profiles, kb: Kb
) -> dict[int, Usual]:
    """Put all rows into `slices`, in their order and with all cells scored. Gives what is usual in each column."""
    usual: dict[int, Usual] = defaultdict(Usual)
    for settled, rivalled in zip(gathered.settled, gathered.rivalled, strict=True):
        rows = sorted([*settled, *rivalled], key=lambda row: row.number)
        for row in rows:
            disambiguation.score_the_unrivalled(row, shares, profiles, kb.max_popularity)
            for index, cell in row.cells.items():
                usual[index].add(cell)
                for candidate in cell.candidates:
                    candidate.vector = NO_VECTOR  # The later passes need not carry it.
        slices.add(rows)
    return dict(usual)


@dataclass
class _Votes:
    tally: Tally = field(default_factory=Tally)
    cells: Counter[int] = field(default_factory=Counter)
    ballots: Mapping[int, Counter[tuple[int, ...]]] = field(default_factory=lambda: defaultdict(Counter))
    stated: Mapping[int, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))


def _decide_columns(graph: Graph, annotation: Annotation, options: Options, memory: Memory) -> None:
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
    stated = {node for own in votes.ballots.values() for types in own for node in types}
    classes = memory.of(graph, kb).superclasses(graph, stated)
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
