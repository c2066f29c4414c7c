"""Finding mentions and linking them. The peer takes the longest known names, each as its best-known entity."""

import re
from pathlib import Path

from sameas.evaluation import scores
from scoreboard import kbs, text
from scoreboard.trials import Job, Result, Trial, read_lines, write_lines

LONGEST_NAME = 6


def ours(trial: Trial, out: Path) -> Result:
    return _scored(trial, text.link(trial, out, spans=False))


def _scored(trial: Trial, said: Path) -> Result:
    figures = scores.text(trial.folder, said)
    return Result({"end_to_end_f1": figures["end_to_end_f1"], "recall": figures["in_kb_accuracy"]})


def peer(trial: Trial, out: Path) -> Result:
    names, documents = kbs.names(trial.folder), list(read_lines(trial.folder / "docs.jsonl"))
    for document in documents:
        words, document["mentions"], end = list(re.finditer(r"\w+", document["text"])), [], 0
        for at, first in enumerate(words):
            for last in reversed(words[at : at + LONGEST_NAME]) if first.start() >= end else ():
                if len(name := document["text"][first.start() : last.end()]) > 3 and name.lower() in names:
                    document["mentions"].append(
                        {"start": first.start(), "end": last.end(), "entity": names[name.lower()]}
                    )
                    end = last.end()
                    break
    return _scored(trial, write_lines(out / "said.jsonl", documents))


JOB = Job("text", ["end_to_end_f1"], lambda folder: folder.name in text.WHOLLY_MARKED, ours, peer)
