"""All the evidence for one slice of rows: candidates, their facts, and which of these agree with their rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import TypeVar

from sameas.graph import Graph
from sameas.kb import namesakes
from sameas.kb.namesakes import Clue
from sameas.kb.precedents import Precedents
from sameas.names.normalise import name_key
from sameas.tables.cea import matching
from sameas.tables.cea.cache import Knowledge
from sameas.tables.cea.candidates import find_candidates, search_for
from sameas.tables.cea.identifiers import identify
from sameas.tables.cea.name_features import add_name_features
from sameas.tables.cea.precedents import follow_precedents
from sameas.tables.cea.search import BY_WORDS, Found, nearness
from sameas.tables.columns import Column
from sameas.tables.cpa.properties import find_subject
from sameas.tables.literals.values import ROUGH
from sameas.tables.model import Candidate, Cell, Evidence
from sameas_loaders.tables import Row

T = TypeVar("T")
ROWS_TO_FIND_THE_SUBJECT = 25
KEPT, FEW = 15, 6
"""Beyond the first few, a candidate stays only if the row speaks for it as much, and for its name or its row."""


@dataclass(frozen=True)
class LookedUp:
    knowledge: Knowledge
    evidence: list[Evidence]
    holding_entities: list[int]


def look_up(
    graph: Graph, knowledge: Knowledge, columns: Sequence[Column], rows: Sequence[Row], subject: int | None
) -> LookedUp:
    """The cells' candidates. This is mostly Neo4j's work, so it may run beside `gather` on an earlier slice."""
    find_candidates(graph, knowledge, [search := search_for(columns, rows, subject)])
    found, holding_entities = search.found, list(search.texts)
    evidence = []
    for row in rows:
        texts = {index: row.cells[index] for index in holding_entities if not columns[index].is_blank(row.cells[index])}
        knowledge.met.update(texts.values())
        cells = {
            index: Cell(
                text, [Candidate(hit.entity, hit.text, lexical, hit.naming) for hit, lexical in found[text].hits]
            )
            for index, text in texts.items()
        }
        evidence.append(Evidence(row.number, row.cells, cells))
    _narrow_namesakes(graph, evidence, found, knowledge)
    cells_of_subject = (row.cells[subject] for row in evidence if subject in row.cells)
    knowledge.learn_targets(graph, (c.entity.node for cell in cells_of_subject for c in cell.candidates))
    return LookedUp(knowledge, evidence, holding_entities)


def gather(
    graph: Graph,
    found: LookedUp,
    columns: Sequence[Column],
    subject: int | None,
    multi_subject: bool,
    identifier: str | None,
    precedents: Precedents,
) -> int | None:
    """Complete the evidence. Gives the subject column, which is found here if it is not known yet."""
    knowledge, evidence, holding_entities = found.knowledge, found.evidence, found.holding_entities
    if subject is None and len(holding_entities) > 1:
        sample = subject_sample(evidence)
        _match(graph, sample, columns, set(holding_entities), knowledge)
        subject = find_subject(knowledge.kb, columns, sample)
    elif subject is None:
        subject = next(iter(holding_entities), None)
    if subject is not None:
        identify(graph, evidence, subject, columns, knowledge, identifier)
    knowledge.learn(graph, (c.entity.node for row in evidence for c in follow_precedents(row, columns, precedents)))
    subjects = {index for index in holding_entities if multi_subject or index == subject}
    _match(graph, evidence, columns, subjects, knowledge)
    reached = [candidate for row in evidence for candidate in matching.add_reached_entities(row, knowledge)]
    knowledge.learn(graph, (candidate.entity.node for candidate in reached))
    knowledge.learn_targets(graph, (candidate.entity.node for candidate in reached if multi_subject))
    for gathered in evidence:
        _drop_the_hopeless(gathered)
        for candidate in (candidate for cell in gathered.cells.values() for candidate in cell.candidates):
            knowledge.describe(candidate)
        _compare_names(gathered, subjects, knowledge)
    return subject


def subject_sample(rows: Sequence[T]) -> Sequence[T]:
    return rows[:: max(1, len(rows) // ROWS_TO_FIND_THE_SUBJECT)]


def _narrow_namesakes(graph: Graph, rows: Sequence[Evidence], found: Found, knowledge: Knowledge) -> None:
    """Of a name with too many entities to fetch, add those that the row's other cells point to."""
    crowded = [(row, index) for row in rows for index, cell in row.cells.items() if found[cell.text].crowded]

    def clues(row: Evidence, index: int) -> set[Clue]:
        named = (c.entity.node for other, cell in row.cells.items() if other != index for c in cell.candidates)
        return {*named, *(text.lower() for other, text in enumerate(row.texts) if text and other != index)}

    queries = [(found[row.texts[index]].crowded or "", clues(row, index)) for row, index in crowded]
    narrowed = namesakes.narrowed(graph, knowledge.kb, queries, knowledge.clues)
    knowledge.learn(graph, (hit.entity.node for hits in narrowed for hit in hits))
    for (row, index), hits in zip(crowded, narrowed, strict=True):
        cell = row.cells[index]
        known = {candidate.entity.node for candidate in cell.candidates}
        new = (hit for hit in hits if hit.entity.node not in known)
        cell.candidates += (
            Candidate(h.entity, h.text, nearness(cell.text, h, knowledge.rarity), h.naming) for h in new
        )


def _compare_names(row: Evidence, subjects: set[int], knowledge: Knowledge) -> None:
    for index, cell in row.cells.items():
        if cell.candidates:
            beside = {word for other, text in enumerate(row.texts) if other != index for word in _words(text)}
            stated = partial(knowledge.words, with_targets=index in subjects)
            add_name_features(cell.text, cell.candidates, beside, stated, knowledge.rarity, knowledge.kb)
        for candidate in cell.candidates:
            if candidate.identified:
                candidate.features["identifier" if candidate.identified > 0 else "other identifier"] = 1.0
            if candidate.corrected:
                candidate.features["corrected" if candidate.corrected > 0 else "corrected away"] = 1.0


@lru_cache(maxsize=10_000)
def _words(text: str) -> list[str]:
    return name_key(text).split()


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
        return (
            candidate.identified
            + candidate.corrected
            + (candidate.entity.node in targets)
            + sum(weight for weight in weights if weight > ROUGH)
        )

    for cell in row.cells.values():
        cell.candidates.sort(key=lambda c: (-support(c), -c.lexical, -c.entity.popularity, c.entity.iri))
        del cell.candidates[KEPT:]
        least = support(cell.candidates[0]) - ROUGH if cell.candidates else 0.0
        others = (candidate for candidate in cell.candidates[FEW:] if support(candidate) >= least)
        cell.candidates[FEW:] = [c for c in others if c.lexical > BY_WORDS or support(c) >= 1]
