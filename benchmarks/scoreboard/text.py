"""Linking given spans. The peer takes the nearest name, and never answers that there is none."""

import random
import re
from functools import partial
from pathlib import Path

from sameas.evaluation import files, scores
from scoreboard import kbs, tfidf
from scoreboard.trials import SEED, Job, Result, Trial, read_lines, sameas, sure_counts, without_gold, write_lines

SAMPLED_MENTIONS = 1_000
WHOLLY_MARKED = ("anatomy", "diseases", "toponyms")
"""The other sets leave mentions unmarked, or are nothing but their mention."""
STRAY_SPANS = "stray-spans"
_STRAY = re.compile(r"\b[^\W\d_]{5,}(?: [^\W\d_]{5,})?\b")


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


def _sampled(folder: Path) -> list[dict]:
    documents = list(read_lines(folder / "docs.jsonl"))
    share = min(1, SAMPLED_MENTIONS / sum(len(document["mentions"]) for document in documents))
    return random.Random(SEED).sample(documents, round(share * len(documents)))


def reshape(shape: str, folder: Path, out: Path) -> bool:
    documents = _sampled(folder)
    mentions = [mention for document in documents for mention in document["mentions"]]
    removed = kbs.reshape(folder, out, shape, {m["entity"] for m in mentions} - {None}, _texts(documents))
    for mention in mentions:
        if mention["entity"] in (removed or ()):
            mention["entity"] = None
    write_lines(out / "docs.jsonl", documents)
    return removed is not None


def with_stray_spans(folder: Path, out: Path) -> bool:
    """As a tagger for other things would: a third as many spans again, on unmarked words, which are NIL."""
    if folder.name not in WHOLLY_MARKED:
        return False
    chance, documents = random.Random(SEED), _sampled(folder)
    for document in documents:
        marked = document["mentions"]
        free = [m.span() for m in _STRAY.finditer(document["text"])]
        free = [(a, b) for a, b in free if all(b <= m["start"] or a >= m["end"] for m in marked)]
        strays = chance.sample(free, min(len(free), (len(marked) + 2) // 3))
        marked += [{"start": start, "end": end, "entity": None} for start, end in strays]
    write_lines(out / "docs.jsonl", documents)
    (out / "kb.nt.gz").symlink_to(kbs.kb_file(folder).resolve())
    return True


RESHAPES = {shape: partial(reshape, shape) for shape in kbs.TEXT_SHAPES} | {STRAY_SPANS: with_stray_spans}
JOB = Job("text", ["f1"], partial(has, "mentions"), ours, peer, RESHAPES)
