"""Everything that is needed to score a pair, and the scores."""

import json
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Flags, Floats, Ints
from sameas.profiles.matching.clustering import CONFLICT_BITS
from sameas.profiles.matching.comparing.comparison import Comparisons
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.comparing.frequencies import Frequencies
from sameas.profiles.matching.comparing.placeholders import Placeholders
from sameas.profiles.matching.general.context import Context
from sameas.profiles.matching.general.model import Alone, Statistics, score_in_context
from sameas.profiles.matching.general.overlap import Counts, WordCounts
from sameas.profiles.matching.general.vetoes import VETOED_BITS, in_heaps, vetoes
from sameas.profiles.matching.rules import Corrections, Rule, corrected_bits, holds
from sameas.profiles.matching.weights import (
    FieldWeights,
    diminished,
    independent_bits,
    rejections,
    sigmoid_contributions,
)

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
    placeholders: Placeholders = field(default_factory=dict)
    statistics: Statistics | None = None
    """None where `simsc` is a plain sum over the fields: Certus's own, or as the first release stored it."""
    unique: tuple[str, ...] = ()
    """The sources that seem to have no duplicates, though the user has not said so."""
    corrections: Corrections = ()
    sources: tuple[str, ...] = ()
    """Those that it is for, in a collection of several sorts of thing."""

    def covers(self, source: str) -> bool:
        return not self.sources or source in self.sources

    @property
    def is_of_first_release(self) -> bool:
        return not all(own.among_neighbours for own in self.weights)

    @property
    def max_rejections(self) -> int:
        """One key may differ by a slip, which its weight pays for. Certus's own scores have no such penalty."""
        return 0 if self.sigmoid else 1

    def contributions(self, comparisons: Comparisons) -> Floats:
        """The terms of `simsc` that belong to one field each. The general model's evidence comes on top."""
        learnt = corrected_bits(self.corrections, comparisons.levels)
        if self.statistics:
            return learnt
        if self.sigmoid:
            return sigmoid_contributions(comparisons, self.fields) + learnt / _SIGMOID_BITS
        return diminished(independent_bits(comparisons, self.fields, self.weights), self.fields)

    def evidence(
        self, alone: Alone, context: Context, comparisons: Comparisons, start: int = 0
    ) -> tuple[Floats, Flags]:
        """The general model's part of `simsc`, and each field's vetoes, for the context's pairs from `start` on."""
        assert self.statistics
        bits = score_in_context(alone, context, comparisons, self.fields, self.weights, self.statistics, start)
        left, right = (ends[start : start + len(bits)] for ends in (context.pairs.left, context.pairs.right))
        heaped = in_heaps(context.mass, left, right, self.statistics.features["collection: matches"])
        vetoed = vetoes(comparisons.levels, self.fields, heaped, alone.renumbered)
        return np.where(vetoed.any(axis=0), np.minimum(bits, VETOED_BITS), bits) + self.statistics.prior, vetoed

    def score(self, comparisons: Comparisons, evidence: Floats | None = None) -> Scores:
        rule = np.full(comparisons.levels.shape[1], NO_RULE, np.int8)
        for number in reversed(range(len(self.rules))):
            rule[holds(self.rules[number].conditions, comparisons.levels)] = number
        simsc = np.zeros(len(rule)) if evidence is None else evidence.astype(np.float64)
        for start in range(0, len(rule), PAIRS_AT_ONCE):
            part = slice(start, start + PAIRS_AT_ONCE)
            simsc[part] += self.contributions(comparisons.select(part)).sum(axis=0, dtype=np.float64)
        return Scores(simsc.round(3), rejections(comparisons, self.fields), rule)

    @property
    def bits_per_point(self) -> float:
        return _SIGMOID_BITS if self.sigmoid else 1

    def log_odds(self, scores: Scores) -> Floats:
        """Of a match, in bits, before rivals in a source with no duplicates compete."""
        bits = scores.simsc - self.threshold
        bits *= self.bits_per_point
        bits.round(3, out=bits)
        np.maximum(bits, RULE_BITS, out=bits, where=scores.rule != NO_RULE)
        np.minimum(bits, CONFLICT_BITS, out=bits, where=scores.rejsc > self.max_rejections)
        return bits


def pack(models: Sequence[Model]) -> bytes:
    return zlib.compress(json.dumps(models, default=_as_object).encode(), 1)


def _as_object(part: Any) -> dict[str, Any]:
    return {name: value for name, value in vars(part).items() if not name.startswith("_")}


def unpack(packed: bytes) -> tuple[Model, ...]:
    saved = json.loads(zlib.decompress(packed))
    return tuple(map(_model, saved if isinstance(saved, list) else [saved]))  # The first release had only one.


def _model(saved: dict[str, Any]) -> Model:
    fields = tuple(Field(**{**own, "kind": Kind(own["kind"])}) for own in saved["fields"])
    return Model(
        fields,
        {name: Frequencies(**counts) for name, counts in saved["frequencies"].items()},
        _weights(fields, saved["weights"]),
        saved["threshold"],
        saved["sigmoid"],
        tuple(Rule(**{**rule, "conditions": tuple(map(tuple, rule["conditions"]))}) for rule in saved["rules"]),
        saved.get("placeholders", {}),
        _statistics(saved["statistics"]) if saved.get("statistics") else None,
        tuple(saved.get("unique", ())),
        tuple(map(tuple, saved.get("corrections", ()))),
        tuple(saved.get("sources", ())),
    )


def _weights(fields: Sequence[Field], saved: Sequence[dict[str, Any]]) -> tuple[FieldWeights, ...]:
    return tuple(
        FieldWeights(tuple(own["bits"]), own["usual_count"], tuple(own["among_neighbours"]))
        if "among_neighbours" in own
        # The first release took no account of how rare a title is.
        else FieldWeights(tuple(own["bits"]), None if of.kind == Kind.TITLE else own["usual_count"])
        for of, own in zip(fields, saved, strict=False)
    )


def _statistics(saved: dict[str, Any]) -> Statistics:
    saved["counts"] = {
        view: WordCounts(own["texts"], *(_counts(own[name]) for name in ("words", "trigrams", "phrases")))
        for view, own in saved["counts"].items()
    }
    return Statistics(**saved)


def _counts(saved: dict[str, Any]) -> Counts:
    """They were once stored as a plain dict."""
    return Counts(**saved) if isinstance(saved.get("items"), str) else Counts.of(saved, saved.values())
