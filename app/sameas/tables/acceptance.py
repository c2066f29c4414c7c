"""Whether a cell's best candidate is good enough, or the cell's entity is not in the knowledge base."""

import math
from collections import Counter
from dataclasses import dataclass, field

from sameas.tables.model import Candidate, Cell

DEFAULT_MIN_SCORE = 0.5
# Each sign's worth in log-odds. The row and the column count by themselves, and against what is usual in the column.
WEIGHTS = {
    "base": 0.0,
    "name": 18.0,
    "exact": 0.0,
    "worse name": 0.0,
    "short": 0.0,
    "row": 5.0,
    "row missing": -2.0,
    "column": 2.0,
    "column missing": -3.0,
    "known column": 0.0,
    "untyped": 0.0,
}
EVEN_LIKENESS = 0.8
EXACT_LIKENESS = 0.955


@dataclass
class Usual:
    """How a column's best candidates score."""

    cells: int = 0
    sums: Counter[str] = field(default_factory=Counter)

    def add(self, cell: Cell) -> None:
        if cell.candidates:
            best = cell.candidates[0]
            self.cells += 1
            self.sums.update({"row": best.row_score, "column": best.column_score, "name": best.lexical})

    def mean(self, part: str) -> float:
        return self.sums[part] / self.cells if self.cells else 0.0


def signs(candidate: Candidate, usual: Usual) -> dict[str, float]:
    return {
        "base": 1.0,
        "name": candidate.lexical - EVEN_LIKENESS,
        "exact": candidate.lexical >= EXACT_LIKENESS,
        "worse name": max(0.0, usual.mean("name") - candidate.lexical),
        "short": (1 - candidate.lexical) * 8 / max(8, len(candidate.matched)),
        "known column": usual.mean("column"),
        "untyped": not candidate.types,
        "row": candidate.row_score,
        "row missing": max(0.0, usual.mean("row") - candidate.row_score),
        "column": candidate.column_score,
        "column missing": max(0.0, usual.mean("column") - candidate.column_score),
    }


def confidence(candidate: Candidate, usual: Usual) -> float:
    """From 0 to 1."""
    return 1 / (1 + math.exp(-sum(WEIGHTS[sign] * value for sign, value in signs(candidate, usual).items())))
