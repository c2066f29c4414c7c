"""Running named queries, in transactions that are retried."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from sameas.errors import SameasError
from sameas.graph.address import Address
from sameas.graph.failures import explained
from sameas.graph.queries import Identifier, query_text
from sameas.util.progress import note

if TYPE_CHECKING:
    import neo4j

T = TypeVar("T")
Row = dict[str, Any]
Parameters = Mapping[str, Any] | None
LOCK_PROBE_SECONDS = 1


class Busy(SameasError):
    """Another process holds a lock."""


class _Batch(list[Any]):
    """The driver formats every parameter for its log, even with logging off, which costs as much as sending it."""

    def __repr__(self) -> str:
        return f"<{len(self)} items>"


@dataclass(frozen=True)
class Transaction:
    """Every query passes through here."""

    runner: "neo4j.ManagedTransaction | neo4j.Transaction | neo4j.Session"

    def run(self, query: str, parameters: Parameters = None, /, **identifiers: Identifier) -> list[Row]:
        sent = {name: _Batch(own) if isinstance(own, list) else own for name, own in (parameters or {}).items()}
        result = self.runner.run(query_text(query, **identifiers), sent)
        keys = result.keys()
        # A record is a tuple whose own iterator is ten times slower.
        rows = [dict(zip(keys, tuple.__iter__(record), strict=True)) for record in result]
        for value in sent.values():
            if isinstance(value, _Batch):  # The driver keeps it in a cycle, which bulk work seldom collects.
                value.clear()
        return rows


@dataclass(frozen=True)
class Graph:
    """One database. Safe to share between threads."""

    driver: "neo4j.Driver"
    address: Address

    def read(self, query: str, parameters: Parameters = None, /, **identifiers: Identifier) -> list[Row]:
        from neo4j.exceptions import DriverError, Neo4jError

        with self._session("READ") as session:
            try:  # A query by itself is one exchange with the server, and in a transaction that is retried three.
                return Transaction(session).run(query, parameters, **identifiers)
            except (DriverError, Neo4jError) as error:
                if not error.is_retryable():
                    raise
            return session.execute_read(lambda tx: Transaction(tx).run(query, parameters, **identifiers))

    def write(self, query: str, parameters: Parameters = None, /, **identifiers: Identifier) -> list[Row]:
        return self.transaction(lambda tx: tx.run(query, parameters, **identifiers))

    def transaction(self, work: Callable[[Transaction], T]) -> T:
        """Several queries that take effect together. `work` may be called again after a passing failure."""
        with self._session() as session:
            return session.execute_write(lambda tx: work(Transaction(tx)))

    def run(self, query: str, parameters: Parameters = None, /, **identifiers: Identifier) -> list[Row]:
        """A query that commits by itself, such as CALL IN TRANSACTIONS or a GDS projection. It is not retried."""
        with self._session() as session:
            return Transaction(session).run(query, parameters, **identifiers)

    def read_text(self, text: str) -> tuple[list[str], list[tuple[Any, ...]]]:
        """The columns and rows of a user's own query. The server refuses a write in a transaction that reads."""

        def work(tx: "neo4j.ManagedTransaction") -> tuple[list[str], list[tuple[Any, ...]]]:
            result = tx.run(text)
            return list(result.keys()), list(map(tuple, result))

        with self._session() as session:
            return session.execute_read(work)

    def next_generation(self) -> int:
        """A number that this database has not given before."""
        generation: int = self.write("graph/next_generation")[0]["generation"]
        return generation

    @contextmanager
    def lock(self, name: str, wait: bool = True) -> Iterator[None]:
        """Exclude other holders of `name`, on any machine. With `wait=False`, raise Busy instead of waiting.

        The lock is a transaction that is left open, so it ends with the process that holds it.
        """
        if self._is_locked(name):
            if not wait:
                raise Busy(f"Another process is working on {name}. Try again when it has finished.")
            note(f"Waiting for another process that is working on {name}.")
        with self._session() as session:
            holder = session.begin_transaction(timeout=0)
            try:
                Transaction(holder).run("graph/lock", {"name": name})
                yield
            finally:
                with suppress(Exception):  # If the connection is gone, so is the lock.
                    holder.close()

    def _is_locked(self, name: str) -> bool:
        if not self._times_out(name):
            return False
        # Planning a query for the first time can take longer than the probe may.
        self._take_and_release(f"{name} {id(self)}", timeout=0)
        return self._times_out(name)

    def _times_out(self, name: str) -> bool:
        from neo4j.exceptions import Neo4jError

        try:
            self._take_and_release(name, timeout=LOCK_PROBE_SECONDS)
        except Neo4jError as error:
            if not (error.code or "").startswith(("Neo.ClientError.Transaction.", "Neo.TransientError.Transaction.")):
                raise
            return True
        return False

    def _take_and_release(self, name: str, timeout: float) -> None:
        with self._session() as session, session.begin_transaction(timeout=timeout) as probe:
            Transaction(probe).run("graph/lock", {"name": name})
            probe.rollback()

    @contextmanager
    def _session(self, mode: str = "WRITE") -> Iterator["neo4j.Session"]:
        # Shared bookmarks let a read on any member of a cluster see this process's earlier writes.
        # The local server needs none, and after a restore would wait for ever to catch up with them.
        bookmarks = None if self.address.local else self.driver.execute_query_bookmark_manager
        with (
            explained(self.address),
            self.driver.session(
                database=self.address.database, bookmark_manager=bookmarks, fetch_size=-1, default_access_mode=mode
            ) as session,
        ):
            yield session
