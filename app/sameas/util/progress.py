"""Messages and progress bars. The library is quiet; a command or a server says who is listening."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Protocol

KEPT_MESSAGES = 50
_log = logging.getLogger("sameas")


class Advance(Protocol):
    def __call__(self, steps: int = 1, /) -> None: ...


Tracker = Callable[[str, int | None], AbstractContextManager[Advance]]
_tracker: ContextVar[Tracker | None] = ContextVar("tracker", default=None)
_quiet: ContextVar[bool] = ContextVar("quiet", default=False)


def note(message: str) -> None:
    if not _quiet.get():
        _log.info("%s", message)


def warn(message: str) -> None:
    if not _quiet.get():
        _log.warning("%s", message)


@contextmanager
def recorded() -> Iterator[list[str]]:
    """The notes and warnings that this thread gives meanwhile."""
    said: list[str] = []
    thread = threading.get_ident()

    class Recorder(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if record.thread == thread and len(said) < KEPT_MESSAGES and record.getMessage() not in said:
                said.append(record.getMessage())

    _log.addHandler(recorder := Recorder())
    try:
        yield said
    finally:
        _log.removeHandler(recorder)


@contextmanager
def quietly() -> Iterator[None]:
    """For a trial of work that says the same when it is done in earnest."""
    token = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(token)


@contextmanager
def progress(label: str, total: int | None = None) -> Iterator[Advance]:
    """A piece of long work. Call what it gives with the number of steps just done."""
    tracker = _tracker.get()
    if tracker is None:
        yield lambda steps=1: None
    else:
        with tracker(label, total) as advance:
            yield advance


@contextmanager
def tracked_by(tracker: Tracker) -> Iterator[None]:
    """Send the progress of this thread's work to `tracker`."""
    token = _tracker.set(tracker)
    try:
        yield
    finally:
        _tracker.reset(token)
