"""Small tools for the arrays in which pairs are held."""

from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, count
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
T = TypeVar("T", bound=Hashable)
_ROWS_AT_ONCE = 10_000


class Ragged(Generic[T]):
    """Rows of differing length, with each distinct item replaced by a number."""

    def __init__(self, rows: Iterable[Sequence[T]]) -> None:
        numbers: dict[T, int] = defaultdict(count().__next__)
        lengths = array("q")

        def measured(row: Sequence[T]) -> Sequence[T]:
            lengths.append(len(row))
            return row

        if isinstance(rows, list):
            lengths.extend(map(len, rows))
        else:  # Rows that are made one by one are never all in memory.
            rows = map(measured, rows)
        self.codes: Ints = np.fromiter(map(numbers.__getitem__, chain.from_iterable(rows)), np.int64)
        self.lengths: Ints = np.array(lengths, np.int64)
        self.starts: Ints = np.cumsum(self.lengths) - self.lengths
        self.items: list[T] = list(numbers)

    def matrix(self, weights: Floats | None = None) -> Any:
        """A sparse row for each row, holding the weight of each of its items, by default 1."""
        entries = np.ones(len(self.codes), np.float32) if weights is None else weights[self.codes]
        layout = (entries, self.codes.astype(np.int32), np.append(self.starts, len(self.codes)).astype(np.int32))
        matrix = sparse.csr_array(layout, shape=(len(self.lengths), len(self.items)))
        matrix.sum_duplicates()
        return matrix

    def runs(self, length: int) -> Ints:
        """The places in `codes` at which so many items of one row begin."""
        left = np.repeat(self.starts + self.lengths, self.lengths) - np.arange(len(self.codes))
        return np.flatnonzero(left >= length)

    def cross(self, left: Ints, right: Ints) -> tuple[Ints, Ints, Ints]:
        """Each item of a left row with each of its right row: the pair's number, and both places in `codes`."""
        sizes = self.lengths[left] * self.lengths[right]
        pair = np.repeat(np.arange(len(left)), sizes)
        first, second = np.divmod(np.arange(len(pair)) - (np.cumsum(sizes) - sizes)[pair], self.lengths[right][pair])
        return pair, self.starts[left][pair] + first, self.starts[right][pair] + second


def slices(length: int, size: int = _ROWS_AT_ONCE) -> Iterator[slice]:
    return (slice(start, min(start + size, length)) for start in range(0, length, size))


def dot_products(matrix: Any, left: Ints, right: Ints) -> Floats:
    """Of pairs of a sparse matrix's rows."""
    products = (matrix[left[part]].multiply(matrix[right[part]]).sum(axis=1) for part in slices(len(left)))
    return np.concatenate([np.zeros(0, np.float32), *products])


def distinct_pairs(left: Ints, right: Ints) -> tuple[Ints, Ints, Ints]:
    """The unordered pairs, once each with the lower number first, and where each given pair is among them."""
    distinct, inverse = np.unique(packed(left, right), return_inverse=True)
    return distinct >> 32, distinct & 0xFFFFFFFF, inverse


def packed(left: Ints, right: Ints) -> Ints:
    """One number for each unordered pair. They sort by the lower end, then by the higher."""
    numbers = np.minimum(left, right, dtype=np.int64)
    numbers <<= 32
    numbers |= np.maximum(left, right)
    return np.asarray(numbers)


def packed_each(pairs: Iterable[tuple[int, int]]) -> Ints:
    return packed(*np.array(list(pairs), np.int64).reshape(-1, 2).T)


def sorted_pairs(parts: Iterable[Ints]) -> tuple[Ints, Ints]:
    """The pairs of `distinct_pairs`, from packed ones and without the memory that their places take."""
    numbers = np.concatenate([np.zeros(0, np.int64), *parts])
    numbers.sort()
    numbers = numbers[np.diff(numbers, prepend=-1) > 0]
    return numbers >> 32, numbers & 0xFFFFFFFF


def among(wanted: Ints, in_order: Ints) -> Flags:
    """`np.isin` where the second is sorted, which then need not be copied."""
    if not len(in_order):
        return np.zeros(len(wanted), bool)
    return np.asarray(in_order.take(np.searchsorted(in_order, wanted), mode="clip") == wanted)


def rows_at(columns: Sequence[NDArray[Any]], places: Ints) -> Iterator[tuple[Any, ...]]:
    """The columns' entries at these places, turned into Python's numbers a few at a time."""
    for start in range(0, len(places), _ROWS_AT_ONCE):
        yield from zip(*(column[places[start : start + _ROWS_AT_ONCE]].tolist() for column in columns), strict=True)


def ranks_within(groups: Ints, scores: Floats) -> Ints:
    """0 for the highest score of each group, 1 for the next, and so on."""
    order = np.lexsort((-scores, groups))
    in_order = groups[order]
    ranks = np.empty(len(order), np.int64)
    ranks[order] = np.arange(len(order)) - np.searchsorted(in_order, in_order)
    return ranks
