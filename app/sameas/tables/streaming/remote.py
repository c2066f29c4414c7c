"""A table on its way to a worker, and its annotation on the way back."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Protocol, Self

from sameas.tables.results import AnnotatedTable, CellLink
from sameas_loaders.tables import Table


class Readable(Protocol):
    """An annotation, whether it is being made here or has come from a worker."""

    @property
    def table(self) -> Table: ...

    def summary(self) -> AnnotatedTable: ...

    def cells(self, explain: bool = False) -> Iterator[CellLink]: ...


@dataclass(frozen=True)
class Finished:
    table: Table
    annotated: AnnotatedTable

    def summary(self) -> AnnotatedTable:
        return replace(self.annotated, cells=[])

    def cells(self, explain: bool = False) -> Iterator[CellLink]:
        return (
            cell if explain or not cell.candidates else replace(cell, candidates=[]) for cell in self.annotated.cells
        )


class _CallersPath(type(Path())):  # type: ignore[misc]
    """A table is stored under its path, which the links on a worker's own disk must not change."""

    def resolve(self, strict: bool = False) -> Self:
        return self


def portable(table: Table) -> Table:
    """The table with its rows in it, since a worker may not have the file."""
    path = _CallersPath(table.path.resolve()) if table.path else None
    return replace(table, path=path, raw_rows=partial(iter, list(table.raw_rows())))
