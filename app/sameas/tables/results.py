"""What table annotation gives its users. Rows and columns count from 0 in the user's file."""

from dataclasses import dataclass, field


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
class AnnotatedTable:
    name: str
    kb: str
    subject: int | None
    columns: list[TableColumn]
    relations: list[ColumnRelation]
    cells: list[CellLink]
    source: str | None = None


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
class FilledTable:
    name: str
    added: list[str]
    """The headers of the columns that were added."""
    cells: list[FilledCell]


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
class CheckedTable:
    name: str
    checked: int
    """How many cells the knowledge base had something to say about."""
    disagreements: list[Disagreement]


@dataclass(frozen=True, kw_only=True)
class StoredTable:
    key: str
    name: str
    source: str | None
    kbs: list[str]
    cells: int
    links: int
