"""What a reader has skipped or guessed at. Whoever listens to the logger `sameas` is told."""

import logging
from collections.abc import Callable, Iterable

Say = Callable[[str], object]
LOGGER = "sameas.loaders"
_log = logging.getLogger(LOGGER)


def note(message: str) -> None:
    _log.info("%s", message)


def warn(message: str) -> None:
    _log.warning("%s", message)


def keep_quiet(message: str) -> None:
    """For a second reading of what has been reported."""


def some(items: Iterable[object], total: int | None = None, shown: int = 5) -> str:
    """The first few of a list, and how many more there are: `a, b and 7 more`."""
    texts = [str(item) for item in items]
    more = (len(texts) if total is None else total) - len(texts[:shown])
    return ", ".join(texts[:shown]) + (f" and {more:,} more" if more else "")
