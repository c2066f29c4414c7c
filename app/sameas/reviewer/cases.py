"""What a job puts to the reviewer, and what it gets back."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass

DOUBTFUL, SURE = 0.9, 0.98
"""A case is in doubt under the one chance, and can test the model from the other."""
MAX_OPTIONS = 5
TRUST = 0.9
"""How often a model that passes the sure cases is taken to be right on the others."""


@dataclass(frozen=True)
class Option:
    id: str
    shown: Mapping[str, str]
    chance: float


Describe = Callable[[Sequence[str]], Mapping[str, Mapping[str, str]]]
"""More to show of each option, by its id. It is called only for the cases that may be asked."""


@dataclass(frozen=True)
class Case:
    key: Hashable
    item: Mapping[str, str]
    """The thing to be identified, with its context."""
    options: Sequence[Option]
    """The likeliest first."""
    ours: str | None
    """The id of the option that the job chose, if any."""

    @property
    def chance(self) -> float:
        return self.chance_of(self.ours)

    def chance_of(self, choice: str | None) -> float:
        if choice is None:
            return max(0.0, 1 - sum(option.chance for option in self.options))
        return next(option.chance for option in self.options if option.id == choice)


@dataclass(frozen=True)
class Verdict:
    choice: str | None
    score: float
    """The job's own chance for that choice, raised by the model's word."""
    model: str
    reason: str

    @property
    def text(self) -> str:
        return f"{self.model}: {self.reason}"


def verdict_on(case: Case, choice: str | None, model: str, reason: str) -> Verdict:
    prior = min(max(case.chance_of(choice), 1 - TRUST), 0.99)
    return Verdict(choice, round(prior * TRUST / (prior * TRUST + (1 - prior) * (1 - TRUST)), 4), model, reason)


def method_of(review: str | None, own: str) -> str:
    """A link's `method`: the job's own, unless it has a verdict's text."""
    return f"llm:{review.partition(': ')[0]}" if review else own
