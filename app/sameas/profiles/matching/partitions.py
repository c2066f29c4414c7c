"""Comparing the candidate pairs a partition at a time. Each carries all that it needs, so any process can take it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from sameas.parallel import SERIAL, Pool
from sameas.profiles.matching.arrays import Ints, renumbered, slices
from sameas.profiles.matching.comparing.comparison import Comparisons, compare
from sameas.profiles.matching.comparing.descriptions import Descriptions
from sameas.profiles.matching.general.model import Alone, Weights, current_weights, score_alone
from sameas.profiles.matching.general.overlap import Texts
from sameas.profiles.matching.model import Model
from sameas.util.progress import progress

PAIRS_IN_A_PARTITION = 150_000


@dataclass(frozen=True)
class Candidates:
    model: Model
    """With nothing estimated yet."""
    descriptions: Descriptions
    left: Ints
    right: Ints


@dataclass(frozen=True)
class Compared:
    pairs: slice
    """Its place among the candidates."""
    comparisons: Comparisons
    alone: Alone


@dataclass(frozen=True)
class _Partition:
    pairs: slice
    descriptions: Descriptions
    texts: Mapping[str, Texts]
    left: Ints
    right: Ints


def compare_partitions(candidates: Candidates, texts: Mapping[str, Texts], pool: Pool = SERIAL) -> Iterator[Compared]:
    work = partial(_compared, candidates.model, current_weights(), len(candidates.descriptions))
    with progress("Comparing pairs", len(candidates.left)) as advance:
        for compared in pool.compute(work, _partitions(candidates, texts)):
            yield compared
            advance(len(compared.alone.bits))


def _partitions(candidates: Candidates, texts: Mapping[str, Texts]) -> Iterator[_Partition]:
    descriptions = candidates.descriptions
    for pairs in slices(len(candidates.left), PAIRS_IN_A_PARTITION):
        needed, ends = renumbered(np.stack([candidates.left[pairs], candidates.right[pairs]]), len(descriptions))
        taken = {own: own.take(needed) for own in set(texts.values())}
        yield _Partition(pairs, descriptions.take(needed), {view: taken[own] for view, own in texts.items()}, *ends)


def _compared(model: Model, weights: Weights, profiles: int, part: _Partition) -> Compared:
    comparisons = compare(part.descriptions, part.left, part.right, model.fields, model.frequencies)
    alone = score_alone(part.texts, part.left, part.right, comparisons, model.fields, profiles, weights)
    return Compared(part.pairs, comparisons, alone)
