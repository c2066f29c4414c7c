"""The chance of each of a cell's candidates, and of NIL: that the knowledge base lacks the cell's entity."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sameas.scoring import AGAINST, FOR, Feature, Model, Values, chances
from sameas.tables.cea.name_features import NAME_FEATURES
from sameas.tables.columns import Column, Kind
from sameas.tables.model import NOT_PREDICATES, Candidate, Cell, Distributions, Evidence

DEFAULT_MIN_SCORE = 0.5
CELLS = Model(
    "cells",
    (
        *NAME_FEATURES,
        Feature("first", "row", "name, row and column together put it first", FOR),
        Feature("row", "row", "its facts agree with the row", FOR),
        Feature("telling row", "row", "it agrees with the row in values that few rows have", FOR),
        Feature("row missing", "row", "its facts agree less than is usual in the column", AGAINST),
        Feature("row behind", "row", "a rival's facts agree more", AGAINST),
        Feature("row differs", "row", "its facts differ from the row", AGAINST),
        Feature("identifier", "row", "it has the row's identifier", held=True),
        Feature("other identifier", "row", "it has another identifier than the row", held=True),
        Feature("other kind", "column", "the column's other entities have another type", AGAINST),
        Feature("untyped", "column", "it has no type, and the column's other entities have", AGAINST),
        Feature("known column", "column", "it has this name, and the knowledge base has most of the column's", FOR),
        Feature("by chance", "column", "a short name is the same, but few of the column's are known", AGAINST),
        Feature("corrected", "corrections", "you linked this name to it in another table or a text", held=True),
        Feature("corrected away", "corrections", "you said elsewhere that this name means something else", held=True),
    ),
)
USUAL = {"same": 0.5, "mixed": 0.3}
PRIOR_CELLS = 3
"""A short column is taken to have so many more cells, of which the USUAL share is known, or of another kind."""


@dataclass
class Usual:
    """How a column's best candidates score."""

    cells: int = 0
    texts: set[int] = field(default_factory=set)
    """Their hashes. A name that is repeated says no more of how much the knowledge base knows."""
    sums: dict[str, float] = field(default_factory=lambda: defaultdict(float))

    def add(self, cell: Cell) -> None:
        if hash(cell.text) not in self.texts:
            self.texts.add(hash(cell.text))
            self.sums["same"] += any("same words" in each.features for each in cell.candidates)
        if cell.candidates:
            best = cell.candidates[0]
            self.cells += 1
            self.sums["row"] += best.row_score
            self.sums["typed"] += bool(best.types)
            self.sums["mixed"] += 1 - best.kind_score if best.kind_score is not None else USUAL["mixed"]

    def mean(self, part: str) -> float:
        return self.sums[part] / self.cells if self.cells else 0.0

    def share(self, part: str) -> float:
        counted = self.cells if part == "mixed" else len(self.texts)
        return (self.sums[part] + PRIOR_CELLS * USUAL[part]) / (counted + PRIOR_CELLS)


def add_features(
    row: Evidence, index: int, columns: Sequence[Column], shares: Distributions, usual: Usual
) -> list[Candidate]:
    """Those of the row and the column, to the candidates that are still in the running. Gives these."""
    candidates = [candidate for candidate in row.cells[index].candidates if candidate.features]
    best_row = max((candidate.row_score for candidate in candidates), default=0.0)
    for rank, candidate in enumerate(candidates):
        is_same, information = "same words" in candidate.features, math.expm1(candidate.features.get("much shared", 0))
        values = {
            "first": rank == 0,
            "row": candidate.row_score,
            "row missing": max(0.0, usual.mean("row") - candidate.row_score),
            "row behind": best_row - candidate.row_score,
            "other kind": max(0.0, 1 - usual.share("mixed") - candidate.kind_score)
            if candidate.kind_score is not None
            else 0,
            "untyped": (not candidate.types) * usual.mean("typed"),
            "known column": is_same * usual.share("same"),
            "by chance": is_same * max(0.0, 1 - 2 * usual.share("same")) / max(1.0, information) ** 2,
        } | _of_facts(candidate, row, index, columns, shares)
        candidate.features |= {feature: float(value) for feature, value in values.items() if value}
    return candidates


def _of_facts(
    candidate: Candidate, row: Evidence, index: int, columns: Sequence[Column], shares: Distributions
) -> Values:
    telling = differing = 0.0
    for column in columns:
        related = shares.get((index, column.index))
        if not related or column.is_blank(row.texts[column.index]):
            continue
        own = (match.weight for match in candidate.matches.get(column.index, ()) if match.property in related)
        usual = max(related, key=related.__getitem__)
        if weight := max(own, default=0.0):
            # Numbers and dates agree within a tolerance, and so by chance more often than their rarity says.
            telling += weight**4 * column.rarity * (1.0 if column.kind is Kind.STRING else related[usual])
        elif usual.predicate in candidate.predicates and usual.predicate not in NOT_PREDICATES:
            differing += related[usual]
    return {"telling row": min(telling, 2.0), "row differs": min(differing, 2.0)}


def score_cells(
    model: Model, row: Evidence, columns: Sequence[Column], shares: Distributions, usual: Mapping[int, Usual]
) -> None:
    """Give each candidate its chance as its score, and put the likeliest first."""
    for index, cell in row.cells.items():
        running = add_features(row, index, columns, shares, usual[index])
        found = dict(zip(running, chances(model.log_odds(each.features) for each in running), strict=True))
        for candidate in cell.candidates:
            candidate.score = found.get(candidate, 0.0)
        cell.candidates.sort(key=lambda candidate: -round(candidate.score, 9))
