"""What matching gives its users."""

from dataclasses import dataclass

SURE = 0.9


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
class MatchedTable:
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
