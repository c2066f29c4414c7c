"""What each model had to choose among on a trial, and what the gold says was right."""

import random
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from math import log
from pathlib import Path
from unittest import mock

from sameas.evaluation.files import mention_values
from sameas.graph import connect
from sameas.kb import catalog, facts
from sameas.reconciliation import pipeline as reconciling
from sameas.reconciliation.model import Constraint, Query
from sameas.reconciliation.terms import stated_predicates
from sameas.scoring.fitting import Choice
from sameas.tables import pipeline as cell_pipeline
from sameas.text import pipeline
from sameas.text.api import link_documents
from sameas.text.disambiguation import nil
from sameas.text.options import Options
from sameas_loaders.documents import read_documents
from scoreboard import kbs, lists, tables
from scoreboard.trials import SEED, Trial, read_rows

NIL_OF_A_MENTION = 0.2
"""Gold leaves many a mention unlinked that a user would want linked."""
LEAST_CHANCE = 1e-9
QUERIES = 1_200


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


def _cell_choice(candidates: list, right: set[str]) -> Choice:
    """Where the right entity is no candidate, no link is the best answer."""
    hits = [candidate.entity.iri in right for candidate in candidates]
    return Choice([c.features for c in candidates], [hit / sum(hits) if hit else 0 for hit in hits] + [not any(hits)])


def of_cells(trial: Trial) -> list[Choice]:
    found, decide = [], cell_pipeline._decide_columns
    is_list = not (trial.folder / "tables").exists()
    gold = lists.gold(trial) if is_list else tables.gold(trial.folder)

    def record(graph, annotation, options):
        for row in (row for rows in annotation.slices for row in rows):
            for index, cell in row.cells.items():
                if is_list and index == annotation.subject:
                    keys = gold[row.number]
                    found.append(_cell_choice(cell.candidates, {f"urn:sameas:{annotation.kb.name}:{k}" for k in keys}))
                elif (right := gold.get((annotation.table.name, row.number, index))) is not None:
                    found.append(_cell_choice(cell.candidates, right))
        decide(graph, annotation, options)

    with mock.patch.object(cell_pipeline, "_decide_columns", record), tempfile.TemporaryDirectory() as out:
        (lists.match if is_list else tables.annotate)(trial, Path(out))
    return found


def of_reconciliation(trial: Trial) -> list[Choice]:
    """A third of the cells are asked by name alone, a third with their type, and a third with their row too."""
    gold, texts = tables.gold(trial.folder), tables.texts(trial.folder)
    types = {(name, int(column)): iris.split()[:1] for name, column, iris in read_rows(trial.folder / "gold/cta.csv")}
    pairs, queries, found = read_rows(trial.folder / "gold/cpa.csv"), {}, []
    rows = {file.stem: read_rows(file) for file in trial.folder.glob("tables/*.csv")}
    kb = catalog.open_kb(connect(), kbs.loaded(trial))
    classes = facts.by_iri(connect(), kb, (iri for own in types.values() for iri in own))
    known = {predicate.iri for predicate in stated_predicates(kb)}
    for number, place in enumerate(random.Random(SEED).sample(sorted(gold), min(len(gold), QUERIES))):
        name, row, column = place
        stated = [(p.split()[0], rows[name][row][int(o)]) for t, s, o, p in pairs if (t, int(s)) == (name, column)]
        constraints = tuple(Constraint(p, (text,)) for p, text in stated if text and p in known and number % 3 == 2)
        wanted = tuple(iri for iri in types.get((name, column), ()) if iri in classes and number % 3)
        queries[Query(texts[place], wanted, "any", constraints)] = gold[place]
    rank = reconciling._Judge.ranked

    def record(judge, query, candidates):
        ranked = rank(judge, query, candidates)
        found.append(_cell_choice([candidate for candidate, _ in ranked], queries[query]))
        return ranked

    with mock.patch.object(reconciling._Judge, "ranked", record):
        reconciling.reconcile(connect(), kb, list(queries))
    return found
