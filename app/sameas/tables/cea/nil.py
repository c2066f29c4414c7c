"""Whether a cell's best candidate is good enough, or the cell's entity is not in the knowledge base."""

import math
from collections import Counter
from dataclasses import dataclass, field

from sameas.tables.model import Candidate, Cell

DEFAULT_MIN_SCORE = 0.5
# Each feature's worth in log-odds, all but the last by logistic regression; docs/benchmarks.md says on what.
WEIGHTS = {
    "base": -0.5,
    "name": 7.5,
    "exact": 0.9,
    "short": -5.5,  # One edit turns a short name into another's.
    "row": 2.5,
    "row missing": -1.5,  # Against what is usual in the column.
    "column missing": -7.0,
    "known column": 2.5,
    "untyped": 0.6,
    "stranger": -8.0,  # Where many of a column's names are unknown, a near one is more likely unknown than misspelt.
}
EVEN_LIKENESS = 0.8
EXACT_LIKENESS = 0.955
USUALLY_UNKNOWN = 0.15


@dataclass
class Usual:
    """How a column's best candidates score."""

    cells: int = 0
    texts: int = 0
    unknown: int = 0
    sums: Counter[str] = field(default_factory=Counter)

    def add(self, cell: Cell) -> None:
        self.texts += 1
        self.unknown += not cell.candidates or cell.candidates[0].lexical < EVEN_LIKENESS
        if cell.candidates:
            best = cell.candidates[0]
            self.cells += 1
            self.sums.update({"row": best.row_score, "column": best.column_score})

    def mean(self, part: str) -> float:
        return self.sums[part] / self.cells if self.cells else 0.0


def features(candidate: Candidate, usual: Usual) -> dict[str, float]:
    is_guess = candidate.lexical < EXACT_LIKENESS and not candidate.row_score
    return {
        "stranger": is_guess * max(0.0, usual.unknown / max(usual.texts, 1) - USUALLY_UNKNOWN),
        "base": 1.0,
        "name": candidate.lexical - EVEN_LIKENESS,
        "exact": candidate.lexical >= EXACT_LIKENESS,
        "short": (1 - candidate.lexical) * 8 / max(8, len(candidate.matched)),
        "known column": usual.mean("column"),
        "untyped": not candidate.types,
        "row": candidate.row_score,
        "row missing": max(0.0, usual.mean("row") - candidate.row_score),
        "column missing": max(0.0, usual.mean("column") - candidate.column_score),
    }


def confidence(candidate: Candidate, usual: Usual) -> float:
    """From 0 to 1."""
    return 1 / (1 + math.exp(-sum(WEIGHTS[feature] * value for feature, value in features(candidate, usual).items())))
