"""What each model had to choose among on a trial, and what the gold says was right."""

import random
import re
import tempfile
from collections.abc import Iterator
from dataclasses import replace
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
from sameas.text.topics.ranking import concepts_of
from sameas_loaders.documents import Document, read_documents
from scoreboard import kbs, lists, tables, text
from scoreboard.trials import SEED, Trial, read_lines, read_rows

NIL_OF_A_NAME = 0.5
"""Gold leaves many a mention unlinked that a user would want linked."""
NIL_OF_A_TERM = 0.05
"""Where a term's own concept is missing, the nearest one is still of use."""
NIL_OF_A_DETECTED_TERM = 0.25
"""Gold marks only the terms of one kind, and only in one of their senses."""
_TITLE = re.compile(r".*?(?:[.?] |$)", re.MULTILINE)
QUERIES = 1_200


def _groups(trial: Trial, detect: bool) -> Iterator[tuple]:
    """Each mention group with its passage, its candidates before any doubt, and its gold answers."""
    gold = mention_values(trial.folder / "docs.jsonl", "entity")
    documents = [replace(d, spans=None) if detect else d for d in read_documents(trial.folder / "docs.jsonl")]
    context = pipeline.context_of(connect(), catalog.open_kb(connect(), kbs.loaded(trial)), Options())
    with mock.patch.object(nil, "discount", lambda *_: None):
        for number, passage, candidates in pipeline.weighed(context, documents, Options()):
            for group in passage.groups:
                answers = [gold.get((documents[number].id, *span)) for span in group.spans]
                yield context, passage, group, candidates[group], answers


def of_text(trial: Trial) -> Iterator[Choice]:
    for context, _, _, listed, answers in _groups(trial, detect=False):
        none = NIL_OF_A_TERM if context.survey.is_of_terms and trial.shape != text.STRAY_SPANS else NIL_OF_A_NAME
        votes = [answers.count(candidate.entity.iri) for candidate in listed]
        yield Choice([candidate.features for candidate in listed], [*votes, none * answers.count(None)])


def of_detection(trial: Trial) -> Iterator[Choice]:
    for context, passage, group, listed, answers in _groups(trial, detect=True):
        votes = [answers.count(candidate.entity.iri) for candidate in listed]
        given = [context.model.log_odds(candidate.features) for candidate in listed]
        none = NIL_OF_A_DETECTED_TERM if context.survey.is_of_terms else NIL_OF_A_NAME
        doubts = list(nil.doubts(context, passage, group, listed))
        yield Choice(doubts, [*votes, none * answers.count(None)], given)


def of_topics(trial: Trial) -> Iterator[Choice]:
    """No indexer's topics are needed: a paper is about the entities of its title, which is hidden."""
    titled, kb = [], kbs.loaded(trial)
    for document in read_lines(trial.folder / "docs.jsonl"):
        end = _TITLE.match(document["text"]).end()
        if wanted := {m["entity"] for m in document["mentions"] if m["end"] <= end} - {None}:
            titled.append((Document(document["id"], document["text"][end:]), wanted))
    linked = [[each] for each in link_documents([document for document, _ in titled], kb, Options(), save=False)]
    context = pipeline.context_of(connect(), catalog.open_kb(connect(), kb), Options())
    for concepts, (_, wanted) in zip(concepts_of(context, linked), titled, strict=True):
        yield Choice([c.features for c in concepts], [*(c.entity.iri in wanted for c in concepts), 0])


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
