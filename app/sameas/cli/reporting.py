"""Messages and progress on standard error: bars at a terminal, an occasional line in a log."""

import logging
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING

from sameas.util.progress import Advance, tracked_by
from sameas_loaders.messages import LOGGER

if TYPE_CHECKING:
    from rich.progress import Progress

SECONDS_BETWEEN_LINES = 10


class _Messages(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.said_of_files: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if record.name == LOGGER:  # A file may be opened several times.
            if record.getMessage() in self.said_of_files:
                return
            self.said_of_files.add(record.getMessage())
        prefix = "Warning: " if record.levelno >= logging.WARNING else ""
        print(prefix + record.getMessage(), file=sys.stderr)


@contextmanager
def reporting() -> Iterator[None]:
    log, handler = logging.getLogger("sameas"), _Messages()
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    try:
        with tracked_by(_bar if sys.stderr.isatty() else _lines):
            yield
    finally:
        log.removeHandler(handler)


@cache
def _bars() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    return Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty())


@contextmanager
def _bar(label: str, total: int | None) -> Iterator[Advance]:
    bars = _bars()
    task = bars.add_task(label, total=total)
    bars.start()
    try:
        yield lambda steps=1: bars.advance(task, steps)
    finally:
        bars.remove_task(task)
        if not bars.tasks:
            bars.stop()


@contextmanager
def _lines(label: str, total: int | None) -> Iterator[Advance]:
    done, finished = 0, threading.Event()

    def advance(steps: int = 1) -> None:
        nonlocal done
        done += steps

    def report() -> None:
        while not finished.wait(SECONDS_BETWEEN_LINES):
            share = f"{done / total:.0%}" if total else f"{done:,}" if done else "working"
            print(f"{label}: {share}", file=sys.stderr)

    threading.Thread(target=report, daemon=True).start()
    try:
        yield advance
    finally:
        finished.set()
