"""Scoring in two steps: each pair alone, and then in the light of the other pairs and of the collection."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from sameas.profiles.matching.arrays import Flags, Floats, Ints, slices
from sameas.profiles.matching.comparing.comparison import Comparisons
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.general.coincidence import without_coincidences
from sameas.profiles.matching.general.context import Context
from sameas.profiles.matching.general.features import Features, em_features, field_features, overlap_features
from sameas.profiles.matching.general.network import Network
from sameas.profiles.matching.general.overlap import Texts, WordCounts
from sameas.profiles.matching.general.vetoes import renumbered
from sameas.profiles.matching.weights import FieldWeights
from sameas.scoring.model import SHIPPED as WEIGHTS_FOLDER

SHIPPED = WEIGHTS_FOLDER / "records.json"
PAIRS_AT_ONCE = 10_000
# No set has periods to learn from. Agreeing at the same time gains a quarter of this, and at other times loses half.
TIMING_BITS = 4
HANDFUL, LIFT_BITS = 15, 1.5


@dataclass(frozen=True)
class Weights:
    fitted_on: Sequence[str]
    alone: Network
    in_context: Network

    def write(self, path: Path) -> None:
        saved = {
            "fitted_on": self.fitted_on,
            "alone": self.alone.as_object(),
            "in_context": self.in_context.as_object(),
        }
        text = json.dumps(saved, separators=(",", ":")).replace("],", "],\n")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text + "\n", encoding="utf-8")


@cache
def read_weights(path: Path) -> Weights:
    saved = json.loads(path.read_text(encoding="utf-8"))
    return Weights(saved["fitted_on"], Network.from_object(saved["alone"]), Network.from_object(saved["in_context"]))


_files = [SHIPPED]


def current_weights() -> Weights:
    return read_weights(_files[-1])


@contextmanager
def using(path: Path) -> Iterator[None]:
    """Other weights than those shipped, in all threads of this process."""
    _files.append(path)
    try:
        yield
    finally:
        _files.pop()


@dataclass(frozen=True)
class Statistics:
    """What the general model needs to know of a whole collection to score a few of its pairs."""

    profiles: int
    counts: Mapping[str, WordCounts]
    """By view."""
    features: Mapping[str, float]
    ambiguity: Mapping[str, float]
    """By source."""
    prior: float
    """The bits against a pair of which nothing is known."""


@dataclass(frozen=True)
class Alone:
    bits: Floats
    cosines: Mapping[str, Floats]
    """By view."""
    sums: Floats
    """What the pairs' own features give the first layer of the second step, which is far less to keep than they are."""
    renumbered: Flags


def own_features(
    texts: Mapping[str, Texts],
    left: Ints,
    right: Ints,
    comparisons: Comparisons,
    fields: Sequence[Field],
    profiles: int,
) -> Iterator[tuple[slice, Features]]:
    for part in slices(len(left), PAIRS_AT_ONCE):
        by_field = field_features(comparisons.select(part), fields, profiles)
        yield part, overlap_features(texts, left[part], right[part]) | by_field


def score_alone(
    texts: Mapping[str, Texts],
    left: Ints,
    right: Ints,
    comparisons: Comparisons,
    fields: Sequence[Field],
    profiles: int,
    weights: Weights | None = None,
) -> Alone:
    weights = weights or current_weights()
    bits = np.zeros(len(left), np.float32)
    cosines = {view: np.zeros(len(left), np.float16) for view in texts}
    sums = np.zeros((weights.in_context.width, len(left)), np.float16)
    numbered = np.zeros(len(left), bool)
    for part, features in own_features(texts, left, right, comparisons, fields, profiles):
        bits[part], sums[:, part] = weights.alone.bits(features), weights.in_context.sums(features)
        numbered[part] = renumbered(features, texts["name"] is texts["record"])
        for view, values in cosines.items():
            values[part] = features[f"{view}: cosine"]
    return Alone(bits, cosines, sums, numbered)


def score_in_context(
    alone: Alone,
    context: Context,
    comparisons: Comparisons,
    fields: Sequence[Field],
    own_weights: Sequence[FieldWeights],
    statistics: Statistics,
    start: int,
) -> Floats:
    """Of the context's pairs from `start` on."""
    network = current_weights().in_context
    bits = np.zeros(len(alone.bits), np.float32)
    # A handful of profiles cannot show that duplicates abound, and so add little to a pair.
    lift = LIFT_BITS * np.log2(1 + statistics.profiles / HANDFUL)
    for part in slices(len(bits), PAIRS_AT_ONCE):
        compared, pairs = comparisons.select(part), slice(start + part.start, start + part.stop)
        features = context.features(pairs) | em_features(compared, fields, own_weights, statistics.profiles)
        bits[part] = network.bits({**features, **statistics.features}, alone.sums[:, part])
        bits[part] = np.where(context.one_to_one(pairs), bits[part], np.minimum(bits[part], alone.bits[part] + lift))
        bits[part] = without_coincidences(
            bits[part], compared, fields, own_weights, statistics.profiles, statistics.prior
        )
        # That a source seems to have no duplicates says nothing against a record that plainly stands twice.
        twice = context.at_home[pairs] & (alone.cosines["record"][part] > 0.999)
        bits[part] = np.where(twice, np.maximum(bits[part], alone.bits[part]), bits[part])
        bits[part] += timing_bits(compared).sum(axis=0)
    return bits


def timing_bits(comparisons: Comparisons) -> Floats:
    timing, alike = comparisons.timing.astype(np.float32), comparisons.alike.astype(np.float32)
    return np.asarray(TIMING_BITS * (timing - 1) * np.maximum(alike, 0))
