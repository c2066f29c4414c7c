"""What learning gives its users."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class LearnedModel:
    job: str
    """`text` or `tables`."""
    answers: int
    """The mentions or cells that a person or a gold file decided."""
    before: float
    """The share of right answers with the weights that were in use."""
    after: float
    """The same with new weights, each answer judged by weights that were fitted without it."""
    adopted: bool
    """Whether the new weights are in use now."""


@dataclass(frozen=True, kw_only=True)
class Learning:
    kb: str
    models: list[LearnedModel]
    """Those that had enough answers to learn from."""
