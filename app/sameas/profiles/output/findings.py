"""What a report tells of the pairs, from a run or from the stored edges."""

from collections.abc import Sequence

import numpy as np

from sameas.profiles.matching.arrays import Flags, Floats, Ints
from sameas.profiles.matching.model import Model
from sameas.profiles.results import Findings

BINS, SAMPLES = 20, 8
SURE, LOWEST = 0.9, 0.03


def findings(
    refs: Sequence[str],
    clusters: Ints,
    pairs: tuple[Ints, Ints, Floats],
    models: Sequence[Model],
    by_neighbours: Sequence[float],
    min_score: float,
) -> Findings:
    """The pairs are places in `refs`, with their probabilities."""
    left, right, chances = pairs
    together = clusters[left] == clusters[right]
    close = ~together & (chances >= LOWEST)

    def counts(chosen: Flags) -> tuple[int, ...]:
        return tuple(np.histogram(chances[chosen], BINS, (0, 1))[0].tolist())

    def sample(chosen: Flags) -> tuple[tuple[str, str, float], ...]:
        """Evenly from the likeliest to the least likely."""
        places = np.flatnonzero(chosen)
        places = places[np.argsort(-chances[places], kind="stable")]
        places = places[np.linspace(0, len(places) - 1, min(SAMPLES, len(places))).astype(int)]
        return tuple((refs[left[place]], refs[right[place]], float(chances[place])) for place in places)

    weights = {
        (f"{'+'.join(model.sources)}: " if model.sources else "") + field.name: (own.bits[-1], own.bits[0])
        for model in models
        for field, own in zip(model.fields, model.weights, strict=False)
        if model.frequencies[field.name].distinct_values
    }
    if len(bits := np.array(by_neighbours)):
        lower = bits[bits <= max(bits.mean(), bits.min())]  # The mean of equal numbers may be rounded below them.
        weights["neighbours"] = (max(float(bits.max()), 0), min(float(np.median(lower)), 0))
    samples = {"sure": together & (chances >= SURE), "doubtful": together & (chances < SURE), "refused": close}
    return Findings(counts(together), counts(close), weights, {k: sample(own) for k, own in samples.items()}, min_score)
