"""In a large collection, strangers share a given name and a birthday. The networks were fitted on smaller ones."""

import math
from collections.abc import Sequence

import numpy as np

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Flags, Floats
from sameas.profiles.matching.comparing.comparison import MISSING, Comparisons
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.general.vetoes import VETOED_BITS
from sameas.profiles.matching.weights import FieldWeights, independent_bits

LARGEST_FITTED = 50_000
# The own weights take differences for independent, though whoever moves house changes several values at once.
# So they are heeded only by degrees, as the networks' experience is left behind.
HEEDED_FOR_A_DOUBLING = 0.2
_PROSE = (Kind.TEXT, Kind.LIST, Kind.RELATION)
_PARTLY_ALIKE, _SAME = 0.3, 0.999


def without_coincidences(
    bits: Floats,
    comparisons: Comparisons,
    fields: Sequence[Field],
    weights: Sequence[FieldWeights],
    profiles: int,
    prior: float,
) -> Floats:
    """The log odds, lowered where the collection's own weights do not make up for the odds against any pair."""
    if profiles <= LARGEST_FITTED:
        return bits
    heeded = min(1.0, HEEDED_FOR_A_DOUBLING * math.log2(profiles / LARGEST_FITTED))
    doubted = np.flatnonzero((bits > VETOED_BITS) & _told_by_levels(comparisons, fields))
    own = independent_bits(comparisons.select(doubted), fields, weights).sum(axis=0) - prior
    lowered = bits.copy()
    lowered[doubted] = np.maximum(bits[doubted] + heeded * np.minimum(own, 0), VETOED_BITS)
    return lowered


def _told_by_levels(comparisons: Comparisons, fields: Sequence[Field]) -> Flags:
    """Of titles and of texts that overlap, the networks see rare words and codes, and the own weights do not."""
    titles = comparisons.levels[[row for row, field in enumerate(fields) if field.kind == Kind.TITLE]]
    prose = comparisons.alike[[row for row, field in enumerate(fields) if field.kind in _PROSE]]
    return np.asarray((titles == MISSING).all(axis=0) & ((prose < _PARTLY_ALIKE) | (prose >= _SAME)).all(axis=0))
