"""A result for whoever need not wait until it is stored."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from sameas.profiles.results import Resolution

_receiver: ContextVar[Callable[[Resolution], None] | None] = ContextVar("receiver", default=None)


@contextmanager
def received_early(receive: Callable[[Resolution], None]) -> Iterator[None]:
    """`receive` gets the result of a run in this block while that is being stored. What it raises waits till then."""
    failures = []

    def patiently(resolution: Resolution) -> None:
        try:
            receive(resolution)
        except Exception as error:
            failures.append(error)

    token = _receiver.set(patiently)
    try:
        yield
    finally:
        _receiver.reset(token)
    if failures:
        raise failures[0]


def hand_over(resolution: Resolution) -> None:
    if receive := _receiver.get():
        receive(resolution)
