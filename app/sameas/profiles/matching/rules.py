"""Learning from people's decisions: readable rules, as in Certus's decision model, and better weights."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from sameas.profiles.matching.arrays import Flags, Floats, Ints
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.weights import probabilities

MAX_CONDITIONS = 3
MAX_RULES = 10
MIN_CONFIRMED = 3
# A few decisions cannot show that a rule is safe everywhere. For each confirmed pair that it covers, it may add
# only this many of the false matches that the model expects of it.
RISK_ALLOWED = 0.5
_FIELDS_TRIED = 6
_PAIRS_TRIED = 200
_THRESHOLD_SPREAD_BITS, _WEIGHT_SPREAD_BITS = 1.5, 1.0
_MAX_SURPRISE_BITS = 10

Corrections = tuple[tuple[float, ...], ...]
"""For each field and level, the bits that the decisions add."""
Conditions = tuple[tuple[int, int], ...]
"""Pairs of a field's number and the lowest level allowed in it."""


@dataclass(frozen=True)
class Rule:
    """Limits on the distance in some fields that together imply a match."""

    conditions: Conditions
    confirmed: int
    text: str


def holds(conditions: Conditions, levels: Ints) -> Flags:
    return np.asarray(np.logical_and.reduce([levels[field] >= level for field, level in conditions]))


def mine_rules(
    fields: Sequence[Field], levels: Ints, bits: Floats, worth: Floats, confirmed: Ints, rejected: Ints
) -> list[Rule]:
    """Few short rules that cover the confirmed pairs and no rejected one. `worth` is each field's best weight."""
    risks = np.where(bits < 0, probabilities(-bits), 0)
    risks[confirmed] = 0
    same, different = levels[:, confirmed], levels[:, rejected]
    tried = sorted({rule for pair in same.T[:_PAIRS_TRIED] for rule in _generalisations(pair, worth)})
    covers = {rule: holds(rule, same) for rule in tried if not holds(rule, different).any()}
    rules: list[Rule] = []
    uncovered = np.ones(len(confirmed), bool)
    while covers and len(rules) < MAX_RULES:
        gains = {rule: int((cover & uncovered).sum()) for rule, cover in covers.items()}
        ranked = sorted(covers, key=lambda rule: (-gains[rule], len(rule), -sum(level for _, level in rule)))
        for rule in ranked:
            cover = covers.pop(rule)
            if gains[rule] < MIN_CONFIRMED:
                return rules
            if risks[holds(rule, levels)].sum() <= RISK_ALLOWED * cover.sum():
                rules.append(Rule(rule, int(cover.sum()), _in_words(rule, fields)))
                uncovered &= ~cover
                break
    return rules


def _generalisations(pair: Ints, worth: Floats) -> list[Conditions]:
    agreeing = [int(field) for field in np.argsort(-worth, kind="stable") if pair[field] > 0][:_FIELDS_TRIED]
    conditions = [(field, int(pair[field])) for field in sorted(agreeing)]
    return [rule for size in range(1, MAX_CONDITIONS + 1) for rule in combinations(conditions, size)]


def _in_words(conditions: Conditions, fields: Sequence[Field]) -> str:
    def condition(field: Field, level: int) -> str:
        exact = level == len(field.levels) - 1
        return f"{field.name} is the same" if exact else f"{field.name} is {field.levels[level].label} or closer"

    return " and ".join(condition(fields[field], level) for field, level in conditions)


def refit(
    fields: Sequence[Field], levels: Ints, bits: Floats, confirmed: Ints, rejected: Ints
) -> tuple[float, Corrections]:
    """How far to raise the threshold, and what to add to each level's weight, so that the decided pairs fit.

    This is a logistic regression on top of `bits`, with a prior that those were about right.
    """
    decided = np.concatenate([confirmed, rejected])
    same = np.arange(len(decided)) < len(confirmed)
    known = np.clip(bits[decided], -_MAX_SURPRISE_BITS, _MAX_SURPRISE_BITS)
    # A level is a step from the one below it, so that what is learnt of it also holds for closer agreement.
    steps = [
        _steps(len(field.levels))[own[decided]] * _WEIGHT_SPREAD_BITS for field, own in zip(fields, levels, strict=True)
    ]
    design = np.hstack([np.full((len(decided), 1), -_THRESHOLD_SPREAD_BITS), *steps])

    def loss(weights: Floats) -> tuple[float, Floats]:
        odds = (known + design @ weights) * np.log(2)
        slope = design.T @ (expit(odds) - same) * np.log(2) + weights
        return float((np.logaddexp(0, odds) - same * odds).sum() + weights @ weights / 2), slope

    fitted = minimize(loss, np.zeros(design.shape[1]), jac=True, method="L-BFGS-B").x
    by_field = np.split(fitted[1:], np.cumsum([len(field.levels) for field in fields])[:-1])
    corrections = (
        (_steps(len(own))[:-1] @ own * _WEIGHT_SPREAD_BITS).round(3).tolist() for own in by_field if len(own)
    )
    return float(fitted[0] * _THRESHOLD_SPREAD_BITS), tuple(map(tuple, corrections))


def _steps(levels: int) -> Floats:
    """A row for each level and one of zeros for MISSING. Near levels have like rows, each of length 1."""
    signs = np.where(np.arange(levels)[:, None] >= np.arange(levels), 1.0, -1.0)
    return np.vstack([signs / np.sqrt(levels), np.zeros(levels)])


def corrected_bits(corrections: Corrections, levels: Ints) -> Floats:
    result = np.zeros(levels.shape, np.float32)
    for row, own in enumerate(corrections):
        result[row] = np.array([*own, 0], np.float32)[levels[row]]
    return result
