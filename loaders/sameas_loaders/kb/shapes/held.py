"""Triples that can only be understood together with others, kept on disk until all are read."""

import sqlite3
from collections.abc import Iterable, Iterator

from sameas_loaders.kb.triples import Triple

_AT_ONCE = 10_000


class Held:
    def __init__(self) -> None:
        self._db = sqlite3.connect("")  # A temporary file with no name.
        self._db.executescript("PRAGMA journal_mode = OFF; CREATE TABLE held (s TEXT, p TEXT, o TEXT, datatype TEXT)")
        self._pending: list[Triple] = []

    def add(self, triple: Triple) -> None:
        self._pending.append(triple)
        if len(self._pending) >= _AT_ONCE:
            self._flush()

    def seal(self) -> None:
        self._flush()
        self._db.execute("CREATE INDEX by_subject ON held (s)")

    def _flush(self) -> None:
        self._db.executemany("INSERT INTO held VALUES (?, ?, ?, ?)", self._pending)
        self._pending.clear()

    def __iter__(self) -> Iterator[Triple]:
        """In the order in which they came."""
        return self._db.execute("SELECT * FROM held ORDER BY rowid")

    def about(self, subject: str) -> list[Triple]:
        return self._db.execute("SELECT * FROM held WHERE s = ?", (subject,)).fetchall()

    def close(self) -> None:
        self._db.close()


def values(triples: Iterable[Triple], *predicates: str) -> list[str]:
    return [value for _, predicate, value, _ in triples if predicate in predicates]
