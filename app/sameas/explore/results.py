"""What `about` and `path` give."""

from dataclasses import dataclass, field

from sameas.kb.api import KbEntity
from sameas.papers.results import Claim


@dataclass(frozen=True, kw_only=True)
class Reference:
    """A place in the user's data that refers to an entity."""

    source: str
    """The document, table, collection or paper."""
    key: str
    """What that source is fetched by."""
    place: str
    """The offsets, the row and column, the cluster, or the concept's IRI."""
    text: str
    context: str
    """The sentence around it, the column's header, or the profiles that it gathers."""
    score: float
    method: str
    confirmed: bool


@dataclass(frozen=True, kw_only=True)
class About:
    entity: KbEntity
    sentences: list[Reference]
    cells: list[Reference]
    profiles: list[Reference]
    concepts: list[Reference]
    totals: dict[str, int]
    """How many there are of each of the four, since the lists are cut to a limit."""
    namesakes: list[str]
    """Other entities of the name that was asked for, each as a line for people."""
    claims: list[Claim] = field(default_factory=list)
    """What the papers say of those concepts, the weightiest first."""


@dataclass(frozen=True, kw_only=True)
class Stop:
    kind: str
    """Entity, Document, Mention, Table, Column, Cell, Paper, Concept, Identity or Profile."""
    name: str
    iri: str | None


@dataclass(frozen=True, kw_only=True)
class Step:
    relation: str
    forwards: bool
    to: Stop


@dataclass(frozen=True, kw_only=True)
class Connection:
    through: str
    """`knowledge base`, or `your data`."""
    start: Stop
    steps: list[Step]
