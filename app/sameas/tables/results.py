"""What table annotation gives its users. Rows and columns count from 0 in the user's file."""

from dataclasses import dataclass, field
from typing import Any

from sameas.tables.given import Added, BesideTable
from sameas.util.frames import Rows, Tabular, as_frame
from sameas_loaders.tables.values import parse_number


@dataclass(frozen=True, kw_only=True)
class CellCandidate:
    entity: str
    name: str
    description: str | None
    score: float
    parts: dict[str, float]
    """Its row, name and column scores, each from 0 to 1."""
    reasons: list[str]


@dataclass(frozen=True, kw_only=True)
class CellLink:
    row: int
    column: int
    text: str
    entity: str | None
    name: str | None = None
    score: float = 0.0
    confirmed: bool = False
    candidates: list[CellCandidate] = field(default_factory=list)
    """Only when an explanation was asked for."""
    review: str | None = None
    """Where an LLM decided it: its name and its reason."""


@dataclass(frozen=True, kw_only=True)
class TableColumn:
    index: int
    header: str | None
    kind: str
    """int, float, date or string."""
    holds_entities: bool
    type: str | None = None
    type_name: str | None = None
    type_score: float = 0.0


@dataclass(frozen=True, kw_only=True)
class ColumnRelation:
    subject: int
    object: int
    predicate: str
    name: str
    score: float


@dataclass(frozen=True, kw_only=True)
class AnnotatedTable(BesideTable):
    name: str
    kb: str
    subject: int | None
    columns: list[TableColumn]
    relations: list[ColumnRelation]
    cells: list[CellLink]
    source: str | None = None

    @property
    def _link_headers(self) -> list[str]:
        linked = (column.header or f"column {column.index}" for column in self.columns if column.holds_entities)
        return [f"{header} {part}" for header in linked for part in ("IRI", "label", "score")]

    def _added(self) -> Added:
        linked = [column.index for column in self.columns if column.holds_entities]
        rows: dict[int, list[object]] = {}
        for cell in self.cells:
            if cell.entity and cell.column in linked:
                start, row = 3 * linked.index(cell.column), rows.setdefault(cell.row, [None] * (3 * len(linked)))
                row[start : start + 3] = cell.entity, cell.name, cell.score
        return self._link_headers, rows


@dataclass(frozen=True, kw_only=True)
class FilledCell:
    row: int
    column: int
    """Columns that were added count on from the table's last."""
    value: str
    subject: str
    """The IRI of the row's entity."""
    predicate: str


@dataclass(frozen=True, kw_only=True)
class FilledTable(BesideTable):
    name: str
    added: list[str]
    """The headers of the columns that were added."""
    cells: list[FilledCell]

    def _added(self) -> Added:
        width = self._given.table.width if self._given else 0
        rows: dict[int, list[object]] = {}
        for cell in self.cells if self._given else ():
            if cell.column >= width:
                rows.setdefault(cell.row, [None] * len(self.added))[cell.column - width] = cell.value
        return self.added, rows

    def _rows(self) -> Rows:
        if self._given is None:
            return Rows(("row", "column", "value"), ((cell.row, cell.column, cell.value) for cell in self.cells))
        listed, values = super()._rows(), {(cell.row, cell.column): cell.value for cell in self.cells}
        numbered = zip((row.number for row in self._given.table.rows()), listed.rows, strict=True)
        return Rows(listed.header, ([values.get((n, i), own) for i, own in enumerate(row)] for n, row in numbered))

    def _frame(self) -> Any:
        frame = super()._frame()
        if self._given is None:
            return frame
        columns: dict[int, dict[int, str]] = {}
        for cell, place in zip(self.cells, self._given.places([cell.row for cell in self.cells]), strict=True):
            if cell.column < len(frame.columns) - len(self.added):
                columns.setdefault(cell.column, {})[place] = cell.value
        for index, values in columns.items():
            frame.isetitem(index, _filled(frame.iloc[:, index], values))
        return frame


def _filled(column: Any, values: dict[int, str]) -> Any:
    """The column keeps its type if the new values fit it."""
    filled, is_numeric = column.astype(object), column.dtype.kind in "iuf"
    for place, value in values.items():
        number = parse_number(value) if is_numeric else None
        filled.iloc[place] = value if number is None else number
    try:
        return filled.array if column.dtype.name == "category" else filled.astype(column.dtype).array
    except (ValueError, TypeError):
        return filled.array


@dataclass(frozen=True, kw_only=True)
class Disagreement:
    row: int
    column: int
    header: str | None
    value: str
    expected: list[str]
    subject: str
    subject_name: str
    predicate: str


@dataclass(frozen=True, kw_only=True)
class CheckedTable(Tabular):
    name: str
    checked: int
    """How many cells the knowledge base had something to say about."""
    disagreements: list[Disagreement]

    def _rows(self) -> Rows:
        rows = ((d.row, d.header, d.value, "; ".join(d.expected), d.subject_name) for d in self.disagreements)
        return Rows(("row", "column", "value", "expected", "subject"), rows)

    def _frame(self) -> Any:
        return as_frame(self._rows(), self._given and self._given.index([each.row for each in self.disagreements]))


@dataclass(frozen=True, kw_only=True)
class StoredTable:
    key: str
    name: str
    source: str | None
    kbs: list[str]
    cells: int
    links: int
