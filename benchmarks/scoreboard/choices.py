"""What each model had to choose among on a trial, and what the gold says was right."""

from collections.abc import Iterator
from dataclasses import replace
from math import log
from unittest import mock

from sameas.evaluation.files import mention_values
from sameas.scoring.fitting import Choice
from sameas.tables.api import annotate_each
from sameas.tables.cea import nil as cell_nil
from sameas.tables.pipeline import Options as TableOptions
from sameas.text import pipeline
from sameas.text.api import link_documents
from sameas.text.disambiguation import nil
from sameas.text.options import Options
from sameas_loaders.documents import read_documents
from sameas_loaders.tables import read_table
from scoreboard import kbs, tables
from scoreboard.trials import Trial

NIL_OF_A_MENTION = 0.2
"""Gold leaves many a mention unlinked that a user would want linked."""
LEAST_CHANCE = 1e-9


def _scored_passages(trial: Trial, detect: bool) -> Iterator[tuple]:
    """Each mention group with its passage, its candidates before any doubt, its gold answers and the knowledge base."""
    gold, found = mention_values(trial.folder / "docs.jsonl", "entity"), []
    documents = list(read_documents(trial.folder / "docs.jsonl"))
    names, score = {document.text: document.id for document in documents}, pipeline._score

    def record(graph, kb, passages, candidates, options, detected):
        score(graph, kb, passages, candidates, options, frozenset())
        for passage in passages:
            for group in passage.groups:
                answers = [gold.get((names[passage.document_text], *span)) for span in group.spans]
                found.append((passage, group, candidates[group], answers, kb))

    with mock.patch.object(pipeline, "_score", record):
        given = [replace(document, spans=None) for document in documents] if detect else documents
        list(link_documents(given, kbs.loaded(trial), Options(), save=False))
    return iter(found)


def of_text(trial: Trial) -> Iterator[Choice]:
    for _, _, listed, answers, _ in _scored_passages(trial, detect=False):
        votes = [answers.count(candidate.entity.iri) for candidate in listed]
        yield Choice([candidate.features for candidate in listed], [*votes, NIL_OF_A_MENTION * answers.count(None)])


def of_detection(trial: Trial) -> Iterator[Choice]:
    for passage, group, listed, answers, kb in _scored_passages(trial, detect=True):
        votes = [answers.count(candidate.entity.iri) for candidate in listed]
        none = max(LEAST_CHANCE, 1 - sum(candidate.score for candidate in listed))
        given = [log(max(LEAST_CHANCE, candidate.score) / none) for candidate in listed]
        doubts = list(nil.doubts(passage, group, listed, kb.entities))
        yield Choice(doubts, [*votes, NIL_OF_A_MENTION * answers.count(None)], given)


def of_cells(trial: Trial) -> Iterator[Choice]:
    gold, found = tables.gold(trial.folder), []

    def record(annotation):
        for row in (row for rows in annotation.slices for row in rows):
            for index, cell in row.cells.items():
                if cell.candidates and (right := gold.get((annotation.table.name, row.number, index))) is not None:
                    best = cell.candidates[0]
                    is_right = best.entity.iri in right
                    found.append(Choice([cell_nil.features(best, annotation.usual[index])], [is_right, not is_right]))

    annotate_each(map(read_table, sorted(trial.folder.glob("tables/*.csv"))), kbs.loaded(trial), TableOptions(), record)
    return iter(found)
