"""What 100 questions to a reviewer can gain, and lose. No model is asked: two stand-ins answer.

One answers from the gold, which is an upper bound for any model. The other answers at random.
"""

import json
import random
import tempfile
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from unittest import mock
from urllib.parse import unquote

from measuring import Part, main

from sameas.models.endpoint import Reply
from sameas.profiles import pipeline
from sameas.profiles import review as of_profiles
from sameas.profiles.loading import ReadOptions, load
from sameas.profiles.settings import Settings
from sameas.reviewer import Case, agenda, reviewing
from sameas.reviewer.prompts import CHOOSING
from sameas.tables import corrections
from sameas.tables import review as of_tables
from scoreboard import cache, left_out, lists, records, table_shapes, tables, text
from scoreboard.record_shapes import read_records, record_files
from scoreboard.trials import Trial, read_lines

CALLS = 10
SETS = {
    "match": ("abt_buy", "patstat", "walmart_amazon"),
    "profiles resolve": ("abt_buy", "chicago_sites", "patstat"),
    "text link": ("occupations", "diseases"),
    "table annotate": ("renamed_bodies", "ror_queries"),
}


def easy_cases():
    """The questions that stand in where a run has few sure cases. The gold is silent on them."""
    for question, is_right in CHOOSING.exam:
        ids = list(question.data["candidates"])
        right = next((id for id in ids if is_right({"choice": int(id)})), None)
        yield json.dumps(question.data), (Case(None, {}, [], right), ids)


@contextmanager
def stand_in(choose):
    """`choose(case, ids)` gives the id that is answered, or None."""
    asked, written = dict(easy_cases()), agenda._question

    def question(case, ids, more):
        made = written(case, ids, more)
        asked[json.dumps(made.data)] = case, list(ids)
        return made

    def complete(messages, *_):
        answers = []
        for each in json.loads(messages[-1][1])["questions"]:
            number = each.pop("id")
            case, ids = asked[json.dumps(each)]
            answers.append({"id": number, "reason": "", "choice": [None, *ids].index(choose(case, ids))})
        return Reply(json.dumps({"answers": answers}), cut_short=False)

    endpoint = mock.Mock(timeout=600, complete=complete)
    with (
        mock.patch.object(agenda, "_question", question),
        mock.patch("sameas.models.llm.Endpoint", lambda _: endpoint),
        reviewing("stand-in", CALLS, save=False) as reviewer,
    ):
        yield reviewer


def compared(command, name, run, right):
    """`right(case)` gives the ids that the gold has, or None where it is silent; our answer then stands."""

    def by_gold(case, ids):
        known = right(case) if case.key else None
        return next((id for id in ids if id in ({case.ours} if known is None else known)), None)

    chance, figures, changed = random.Random(f"{command} {name}"), [], []
    for choose in (None, by_gold, lambda _, ids: chance.choice([None, *ids])):
        with ExitStack() as stack:
            stack.enter_context(left_out.weights_without(name))
            reviewer = choose and stack.enter_context(stand_in(choose))
            figures.append(run(Path(stack.enter_context(tempfile.TemporaryDirectory())))["f1"])
            changed += [f"{reviewer.changed} of {len(reviewer.verdicts)}"] if reviewer else []
    return [command, name, *figures, *changed]


@contextmanager
def cells_by_key():
    """The table, row and column of each case."""
    found, cases = {}, of_tables._cases

    def noted(annotation, key):
        for row in (row for rows in annotation.slices for row in rows):
            for index in row.cells:
                place = corrections.place_of(annotation.columns, row.texts, index)
                found[key, place] = annotation.table.name, row.number, index, index == annotation.subject
        return cases(annotation, key)

    with mock.patch.object(of_tables, "_cases", noted):
        yield found


def of_match(data, name):
    trial = Trial(name, data / "records" / name)
    gold = lists.gold(trial)

    def right(case):
        _, row, _, is_matched = cells[case.key]
        return {o.id for o in case.options if unquote(o.id.split(":", 3)[3]) in gold[row]} if is_matched else None

    with cells_by_key() as cells:
        return compared("match", name, lambda out: lists.ours(trial, out).figures, right)


def of_annotate(data, name):
    trial = Trial(name, data / "tables" / name)
    gold = table_shapes.gold(trial.folder)
    with cells_by_key() as cells:
        return compared(
            "table annotate",
            name,
            lambda out: tables.ours(trial, out).figures,
            lambda case: gold.get(cells[case.key][:3]),
        )


def of_link(data, name):
    trial = Trial(name, data / "text" / name)
    documents = read_lines(trial.folder / "docs.jsonl")
    gold = {(d["text"], (m["start"], m["end"])): {m["entity"]} for d in documents for m in d["mentions"]}
    return compared("text link", name, lambda out: text.ours(trial, out).figures, lambda case: gold.get(case.key[1:]))


def of_resolve(data, name):
    trial = Trial(name, data / "records" / name)
    gold = read_records(trial.folder).gold
    with left_out.weights_without(name):
        resolved = pipeline.resolve_profiles(load(record_files(trial.folder), ReadOptions()).profiles, Settings(), {})
    refs = [(profile.source, profile.id) for profile in resolved.profiles]
    cluster = {profile.ref: gold[ref] for profile, ref in zip(resolved.profiles, refs, strict=True)}

    def run(out):
        [reviewed] = of_profiles.reviewed([resolved], name)
        return records.scored(trial, out, refs, reviewed.verdicts.clusters.tolist())

    def right(case):
        own = gold[refs[resolved.verdicts.left[case.key[1]]]]
        return {option.id for option in case.options if cluster[option.id] == own}

    return compared("profiles resolve", name, run, right)


def rows(measure, command, data):
    return (measure(data, name) for name in SETS[command])


COLUMNS = ["Command", "Set", "F1 with none", "From the gold", "At random", "Changed by the gold", "Changed at random"]
PARTS = {
    command.split()[0]: Part(command, COLUMNS, partial(rows, measure, command))
    for command, measure in (
        ("match", of_match),
        ("table annotate", of_annotate),
        ("text link", of_link),
        ("profiles resolve", of_resolve),
    )
}

if __name__ == "__main__":
    with cache.remembered_embeddings():
        main(__doc__, PARTS)
