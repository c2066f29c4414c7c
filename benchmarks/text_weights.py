"""Fit the default method's weights by conditional logit, on all sets and with each set left out.

A fit starts from the shipped weights and is pulled gently towards 0. Features that no set can teach are held fixed.
"""

from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import numpy as np
from measuring import arguments, kb_of, print_table
from scipy.optimize import minimize

from sameas.evaluation.files import mention_values
from sameas.text.api import link_documents
from sameas.text.disambiguation import features
from sameas.text.options import Options
from text import documents, sets

FEATURES = list(features.WEIGHTS)
HELD = {"own list", "topic", "class", "category", "neighbourhood"}
NIL_WEIGHT = 0.2  # Annotators leave many a mention unlinked that a user would want linked.
PULL = 0.1


@dataclass(frozen=True)
class Choice:
    values: np.ndarray
    """A row for each candidate, and a last one of zeros for NIL."""
    votes: np.ndarray
    """How many of the group's mentions the gold gives to each row."""
    in_kb: int


def choices(folder: Path) -> list[Choice]:
    gold, given = mention_values(folder / "docs.jsonl", "entity"), documents(folder)
    found, conclude = [], features.conclude
    for document in given:

        def record(candidates, values, name=document.id):
            for group, listed in candidates.items():
                answers = [gold[name, *span] for span in group.spans]
                rows = [[float(values[candidate].get(feature, 0)) for feature in FEATURES] for candidate in listed]
                votes = [answers.count(candidate.entity.iri) for candidate in listed] + [
                    NIL_WEIGHT * answers.count(None)
                ]
                found.append(Choice(np.array([*rows, [0] * len(FEATURES)]), np.array(votes), sum(map(bool, answers))))
            conclude(candidates, values)

        with mock.patch.object(features, "conclude", record):
            list(link_documents([document], folder.name, Options(), save=False))
    return found


def fit(training: list[list[Choice]]) -> np.ndarray:
    """Every set counts alike, and a name that is repeated counts by the root of its mentions."""
    values, votes = [], []
    for own in training:
        damped = [choice.votes / max(choice.votes.sum(), 1) ** 0.5 for choice in own]
        total = sum(each.sum() for each in damped)
        values += [choice.values for choice in own]
        votes += [each * 1_500 / total for each in damped]
    sizes = [len(each) for each in votes]
    starts, group = np.cumsum([0, *sizes[:-1]]), np.repeat(np.arange(len(sizes)), sizes)
    rows, wanted = np.vstack(values), np.concatenate(votes)
    totals = np.add.reduceat(wanted, starts)

    def loss(weights):
        odds = rows @ weights
        log_chance = odds - np.logaddexp.reduceat(odds, starts)[group]
        gradient = rows.T @ (totals[group] * np.exp(log_chance) - wanted) + 2 * PULL * weights
        return PULL * weights @ weights - wanted @ log_chance, gradient

    bounds = [(weight, weight) if feature in HELD else (None, None) for feature, weight in features.WEIGHTS.items()]
    return minimize(loss, list(features.WEIGHTS.values()), jac=True, method="L-BFGS-B", bounds=bounds).x


def accuracy(own: list[Choice], weights: np.ndarray) -> float:
    picks = ((choice, int(np.argmax(choice.values @ weights))) for choice in own)
    right = sum(choice.votes[pick] for choice, pick in picks if pick < len(choice.votes) - 1)
    return float(right / sum(choice.in_kb for choice in own))


if __name__ == "__main__":
    asked = arguments(__doc__, ["held-out", "weights"])
    data = {kb_of(folder): choices(folder) for folder in sets(asked.data)}
    fitted = fit(list(data.values()))
    if "held-out" in asked.parts:
        without = {name: fit([own for other, own in data.items() if other != name]) for name in data}
        rows = [[name, accuracy(own, fitted), accuracy(own, without[name])] for name, own in data.items()]
        print_table("In-KB accuracy of fitted weights", ["Set", "Fitted on all", "Fitted on the others"], rows)
    if "weights" in asked.parts:
        print_table(
            "Weights", ["Sign", "Shipped", "Fitted"], zip(FEATURES, features.WEIGHTS.values(), fitted, strict=True)
        )
