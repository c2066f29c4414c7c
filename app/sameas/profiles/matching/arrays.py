"""Small tools for the arrays in which pairs are held."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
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
ENTRIES_AT_ONCE = 1_000_000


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
        self.codes: Ints = np.fromiter(map(numbers.__getitem__, chain.from_iterable(rows)), np.int32)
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

    def spread(self, rows: Ints) -> tuple[Ints, Ints]:
        """Each item of each of these rows: the row's place in `rows`, and the item's in `codes`."""
        lengths = self.lengths[rows]
        own = np.repeat(np.arange(len(rows)), lengths)
        return own, np.arange(len(own)) + (self.starts[rows] - np.cumsum(lengths) + lengths)[own]

    def cross(self, left: Ints, right: Ints) -> tuple[Ints, Ints, Ints]:
        """Each item of a left row with each of its right row: the pair's number, and both places in `codes`."""
        sizes = self.lengths[left] * self.lengths[right]
        if sizes.max(initial=0) <= 1:
            pair = np.flatnonzero(sizes)
            return pair, self.starts[left[pair]], self.starts[right[pair]]
        pair = np.repeat(np.arange(len(left)), sizes)
        first, second = np.divmod(np.arange(len(pair)) - (np.cumsum(sizes) - sizes)[pair], self.lengths[right][pair])
        return pair, self.starts[left][pair] + first, self.starts[right][pair] + second


def slices(length: int, size: int = _ROWS_AT_ONCE) -> Iterator[slice]:
    return (slice(start, min(start + size, length)) for start in range(0, length, size))


def dot_products(matrix: Any, left: Ints, right: Ints) -> Floats:
    """Of pairs of a sparse matrix's rows."""
    products = (matrix[left[part]].multiply(matrix[right[part]]).sum(axis=1) for part in slices(len(left)))
    return np.concatenate([np.zeros(0, np.float32), *products])


def by_slices(function: Callable[[slice], NDArray[Any]], length: int) -> NDArray[Any]:
    """`function(slice(length))`, without the memory that its steps would take for all at once."""
    first = function(slice(0, min(length, ENTRIES_AT_ONCE)))
    whole = np.empty(length, first.dtype)
    for part in slices(length, ENTRIES_AT_ONCE):
        whole[part] = function(part) if part.start else first
    return whole


def in_one(groups: Ints, left: Ints, right: Ints) -> Flags:
    """Whether both ends of each pair are of the same group."""
    return by_slices(lambda part: groups[left[part]] == groups[right[part]], len(left))


def distinct(numbers: Ints) -> Ints:
    """`np.unique`, many times quicker. The numbers are sorted in place."""
    numbers.sort()
    return np.asarray(numbers[np.append(True, numbers[1:] != numbers[:-1])[: len(numbers)]])


def renumbered(numbers: Ints, limit: int) -> tuple[Ints, Ints]:
    """`np.unique` with its inverse, for numbers under the limit, without a sort."""
    is_used = np.zeros(limit, bool)
    is_used[numbers] = True
    return np.flatnonzero(is_used), (np.cumsum(is_used, dtype=np.int32) - 1)[numbers]


def narrowed(matrix: Any) -> tuple[Any, Ints]:
    """A sparse matrix without its empty columns, and the numbers of those that are left."""
    used, columns = renumbered(matrix.indices, matrix.shape[1])
    return sparse.csr_array((matrix.data, columns, matrix.indptr), (matrix.shape[0], len(used))), used


def distinct_pairs(left: Ints, right: Ints) -> tuple[Ints, Ints, Ints]:
    """The unordered pairs, once each with the lower number first, and where each given pair is among them."""
    pairs, inverse = np.unique(packed(left, right), return_inverse=True)
    return pairs >> 32, pairs & 0xFFFFFFFF, inverse


def packed(left: Ints, right: Ints) -> Ints:
    """One number for each unordered pair. They sort by the lower end, then by the higher."""
    numbers = np.minimum(left, right, dtype=np.int64)
    numbers <<= 32
    numbers |= np.maximum(left, right)
    return np.asarray(numbers)


def packed_each(pairs: Iterable[tuple[int, int]]) -> Ints:
    return packed(*np.array(list(pairs), np.int64).reshape(-1, 2).T)


def sorted_pairs(parts: Iterable[Ints]) -> tuple[Ints, Ints]:
    """The pairs of `distinct_pairs`, from packed ones and in half the memory."""
    numbers = distinct(np.concatenate([np.zeros(0, np.int64), *parts]))
    right = numbers.astype(np.int32)
    numbers >>= 32
    return numbers.astype(np.int32), right


def among(wanted: Ints, in_order: Ints) -> Flags:
    """`np.isin` where the second is sorted, which then need not be copied."""
    if not len(in_order):
        return np.zeros(len(wanted), bool)
    return np.asarray(in_order.take(np.searchsorted(in_order, wanted), mode="clip") == wanted)


def rows_at(columns: Sequence[NDArray[Any]], places: Ints | None = None) -> Iterator[tuple[Any, ...]]:
    """The columns' entries at these places, or all, turned into Python's numbers a few at a time."""
    for part in slices(len(columns[0] if places is None else places)):
        yield from zip(*(column[part if places is None else places[part]].tolist() for column in columns), strict=True)


def ranks_within(groups: Ints, scores: Floats) -> Ints:
    """0 for the highest score of each group, 1 for the next, and so on."""
    order = np.lexsort((-scores, groups))
    in_order = groups[order]
    ranks = np.empty(len(order), np.int64)
    ranks[order] = np.arange(len(order)) - np.searchsorted(in_order, in_order)
    return ranks
