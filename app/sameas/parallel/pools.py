"""An ordered `map` that runs on Dask's workers, or in this process if there are none.

A worker is sent its work and nothing else. It finds Neo4j through its own environment, as any process does.
"""

import logging
import os
import pickle
import time
import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

from sameas.errors import SameasError, Unavailable, UsageError
from sameas.graph import Graph
from sameas.localdb.home import current_home
from sameas.parallel.worker import Caller, Outcome, own_version, run_on_worker
from sameas.util.batching import in_background, looking_ahead
from sameas.util.progress import note, progress

T = TypeVar("T")
R = TypeVar("R")

MAX_WORKERS = 256
TASKS_FOR_A_THREAD = 2
THREADS = 2  # More would wait for Python's lock, and each holds a partition.
CONNECT_SECONDS = 10
SECONDS_WITHOUT_WORKERS = 300
POLL_SECONDS = 2

_log = logging.getLogger("sameas")


class Pool:
    """With no workers."""

    in_this_process = True

    def map(self, function: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
        """Results, messages and errors come in the order of the items.

        For workers, the function and the items must be picklable. What a lost worker was doing is done again.
        """
        return map(function, items)

    def compute(self, function: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
        """`map` for work on arrays, which says nothing. Without workers, threads share it."""
        return (
            in_background(function, items, THREADS - 1, THREADS) if self.in_this_process else self.map(function, items)
        )


SERIAL = Pool()


@contextmanager
def pool(workers: int | None, scheduler: str | None, graph: Graph | None = None) -> Iterator[Pool]:
    """Local processes, a cluster, or neither. Give `graph` if the work calls `connect()`, which must then find it."""
    if workers is None and scheduler is None:
        yield SERIAL
        return
    if workers is not None and scheduler is not None:
        raise UsageError("Give --workers for processes on this machine or --scheduler for a cluster, not both.")
    if scheduler is not None and not scheduler.strip():
        raise UsageError("--scheduler needs an address, such as tcp://HOST:8786.")
    if workers is not None and not 1 <= workers <= MAX_WORKERS:
        raise UsageError(f"--workers is a number from 1 to {MAX_WORKERS}.")
    with ExitStack() as stack:
        client = stack.enter_context(_client(workers, scheduler))
        mark = stack.enter_context(_marked(graph)) if graph else None
        yield _DaskPool(client, Caller(own_version(), mark, _cure(graph) if graph else ""))


@contextmanager
def _client(workers: int | None, scheduler: str | None) -> Iterator[Any]:
    try:
        import distributed
    except ImportError as error:
        raise SameasError(
            "--workers and --scheduler need an extra. In the checkout, run: pip install '.[dask]'"
        ) from error
    dask: Any = distributed  # Its constructors have no types.
    with ExitStack() as stack:
        stack.enter_context(_kept_apart())
        target = stack.enter_context(_local_cluster(dask, workers)) if workers else scheduler
        try:
            client = dask.Client(target, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise SameasError(
                f"No Dask scheduler answers at {scheduler!r}. Start one with `dask scheduler`, "
                "and give the address that it prints, such as tcp://HOST:8786."
            ) from error
        yield stack.enter_context(client)


@contextmanager
def _kept_apart() -> Iterator[None]:
    """Dask logs what our own errors say better, and sets variables here that are meant for its workers."""
    log, before = logging.getLogger("distributed"), set(os.environ)
    level = log.level
    log.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        log.setLevel(level)
        for name in set(os.environ) - before:
            if name.endswith(("_NUM_THREADS", "MALLOC_TRIM_THRESHOLD_", "PYTHONHASHSEED", "DASK_PARENT_PID")):
                del os.environ[name]


def _local_cluster(dask: Any, workers: int) -> Any:
    with progress("Starting workers"):
        return dask.LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            security=True,  # Whoever reaches a scheduler runs code as this user, so even loopback needs keys.
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            memory_limit=0,
            silence_logs=logging.CRITICAL,
        )


@contextmanager
def _marked(graph: Graph) -> Iterator[str]:
    mark = uuid.uuid4().hex
    graph.write("parallel/mark", {"mark": mark})
    try:
        yield mark
    finally:
        with suppress(Unavailable):
            graph.write("parallel/unmark", {"mark": mark})


def _cure(graph: Graph) -> str:
    if graph.address.local:
        return (
            f"This run uses the local server, which only its own machine reaches: start the workers there with "
            f"SAMEAS_HOME={current_home().path}. For other machines, use a server that all can reach, and set "
            "NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD both here and for the workers."
        )
    database = f", NEO4J_DATABASE={graph.address.database}" if graph.address.database else ""
    return f"Start the workers with NEO4J_URI={graph.address.uri}{database}, NEO4J_USERNAME and NEO4J_PASSWORD."


class _DaskPool(Pool):
    in_this_process = False

    def __init__(self, client: Any, caller: Caller) -> None:
        self._client, self._caller = client, caller
        self._said: set[tuple[int, str]] = set()

    def map(self, function: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
        return looking_ahead(
            lambda item: partial(self._result, self._submit(function, item)),
            items,
            lambda: TASKS_FOR_A_THREAD * max(self._threads(), 1) - 1,
        )

    def _threads(self) -> int:
        with self._losses_explained():
            return sum(self._client.nthreads().values())

    def _submit(self, function: Callable[[T], R], item: T) -> Any:
        # As bytes, or Dask would search the data for tasks. Not scattered, since that would be lost with a worker.
        work = pickle.dumps((self._caller, function, item))
        with self._losses_explained(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(run_on_worker, work, key=f"sameas-{uuid.uuid4().hex}")

    def _result(self, future: Any) -> Any:
        outcome: Outcome = pickle.loads(self._await(future))
        for message in outcome.messages:
            if message not in self._said:  # What a process says once, each worker would say.
                self._said.add(message)
                _log.log(message[0], "%s", message[1])
        if outcome.error:
            raise outcome.error
        return outcome.value

    def _await(self, future: Any) -> bytes:
        alone_since = None
        while True:
            with self._losses_explained(), suppress(TimeoutError):
                return bytes(future.result(timeout=None if future.done() else POLL_SECONDS))
            if self._threads():
                alone_since = None
            elif alone_since is None:
                alone_since = time.monotonic()
                note("The scheduler has no workers. Waiting for one.")
            elif time.monotonic() - alone_since > SECONDS_WITHOUT_WORKERS:
                raise SameasError(
                    f"The scheduler has had no workers for {SECONDS_WITHOUT_WORKERS} s. "
                    "Start some with `dask worker ADDRESS --nthreads 1`."
                )

    @contextmanager
    def _losses_explained(self) -> Iterator[None]:
        from concurrent.futures import CancelledError

        from distributed import KilledWorker
        from distributed.comm.core import CommClosedError

        try:
            yield
        except KilledWorker as error:
            raise SameasError(
                "One batch ended every worker that took it, probably for lack of memory. Give the workers more."
            ) from error
        except ModuleNotFoundError as error:
            raise SameasError(
                f"A worker lacks {error.name}. Install sameas there, with the extras used here."
            ) from error
        except Exception as error:
            if isinstance(error, CancelledError | CommClosedError) or self._client.status != "running":
                raise SameasError("The Dask scheduler has gone. Start it, and run the command again.") from error
            raise
