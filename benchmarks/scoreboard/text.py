"""Linking given spans. The peer takes the nearest name, and never answers that there is none."""

import random
from functools import partial
from pathlib import Path

from sameas.evaluation import files, scores
from scoreboard import kbs, tfidf
from scoreboard.trials import SEED, Job, Result, Trial, read_lines, sameas, sure_counts, without_gold, write_lines

SAMPLED_MENTIONS = 1_000


def has(field: str, folder: Path) -> bool:
    return (folder / "docs.jsonl").exists() and any(each.get(field) for each in read_lines(folder / "docs.jsonl"))


def link(trial: Trial, out: Path, spans: bool = True) -> Path:
    given, said = without_gold(trial.folder, out, spans), out / "said.jsonl"
    sameas("text", "link", given, "--kb", kbs.loaded(trial), "--no-save", "--out", said)
    return said


def scored(trial: Trial, said: Path) -> dict[str, float]:
    figures = scores.text(trial.folder, said)
    return {"f1": figures["f1"], "accuracy": figures["in_kb_accuracy"], "precision": figures["precision"]}


def ours(trial: Trial, out: Path) -> Result:
    said, gold = link(trial, out), files.mention_values(trial.folder / "docs.jsonl", "entity")
    links = ((d["id"], m) for d in read_lines(said) for m in d["mentions"] if m["entity"])
    sure = sure_counts((m["score"], gold[name, m["start"], m["end"]] == m["entity"]) for name, m in links)
    return Result(scored(trial, said), sure)


def peer(trial: Trial, out: Path) -> Result:
    documents = list(read_lines(trial.folder / "docs.jsonl"))
    found = tfidf.nearest_names(list(_texts(documents)), kbs.names(trial.folder))
    for document in documents:
        for mention in document["mentions"]:
            mention["entity"] = found[document["text"][mention["start"] : mention["end"]]][0]
    return Result(scored(trial, write_lines(out / "said.jsonl", documents)))


def _texts(documents: list[dict]) -> set[str]:
    return {document["text"][m["start"] : m["end"]] for document in documents for m in document["mentions"]}


def reshape(shape: str, folder: Path, out: Path) -> bool:
    documents = list(read_lines(folder / "docs.jsonl"))
    share = min(1, SAMPLED_MENTIONS / sum(len(document["mentions"]) for document in documents))
    documents = random.Random(SEED).sample(documents, round(share * len(documents)))
    mentions = [mention for document in documents for mention in document["mentions"]]
    removed = kbs.reshape(folder, out, shape, {m["entity"] for m in mentions} - {None}, _texts(documents))
    for mention in mentions:
        if mention["entity"] in (removed or ()):
            mention["entity"] = None
    write_lines(out / "docs.jsonl", documents)
    return removed is not None


RESHAPES = {shape: partial(reshape, shape) for shape in kbs.SHAPES}
JOB = Job("text", ["f1"], partial(has, "mentions"), ours, peer, RESHAPES)
