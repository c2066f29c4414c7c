"""What matching gives its users."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sameas.tables.given import Added, BesideTable

SURE = 0.9


def added_header(match_header: Sequence[str]) -> list[str]:
    headers = [f"match_{header}" for header in match_header]
    # The list may be an earlier result, or have a score of its own.
    return [*(f"{header}_" if header == "match_score" else header for header in headers), "match_score"]


@dataclass(frozen=True, kw_only=True)
class MatchedRow:
    row: int
    """From 0 in the user's file."""
    cells: tuple[str, ...]
    entity: str | None
    match: tuple[str, ...] | None
    """The cells of the reference list's row."""
    score: float


@dataclass(frozen=True, kw_only=True)
class MatchedTable(BesideTable):
    name: str
    kb: str
    """The knowledge base that the reference list has become."""
    column: str
    """The column that was matched."""
    on: str | None
    """The reference list's column that it was matched on."""
    evidence: list[tuple[str, str]]
    """The other columns that counted, each with the reference list's."""
    header: tuple[str, ...]
    match_header: tuple[str, ...]
    rows: list[MatchedRow]

    @property
    def matched(self) -> int:
        """How many rows have a match that scores 0.9 or more."""
        return sum(row.entity is not None and row.score >= SURE for row in self.rows)

    @property
    def doubtful(self) -> int:
        return len(self.rows) - self.matched - self.unmatched

    @property
    def unmatched(self) -> int:
        return sum(row.entity is None for row in self.rows)

    @property
    def _added_header(self) -> list[str]:
        return added_header(self.match_header)

    def _added(self) -> Added:
        return self._added_header, {row.row: [*row.match, row.score] for row in self.rows if row.match}

    def _frame(self) -> Any:
        """The columns of a list that is a frame keep their types too, so that its ids can be joined on."""
        frame, given = super()._frame(), self._given
        if given is None or given.other is None or given.other.table.width != len(self.match_header):
            return frame
        listed = {row.cells: row.number - 1 for row in reversed(list(given.other.table.rows()))}
        found = {row.row: listed.get(row.match) for row in self.rows if row.match}
        places = dict(zip(given.places(list(found)), found.values(), strict=True))
        if None in places.values():
            return frame
        theirs, first = given.other.frame(), len(frame.columns) - len(self._added_header)
        levels = [name for name in theirs.index.names if name is not None and name not in theirs.columns]
        columns = [*(column for _, column in theirs.items()), *map(theirs.index.get_level_values, levels)]
        taken = [places.get(place, -1) for place in range(len(frame))]
        for index, column in enumerate(columns, first):
            # Plain integers have no missing value, and as floats long ids would lose digits.
            kind = {"i": "Int64", "u": "UInt64", "b": "boolean"}.get(column.dtype.kind, column.dtype)
            frame.isetitem(index, column.astype(kind).array.take(taken, allow_fill=True))
        return frame
