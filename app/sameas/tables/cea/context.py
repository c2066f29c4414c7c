"""All the evidence for one slice of rows: candidates, their facts, and which of these agree with their rows."""

from collections.abc import Sequence
from dataclasses import replace

from sameas.graph import Graph
from sameas.tables.cea import matching
from sameas.tables.cea.cache import Knowledge
from sameas.tables.cea.candidates import find_candidates
from sameas.tables.columns import Column
from sameas.tables.cpa.properties import find_subject
from sameas.tables.literals.values import ROUGH
from sameas.tables.model import Candidate, Cell, Evidence
from sameas_loaders.tables import Row

ROWS_TO_FIND_THE_SUBJECT = 25
KEPT = 25


def gather(
    graph: Graph,
    knowledge: Knowledge,
    columns: Sequence[Column],
    rows: Sequence[Row],
    subject: int | None,
    multi_subject: bool,
) -> tuple[list[Evidence], int | None]:
    """The evidence, and the subject column, which is found here if it is not known yet."""
    if subject is not None:
        columns = [replace(column, may_hold_names=True) if column.index == subject else column for column in columns]
    found, holding_entities = find_candidates(graph, knowledge, columns, rows, subject)
    evidence = []
    for row in rows:
        texts = {index: row.cells[index] for index in holding_entities if not columns[index].is_blank(row.cells[index])}
        cells = {
            index: Cell(text, [Candidate(hit.entity, hit.text, lexical) for hit, lexical in found.kept(text)])
            for index, text in texts.items()
        }
        evidence.append(Evidence(row.number, row.cells, cells))

    if subject is None and len(holding_entities) > 1:
        sample = evidence[:: max(1, len(evidence) // ROWS_TO_FIND_THE_SUBJECT)]
        _match(graph, sample, columns, set(holding_entities), knowledge)
        subject = find_subject(columns, sample)
    elif subject is None:
        subject = next(iter(holding_entities), None)
    _match(graph, evidence, columns, {i for i in holding_entities if multi_subject or i == subject}, knowledge)
    reached = [candidate for row in evidence for candidate in matching.add_reached_entities(row, knowledge)]
    knowledge.learn(graph, (candidate.entity.node for candidate in reached))
    for gathered in evidence:
        _drop_the_hopeless(gathered)
        for candidate in (candidate for cell in gathered.cells.values() for candidate in cell.candidates):
            knowledge.describe(candidate)
    return evidence, subject


def _match(
    graph: Graph, rows: Sequence[Evidence], columns: Sequence[Column], subjects: set[int], knowledge: Knowledge
) -> None:
    cells = (row.cells[index] for row in rows for index in subjects & row.cells.keys())
    knowledge.learn_targets(graph, (candidate.entity.node for cell in cells for candidate in cell.candidates))
    for row in rows:
        matching.match_row(row, columns, subjects, knowledge)


def _drop_the_hopeless(row: Evidence) -> None:
    """Of hundreds of namesakes keep those that the row speaks for most, then the most popular."""
    targets = {
        m.target for cell in row.cells.values() for c in cell.candidates for own in c.matches.values() for m in own
    }

    def support(candidate: Candidate) -> float:
        weights = (max(match.weight for match in own) for own in candidate.matches.values())
        return (candidate.entity.node in targets) + sum(weight for weight in weights if weight > ROUGH)

    for cell in row.cells.values():
        cell.candidates.sort(key=lambda c: (-support(c), -c.lexical, -c.entity.popularity, c.entity.iri))
        del cell.candidates[KEPT:]
