"""What a text is about. The peer counts the concepts' names, and prefers those that few documents have."""

import math
import re
from collections import Counter
from pathlib import Path

from sameas.evaluation import scores
from scoreboard import kbs
from scoreboard.text import has
from scoreboard.trials import Job, Result, Trial, read_lines, sameas, without_gold, write_lines

LONGEST_NAME = 3


def ours(trial: Trial, out: Path) -> Result:
    given, said = without_gold(trial.folder, out, spans=False), out / "said.jsonl"
    sameas("text", "topics", given, "--kb", kbs.loaded(trial), "--no-save", "--out", said)
    return Result(scores.topics(trial.folder, said))


def _stems(text: str) -> tuple[str, ...]:
    return tuple(word.rstrip("s")[:7] for word in re.findall(r"\w+", text.lower()))


def peer(trial: Trial, out: Path) -> Result:
    concepts = {_stems(name): iri for name, iri in reversed(kbs.names(trial.folder).items())}
    counts = {}
    for document in read_lines(trial.folder / "docs.jsonl"):
        words = _stems(document["text"])
        grams = (words[at : at + n] for n in range(1, LONGEST_NAME + 1) for at in range(len(words) - n + 1))
        counts[document["id"]] = Counter(filter(concepts.__contains__, grams))
    spread = Counter(gram for own in counts.values() for gram in own)

    def ranked(own: Counter) -> list[str]:
        weights = Counter()
        for gram, times in own.items():
            weights[concepts[gram]] += times * len(gram) * math.log1p(len(counts) / spread[gram])
        return [iri for iri, _ in weights.most_common(scores.TOPICS)]

    said = write_lines(out / "said.jsonl", ({"id": name, "topics": ranked(own)} for name, own in counts.items()))
    return Result(scores.topics(trial.folder, said))


def takes(folder: Path) -> bool:
    """Where there are mentions too, the concepts are only those mentioned."""
    return has("concepts", folder) and not has("mentions", folder)


JOB = Job("text", ["f1_at_5"], takes, ours, peer)
