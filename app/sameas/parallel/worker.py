"""What runs on a Dask worker: the checks that it may do the work, the work, and its messages for the caller."""

import logging
import pickle
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

from sameas.errors import SameasError
from sameas.graph import Graph, connect
from sameas.graph.address import configured_address, find_address
from sameas.graph.connection import new_driver
from sameas.localdb import server
from sameas.localdb.home import current_home
from sameas_loaders.errors import InputError

_log = logging.getLogger("sameas")


@dataclass(frozen=True)
class Caller:
    """What a worker must have in common with the process that it works for."""

    version: str
    mark: str | None
    """Stands in the caller's graph during the run, and so in no copy of it. None if the work needs no graph."""
    cure: str


@dataclass
class Outcome:
    value: Any = None
    error: Exception | None = None
    messages: list[tuple[int, str]] = field(default_factory=list)


@cache
def own_version() -> str:
    from importlib.metadata import version

    return version("sameas")


def run_on_worker(work: bytes) -> bytes:
    outcome = Outcome()
    with _messages_kept(outcome.messages):
        try:
            caller, function, item = pickle.loads(work)
            _check_worker(caller)
            outcome.value = function(item)
        except (SameasError, InputError) as error:
            outcome.error = error
    return pickle.dumps(outcome)


@contextmanager
def _messages_kept(messages: list[tuple[int, str]]) -> Iterator[None]:
    thread = threading.get_ident()

    class Keeper(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if record.thread == thread:
                messages.append((record.levelno, record.getMessage()))

    keeper = Keeper()
    _log.setLevel(logging.INFO)
    _log.addHandler(keeper)
    try:
        yield
    finally:
        _log.removeHandler(keeper)


@lru_cache(maxsize=16)
def _check_worker(caller: Caller) -> None:
    worker = f"A worker on {socket.gethostname()}"
    if own_version() != caller.version:
        raise SameasError(f"{worker} has sameas {own_version()}. Install {caller.version} there, as it is here.")
    if caller.mark is None:
        return
    if not configured_address() and not server.running(current_home()):
        raise SameasError(f"{worker} knows of no Neo4j. {caller.cure}")
    try:
        same_graph = _bears_mark(caller.mark)
    except SameasError as error:
        raise SameasError(f"{worker} cannot use Neo4j: {str(error).partition('. ')[0]}. {caller.cure}") from error
    if not same_graph:
        raise SameasError(f"{worker} is set to another graph than this run's, and has left it alone. {caller.cure}")
    # Asking the writer gives this process a bookmark, so that any member of a cluster shows it the caller's writes.
    connect().run("parallel/is_marked", {"mark": caller.mark})


def _bears_mark(mark: str) -> bool:
    """Not through `connect()`, which would put our schema into a database that may be somebody else's."""
    address = find_address()
    with new_driver(address) as driver:
        return bool(Graph(driver, address).run("parallel/is_marked", {"mark": mark}))
