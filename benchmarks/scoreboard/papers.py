"""Coreference of given mentions, with no LLM. The peer joins mentions that are equal but for case."""

from functools import partial
from pathlib import Path

from sameas.evaluation import scores
from scoreboard.text import has
from scoreboard.trials import Job, Result, Trial, read_lines, sameas, without_gold, write_lines


def scored(trial: Trial, said: Path) -> Result:
    return Result({"conll": scores.papers(trial.folder, said)["conll"]})


def ours(trial: Trial, out: Path) -> Result:
    sameas("paper", "build", without_gold(trial.folder, out), "--no-save", "--out", out / "said.jsonl")
    return scored(trial, out / "said.jsonl")


def peer(trial: Trial, out: Path) -> Result:
    documents = list(read_lines(trial.folder / "docs.jsonl"))
    for document in documents:
        for mention in document["mentions"]:
            mention["entity"] = document["text"][mention["start"] : mention["end"]].lower()
    return scored(trial, write_lines(out / "said.jsonl", documents))


JOB = Job("papers", ["conll"], partial(has, "mentions"), ours, peer)
