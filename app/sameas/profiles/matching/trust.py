"""How far a result can be trusted, by the model's own probabilities."""

from dataclasses import dataclass

import numpy as np

from sameas.profiles.matching.arrays import Floats, Ints, by_slices, in_one
from sameas.profiles.matching.verdicts import Verdicts
from sameas.profiles.matching.weights import probabilities

CLOSE_BITS, MANY_CLOSE = -3, 10
HUGE_CLUSTER = 100
LOW = 0.7


@dataclass(frozen=True)
class Outlook:
    precision: float | None
    """The share of the merged pairs that is expected to be right. None if there are none."""
    recall: float | None
    """The share of the expected true pairs that is merged. Pairs that share nothing rare are never seen."""
    doubts: tuple[str, ...]


def outlook(verdicts: Verdicts, names: list[str], settled: bool) -> Outlook:
    clusters, left, right = verdicts.clusters, verdicts.left, verdicts.right
    precision, recall = expected_scores(
        clusters, left, right, by_slices(lambda part: probabilities(verdicts.bits[part]), len(left))
    )
    close = int((~in_one(clusters, left, right) & (verdicts.bits > CLOSE_BITS)).sum())
    sizes = np.bincount(clusters, minlength=1)
    return Outlook(precision, recall, tuple(_doubts(clusters, sizes, names, close, precision, settled)))


def expected_scores(clusters: Ints, left: Ints, right: Ints, chances: Floats) -> tuple[float | None, float | None]:
    """Precision and recall."""
    sizes = np.bincount(clusters, minlength=1)
    inside = in_one(clusters, left, right)
    own = clusters[left[inside]]
    # The compared pairs of a cluster stand for all of its pairs.
    means = np.bincount(own, chances[inside], len(sizes)) / np.maximum(np.bincount(own, None, len(sizes)), 1)
    merged = sizes * (sizes - 1) / 2
    found, missed = float(merged @ means), float(chances.sum(where=~inside))
    precision = round(found / merged.sum(), 3) if merged.any() else None
    return precision, round(found / (found + missed), 3) if found + missed >= 0.5 else None


def _doubts(
    clusters: Ints, sizes: Ints, names: list[str], close: int, precision: float | None, settled: bool
) -> list[str]:
    doubts = []
    merges = int((sizes[sizes > 0] - 1).sum())
    if close >= MANY_CLOSE and close > 5 * merges:
        doubts.append(
            f"{'Little' if merges else 'Nothing'} was merged, though {close:,} pairs are close. The columns may be too "
            "few to tell. Decide some in `sameas profiles review`, then run `sameas profiles learn`."
        )
    if sizes.max() >= HUGE_CLUSTER:
        name = names[int(np.argmax(clusters == sizes.argmax()))]
        doubts.append(
            f"One cluster has {sizes.max():,} profiles, such as {name!r}. Check that they are one thing, and not a "
            "family of things or the holders of a default value."
        )
    if precision is not None and precision < LOW and merges >= MANY_CLOSE:
        doubts.append("Many merges are uncertain. Check them in `sameas profiles review` before you rely on them.")
    if not settled:
        doubts.append("The estimate of the fields' weights did not settle, so the probabilities are rough.")
    return doubts
