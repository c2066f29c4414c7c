"""Fitting a model's weights by conditional logit (McFadden, 1974), with NIL as one of the choices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import minimize

from sameas.scoring.model import AGAINST, FOR, Model, Values

Floats = NDArray[np.float64]
VOTES_OF_A_SET = 1_000
FEW_VOTES = 200
"""A set with fewer counts for less."""
_BOUNDS = {FOR: (0, None), AGAINST: (None, 0), 0: (None, None)}


@dataclass(frozen=True)
class Choice:
    """The rivals for one mention or cell, and the right answer."""

    rivals: Sequence[Values]
    votes: Sequence[float]
    """For each rival, and last for NIL, how often it was right."""
    offsets: Sequence[float] = ()
    """For each rival, log-odds that are given and not fitted."""


@dataclass(frozen=True)
class Examples:
    """One set's choices, as arrays with a row for each rival and for each choice's NIL."""

    values: Floats
    votes: Floats
    offsets: Floats
    sizes: NDArray[np.int64]
    share: float = 1.0
    """How much the set counts, whatever its size."""


def examples(model: Model, choices: Sequence[Choice]) -> Examples:
    """A name that is repeated counts by the root of its number."""
    choices = [choice for choice in choices if choice.rivals and sum(choice.votes)]
    column = {feature.name: index for index, feature in enumerate(model.features)}
    rows = [rival for choice in choices for rival in (*choice.rivals, {})]
    values = np.zeros((len(rows), len(column)))
    for row, rival in enumerate(rows):
        values[row, [column[name] for name in rival]] = list(rival.values())
    return Examples(
        values,
        np.array([vote / max(sum(choice.votes), 1) ** 0.5 for choice in choices for vote in choice.votes]),
        np.array([odds for choice in choices for odds in (*(choice.offsets or [0.0] * len(choice.rivals)), 0.0)]),
        np.array([len(choice.votes) for choice in choices], np.int64),
    )


def fit(
    model: Model, sets: Sequence[Examples], pull: float, towards: Mapping[str, float] | None = None
) -> dict[str, float]:
    """`pull` is the cost of a weight's squared distance from `towards`, by default from 0."""
    sets = [own for own in sets if len(own.sizes)]
    values, offsets = (
        sparse.csr_array(np.vstack([own.values for own in sets])),
        np.concatenate([own.offsets for own in sets]),
    )
    votes = np.concatenate([own.votes * VOTES_OF_A_SET * own.share / max(own.votes.sum(), FEW_VOTES) for own in sets])
    sizes = np.concatenate([own.sizes for own in sets])
    starts, choice = np.cumsum(sizes) - sizes, np.repeat(np.arange(len(sizes)), sizes)
    totals = np.add.reduceat(votes, starts)[choice]
    prior = np.array([model.weights[f.name] if f.held else (towards or {}).get(f.name, 0.0) for f in model.features])

    def loss(weights: Floats) -> tuple[float, Floats]:
        odds, moved = values @ weights + offsets, weights - prior
        log_chance = odds - np.logaddexp.reduceat(odds, starts)[choice]
        gradient = values.T @ (totals * np.exp(log_chance) - votes) + 2 * pull * moved
        return pull * moved @ moved - votes @ log_chance, gradient

    bounds = [(weight, weight) if f.held else _BOUNDS[f.sign] for f, weight in zip(model.features, prior, strict=True)]
    fitted = minimize(loss, prior, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-7}).x
    return {feature.name: round(float(weight), 2) for feature, weight in zip(model.features, fitted, strict=True)}
