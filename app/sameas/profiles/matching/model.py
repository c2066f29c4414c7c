"""Everything that is needed to score a pair, and the scores."""

import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Floats, Ints
from sameas.profiles.matching.clustering import CONFLICT_BITS
from sameas.profiles.matching.comparison import Comparisons
from sameas.profiles.matching.fields import Field
from sameas.profiles.matching.frequencies import Frequencies
from sameas.profiles.matching.rules import Rule, holds
from sameas.profiles.matching.weights import FieldWeights, contributions, rejections, sigmoid_contributions

NO_RULE = -1
RULE_BITS = 3
PAIRS_AT_ONCE = 50_000
# Certus's scores count agreeing attributes. This takes one attribute for so many bits, to give them probabilities.
_SIGMOID_BITS = 4


@dataclass(frozen=True)
class Scores:
    simsc: Floats
    rejsc: Ints
    rule: Ints
    """The number of the first learnt rule that holds, or NO_RULE."""


@dataclass(frozen=True)
class Model:
    fields: tuple[Field, ...]
    frequencies: Mapping[str, Frequencies]
    weights: tuple[FieldWeights, ...]
    threshold: float
    sigmoid: bool = False
    rules: tuple[Rule, ...] = ()

    @property
    def max_rejections(self) -> int:
        """One key may differ by a slip, which its weight pays for. Certus's own scores have no such penalty."""
        return 0 if self.sigmoid else 1

    def contributions(self, comparisons: Comparisons) -> Floats:
        if self.sigmoid:
            return sigmoid_contributions(comparisons, self.fields)
        return contributions(comparisons, self.fields, self.weights)

    def score(self, comparisons: Comparisons) -> Scores:
        rule = np.full(comparisons.levels.shape[1], NO_RULE, np.int8)
        for number in reversed(range(len(self.rules))):
            rule[holds(self.rules[number].conditions, comparisons.levels)] = number
        simsc = np.empty(len(rule))
        for start in range(0, len(rule), PAIRS_AT_ONCE):
            part = slice(start, start + PAIRS_AT_ONCE)
            simsc[part] = self.contributions(comparisons.select(part)).sum(axis=0, dtype=np.float64).round(3)
        return Scores(simsc, rejections(comparisons, self.fields), rule)

    @property
    def bits_per_point(self) -> float:
        return _SIGMOID_BITS if self.sigmoid else 1

    def log_odds(self, scores: Scores) -> Floats:
        """Of a match, in bits, for each pair taken alone."""
        bits = (scores.simsc - self.threshold) * self.bits_per_point
        bits = np.where(scores.rule != NO_RULE, np.maximum(bits, RULE_BITS), bits)
        return np.where(scores.rejsc > self.max_rejections, np.minimum(bits, CONFLICT_BITS), bits)

    def packed(self) -> bytes:
        return zlib.compress(json.dumps(self, default=vars).encode(), 3)

    @staticmethod
    def unpacked(packed: bytes) -> "Model":
        saved = json.loads(zlib.decompress(packed))
        return Model(
            tuple(Field(**{**field, "kind": Kind(field["kind"])}) for field in saved["fields"]),
            {name: Frequencies(**counts) for name, counts in saved["frequencies"].items()},
            tuple(FieldWeights(tuple(own["bits"]), own["usual_count"]) for own in saved["weights"]),
            saved["threshold"],
            saved["sigmoid"],
            tuple(Rule(**{**rule, "conditions": tuple(map(tuple, rule["conditions"]))}) for rule in saved["rules"]),
        )
