"""Learning from people's decisions: readable rules, as in Certus's decision model, and a better threshold."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.optimize import brentq

from sameas.profiles.matching.arrays import Flags, Floats, Ints
from sameas.profiles.matching.fields import Field
from sameas.profiles.matching.weights import probabilities

MAX_CONDITIONS = 3
MAX_RULES = 10
MIN_CONFIRMED = 3
# A few decisions cannot show that a rule is safe everywhere. For each confirmed pair that it covers, it may add
# only this many of the false matches that the model expects of it.
RISK_ALLOWED = 0.5
_FIELDS_TRIED = 6
_PAIRS_TRIED = 200
_THRESHOLD_SPREAD_BITS = 1.5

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


def threshold_shift(confirmed: Floats, rejected: Floats) -> float:
    """How far to raise the threshold so that the decided pairs' log odds fit, given that it was about right."""

    def slope(shift: float) -> float:
        surprise = probabilities(rejected - shift).sum() - probabilities(shift - confirmed).sum()
        return float(surprise * np.log(2) - shift / _THRESHOLD_SPREAD_BITS**2)

    reach = (len(confirmed) + len(rejected) + 1) * _THRESHOLD_SPREAD_BITS**2
    return float(brentq(slope, -reach, reach))
