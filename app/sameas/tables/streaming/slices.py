"""A long table's evidence, a slice in memory at a time, so that decisions can rest on all of it."""

import tempfile
from collections.abc import Iterator

from sameas.parallel.shelf import Shelf
from sameas.tables.model import Evidence
from sameas.util.batching import batched
from sameas_loaders.tables import Row, Table

SLICE_CELLS = 12_000


def sliced(table: Table) -> Iterator[list[Row]]:
    return batched(table.rows(), max(50, SLICE_CELLS // max(table.width, 1)))


class Slices:
    """A single slice stays in memory. More go to a nameless temporary file, which only this process ever reads."""

    def __init__(self) -> None:
        self._first: list[Evidence] = []
        self._others: Shelf[list[Evidence]] | None = None
        self.count = 0

    def add(self, rows: list[Evidence]) -> None:
        self.count += 1
        if self.count == 1:
            self._first = rows
            return
        self._others = self._others or Shelf(tempfile.TemporaryFile())  # noqa: SIM115
        self._others.add(rows)

    def __iter__(self) -> Iterator[list[Evidence]]:
        yield self._first
        yield from self._others or ()

    def changing(self) -> Iterator[list[Evidence]]:
        """Each slice, keeping what is done to it."""
        changed = Slices()
        for rows in self:
            yield rows
            changed.add(rows)
        self.close()
        self._others = changed._others

    def close(self) -> None:
        if self._others:
            self._others.close()
