"""The table that a result was made from, so that the result can stand beside it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sameas.util.frames import Rows, Tabular, as_frame, distinct_names, index_at, own_frame, with_columns
from sameas_loaders.profiles import column_names
from sameas_loaders.tables import Table

Added = tuple[Sequence[str], Mapping[int, Sequence[object]]]
"""The headers of new columns, and their values by row number."""


@dataclass(frozen=True)
class Given:
    table: Table
    data: Any = None
    """The frame, if it was one. Its first row is the table's row 1."""
    other: "Given | None" = None
    """The frame that it was matched against, if any."""

    def places(self, numbers: Sequence[int]) -> list[int]:
        """Where these rows of the table are in its frame."""
        if self.data is not None:
            return [number - 1 for number in numbers]
        places = {row.number: place for place, row in enumerate(self.table.rows())}
        return [places[number] for number in numbers]

    def index(self, numbers: Sequence[int]) -> Any:
        return index_at(self.data, self.places(numbers))

    def frame(self) -> Any:
        if self.data is not None:
            return own_frame(self.data)
        return as_frame(Rows(column_names(self.table), (row.cells for row in self.table.rows())))


class BesideTable(Tabular):
    """A result that is the user's table with more columns."""

    _given: Given | None = None

    def _added(self) -> Added:
        raise NotImplementedError

    def _rows(self) -> Rows:
        header, added = self._added()
        if self._given is None:
            return Rows(["row", *header], ([number, *cells] for number, cells in added.items()))
        table, nothing = self._given.table, [None] * len(header)
        rows = ([*cells, *added.get(number, nothing)] for number, cells in table.rows())
        return Rows([*column_names(table), *distinct_names(header, column_names(table))], rows)

    def _frame(self) -> Any:
        if self._given is None:
            return super()._frame()
        header, added = self._added()
        by_place = dict(zip(self._given.places(list(added)), added.values(), strict=True))
        return with_columns(self._given.frame(), header, by_place)
