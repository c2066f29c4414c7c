"""Cutting a stream into batches, and getting through many quickly."""

import gc
import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")
READERS = 2
SMALLEST_PART = 40


def batched(items: Iterable[T], size: int) -> Iterator[list[T]]:
    stream = iter(items)
    while batch := list(islice(stream, size)):
        yield batch


def batched_by_weight(items: Iterable[T], weight: Callable[[T], int], limit: int) -> Iterator[list[T]]:
    """Batches that end as soon as their items weigh `limit` together."""
    batch: list[T] = []
    total = 0
    for item in items:
        batch.append(item)
        total += weight(item)
        if total >= limit:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


def in_parts(read: Callable[[list[T]], R], items: Sequence[T], largest: int) -> Iterator[R]:
    """`read` on a few batches at once, in order. Neo4j gives a query one core, and would leave the others idle."""
    size = min(largest, max(SMALLEST_PART, math.ceil(len(items) / READERS)))
    if len(items) <= size:
        yield from map(read, batched(items, size))
        return
    with ThreadPoolExecutor(READERS) as readers:
        for round_ in batched(batched(items, size), READERS):
            yield from readers.map(read, round_)


@contextmanager
def bulk_work() -> Iterator[None]:
    """Set Python up for millions of short-lived objects, and for a thread that feeds Neo4j meanwhile.

    Left as they are, the cycle collector takes a sixth of the time, and that thread waits 5 ms for every write.
    """
    thresholds, interval = gc.get_threshold(), sys.getswitchinterval()
    gc.set_threshold(200_000, *thresholds[1:])
    sys.setswitchinterval(0.0005)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        sys.setswitchinterval(interval)
