"""Fitting a network by Adam (Kingma and Ba, 2015), so that it only rises or only falls with some features."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.special import expit

from sameas.profiles.matching.general.network import Network, activated

BATCH, RATE = 512, 0.01


def fit_network(
    names: Sequence[str],
    signs: np.ndarray,
    examples: np.ndarray,
    same: np.ndarray,
    weights: np.ndarray,
    *,
    units: Sequence[int] = (48, 16),
    steps: int = 4000,
    decay: float = 0.1,
    noise: np.ndarray | None = None,
    seed: int = 0,
) -> Network:
    """`examples` has a row for each pair. `signs` is 1, -1 or 0 for each feature; `noise` blurs it while fitting."""
    random = np.random.default_rng(seed)
    mean = examples[:: max(len(examples) // 20_000, 1)].mean(axis=0, dtype=np.float32)
    sizes = [len(names), *units, 1]
    layers = [
        [random.normal(0, inputs**-0.5, (outputs, inputs)).astype(np.float32), np.zeros((outputs, 1), np.float32)]
        for inputs, outputs in pairwise(sizes)
    ]
    bounds = [signs, *(np.ones(size) for size in units)]
    for layer, sign in zip(layers, bounds, strict=True):
        layer[0][:, sign != 0] = 0.4 * np.abs(layer[0][:, sign != 0]) * sign[sign != 0]
    limits = [
        (np.where(s > 0, 0, -np.inf).astype(np.float32), np.where(s < 0, 0, np.inf).astype(np.float32)) for s in bounds
    ]
    values = [value for layer in layers for value in layer]
    speeds, spreads = ([np.zeros_like(value) for value in values] for _ in range(2))
    blurred = np.flatnonzero(noise) if noise is not None else []
    weights = (weights / weights.mean() / BATCH).astype(np.float32)
    for step in range(1, steps + 1):
        rows = random.integers(len(examples), size=BATCH)
        inputs = examples[rows] - mean
        if len(blurred):
            inputs[:, blurred] += noise[blurred] * random.standard_normal((BATCH, len(blurred)), np.float32)
        rate = RATE * min(step / 100, 1 - (step - 1) / steps)
        slopes = _slopes(layers, inputs.T, same[rows], weights[rows])
        for value, slope, speed, spread in zip(values, slopes, speeds, spreads, strict=True):
            speed += 0.1 * (slope - speed)
            spread += max(0.01, 1 / step) * (slope * slope - spread)
            value -= rate * speed / (np.sqrt(spread) + 1e-5)
        for (own, _), limit in zip(layers, limits, strict=True):
            np.clip(own * (1 - rate * decay), *limit, out=own)
    layers[0][1] -= layers[0][0] @ mean[:, None]
    return Network({name: column for column, name in enumerate(names)}, [tuple(layer) for layer in layers])


def _slopes(layers: Sequence[Sequence[np.ndarray]], inputs: np.ndarray, same: np.ndarray, weights: np.ndarray) -> list:
    """Of the weighted log loss, for each layer's weights and biases."""
    seen = [inputs]
    for own, biases in layers[:-1]:
        seen.append(activated(own @ seen[-1] + biases))
    error = (expit(layers[-1][0] @ seen[-1] + layers[-1][1]) - same) * weights
    slopes = []
    for (own, _), given in zip(layers[::-1], seen[::-1], strict=True):
        slopes[:0] = error @ given.T, error.sum(axis=1, keepdims=True)
        if given is not inputs:
            error = (own.T @ error) * (given != 0)
    return slopes
