"""The pairs of entities whose embeddings are close."""

from collections.abc import Iterator

import numpy as np

from sameas.errors import LimitError
from sameas.models.embeddings import Vectors

MAX_PAIRS = 200_000
_BLOCK = 512


def close_pairs(vectors: Vectors, threshold: float) -> list[tuple[int, int]]:
    """The rows whose cosine is above the threshold. Memory grows with the rows, not with their square."""
    pairs: list[tuple[int, int]] = []
    for block in _blocks(vectors, threshold):
        if len(pairs) + len(block) > MAX_PAIRS:
            raise LimitError(f"Over {MAX_PAIRS:,} pairs of entities are closer than {threshold}. Raise --threshold.")
        pairs += [(first, second) for first, second in block.tolist()]
    return pairs


def cosine(vectors: Vectors, first: int, second: int) -> float:
    return round(float(vectors[first] @ vectors[second]), 3)


def _blocks(vectors: Vectors, threshold: float) -> Iterator["np.typing.NDArray[np.intp]"]:
    for start in range(0, len(vectors), _BLOCK):
        close = vectors[start : start + _BLOCK] @ vectors[start:].T > threshold
        yield np.argwhere(np.triu(close, k=1)) + start
