"""Whether a cell's best candidate is good enough, or the cell's entity is not in the knowledge base."""

from collections import Counter
from dataclasses import dataclass, field

from sameas.scoring import Feature, Model, Values, chances
from sameas.tables.model import Candidate, Cell

DEFAULT_MIN_SCORE = 0.5
CELLS = Model(
    "cells",
    (
        Feature("base", "name", "it is the best candidate"),
        Feature("name", "name", "the names are alike"),
        Feature("exact", "name", "it has this name"),
        Feature("short", "name", "one edit turns a short name into another's"),
        Feature("row", "row", "its facts agree with the row"),
        Feature("row missing", "row", "its facts agree less than is usual in the column"),
        Feature("column missing", "column", "it is less like the column's other entities than is usual"),
        Feature("known column", "column", "the column's entities are of one kind"),
        Feature("untyped", "column", "it has no type"),
        Feature("stranger", "column", "the name is only near, and many of the column's are unknown"),
    ),
)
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


def features(candidate: Candidate, usual: Usual) -> Values:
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
    return chances([CELLS.log_odds(features(candidate, usual))])[0]
