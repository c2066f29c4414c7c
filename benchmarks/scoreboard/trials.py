"""A trial is one set in one shape. Each job's module reshapes its sets, and runs sameas and the peer on them."""

import csv
import gzip
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from sameas.cli.main import run

WHOLE = "whole"
SEED = 0
SURE = (0.9, 0.95)
# Sets that share rows, documents or a knowledge base are left out of a fit together.
KIN = (
    ("walmart_amazon", "distinct_products"),
    ("distinct_organisations", "organisation_names", "ror_queries"),
    ("t2dv2", "toughtables"),
    ("toponyms", "geoplaces"),
)


def kin_of(name: str) -> tuple[str, ...]:
    return next((kin for kin in KIN if name in kin), (name,))


@dataclass(frozen=True)
class Trial:
    name: str
    folder: Path
    """Laid out like a set, whatever the shape."""
    shape: str = WHOLE


@dataclass(frozen=True)
class Result:
    figures: Mapping[str, float]
    sure: Sequence[Sequence[int]] = ()
    """For each score in SURE, how many answers were right and how many reached it."""


@dataclass(frozen=True)
class Job:
    folder: str
    measures: Sequence[str]
    """The first of these that a set has is the one to compare by."""
    takes: Callable[[Path], bool]
    ours: Callable[[Trial, Path], Result]
    peer: Callable[[Trial, Path], Result]
    """Each is given an empty folder for its output."""
    reshapes: Mapping[str, Callable[[Path, Path], bool]] = field(default_factory=dict)
    """Each writes a set into a new folder, or returns False where it would change nothing."""

    def sets(self, data: Path) -> list[Path]:
        return [folder for folder in sorted(data.glob(f"{self.folder}/*/")) if self.takes(folder)]


def sure_counts(answers: Iterable[tuple[float, bool]]) -> list[list[int]]:
    """Each answer is its score, and whether it is right."""
    listed = list(answers)
    reached = ([bool(right) for score, right in listed if score >= least] for least in SURE)
    return [[sum(own), len(own)] for own in reached]


def sameas(*arguments: object) -> None:
    """A command, as a user would give it."""
    if run([*map(str, arguments), "--debug"]):
        raise RuntimeError(f"sameas {' '.join(map(str, arguments))} failed.")


def read_rows(path: Path) -> list[list[str]]:
    if not path.exists():
        return []
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def write_rows(path: Path, rows: Iterable[Sequence[object]]) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def read_lines(path: Path) -> Iterator[dict]:
    with path.open(encoding="utf-8") as file:
        yield from map(json.loads, filter(str.strip, file))


def write_lines(path: Path, objects: Iterable[dict]) -> Path:
    path.write_text("".join(json.dumps(each) + "\n" for each in objects), encoding="utf-8")
    return path


def without_gold(folder: Path, out: Path, spans: bool = True) -> Path:
    """A copy of the set's documents with their offsets alone, or with none."""

    def bare(document: dict) -> dict:
        mentions = [{"start": m["start"], "end": m["end"]} for m in document.get("mentions", ())]
        return {"id": document["id"], "text": document["text"]} | ({"mentions": mentions} if spans else {})

    return write_lines(out / "input.jsonl", map(bare, read_lines(folder / "docs.jsonl")))
