"""Cutting a stream into batches, and getting through many quickly."""

import gc
import math
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")
READERS = 2
YOUNG_OBJECTS = 1_000_000
"""More than one batch of any job makes, so that these are freed before the cycle collector would look at them."""

_changing_settings = threading.RLock()
_settings_before: list[tuple[tuple[int, ...], float]] = []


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


def in_parts(read: Callable[[list[T]], R], items: Sequence[T], largest: int, smallest: int = 40) -> Iterator[R]:
    """`read` on a few batches at once, in order. Neo4j gives a query one core, and would leave the others idle."""
    size = min(largest, max(smallest, math.ceil(len(items) / READERS)))
    if len(items) <= size:
        yield from map(read, batched(items, size))
        return
    with ThreadPoolExecutor(READERS) as readers:
        for round_ in batched(batched(items, size), READERS):
            yield from readers.map(read, round_)


def looking_ahead(start: Callable[[T], Callable[[], R]], items: Iterable[T], ahead: Callable[[], int]) -> Iterator[R]:
    """Results and errors in the order of the items. `start` begins work on one, and gives what waits for its result."""
    pending: deque[Callable[[], R]] = deque()
    stream, unreadable = iter(items), None
    while True:
        try:
            item = next(stream)
        except StopIteration:
            break
        except Exception as error:  # What came before a bad file is finished first.
            unreadable = error
            break
        pending.append(start(item))
        while len(pending) > ahead():
            yield pending.popleft()()
    while pending:
        yield pending.popleft()()
    if unreadable:
        raise unreadable


def in_background(work: Callable[[T], R], items: Iterable[T], ahead: int, threads: int = 1) -> Generator[R, None, None]:
    """`map`, with the next few items worked on meanwhile. Once it ends or is closed, no work is under way."""
    helpers = ThreadPoolExecutor(threads)
    try:
        yield from looking_ahead(lambda item: helpers.submit(work, item).result, items, lambda: ahead)
    finally:
        helpers.shutdown(cancel_futures=True)


@contextmanager
def bulk_work() -> Iterator[None]:
    """Set Python up for millions of short-lived objects, and for a thread that feeds Neo4j meanwhile.

    Left as they are, the cycle collector takes a sixth of the time, and that thread waits 5 ms for every write.
    """
    with _changing_settings:
        # Threads end in any order, so each entry holds the settings from before the first.
        _settings_before.extend(_settings_before[:1] or [(gc.get_threshold(), sys.getswitchinterval())])
        gc.set_threshold(YOUNG_OBJECTS)
        sys.setswitchinterval(0.0005)
    try:
        yield
    finally:
        with _changing_settings:
            thresholds, interval = _settings_before.pop()
            if not _settings_before:
                gc.set_threshold(*thresholds)
                sys.setswitchinterval(interval)
