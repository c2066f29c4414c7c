"""Precision, recall and their harmonic mean."""

from dataclasses import dataclass

Figures = dict[str, float]


@dataclass(frozen=True)
class Tally:
    right: float
    said: float
    wanted: float

    @property
    def precision(self) -> float:
        return self.right / self.said if self.said else 0.0

    @property
    def recall(self) -> float:
        return self.right / self.wanted if self.wanted else 0.0

    @property
    def f1(self) -> float:
        return f_score(self.precision, self.recall)


def f_score(precision: float, recall: float) -> float:
    return 2 * precision * recall / (precision + recall) if precision and recall else 0.0
