"""What the steps of table annotation hand to each other."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import NamedTuple

from sameas.kb.lookup import Hit
from sameas.kb.model import Entity, Naming
from sameas.scoring import Values
from sameas.tables.literals.values import SAME_SCALE, Scale

# Ways in which two cells of a row agree that are no predicate of the knowledge base.
QUALIFIER = "its name's qualifier"
IDENTIFIER = "its identifier"
SAME_ENTITY = "the same entity"
COORDINATES = "its coordinates"
NOT_PREDICATES = (QUALIFIER, IDENTIFIER, COORDINATES, SAME_ENTITY)

Vector = Mapping[Hashable, float]
"""A sparse vector, of length 1 for an entity of which all is known."""
NO_VECTOR: Vector = {}
Pair = tuple[int, int]
"""A subject column and an object column."""


class Named(NamedTuple):
    """What the searches for one text found."""

    hits: tuple[tuple[Hit, float], ...] = ()
    """Of each entity that is not far behind the best, its nearest name and that name's lexical similarity."""
    best: float = 0.0
    crowded: str | None = None
    """The key of a name that has more entities than were fetched."""


class Property(NamedTuple):
    predicate: str
    scale: Scale = SAME_SCALE


class Match(NamedTuple):
    """A candidate has a fact that agrees with another cell of its row."""

    property: Property
    weight: float
    target: int | None = None
    """The node that the fact leads to, if it is no literal."""


@dataclass(slots=True, eq=False)
class Candidate:
    entity: Entity
    matched: str
    lexical: float
    naming: str = Naming.LABEL
    identified: int = 0
    """How many of the row's identifiers it has, less those in which it differs."""
    corrected: int = 0
    """1 if a person chose it for this text in another table, and -1 if they chose otherwise."""
    types: tuple[int, ...] = ()
    vector: Vector = field(default_factory=dict)
    predicates: frozenset[str] = frozenset()
    matches: dict[int, list[Match]] = field(default_factory=dict)
    """By the other cell's column."""
    row_score: float = 0.0
    column_score: float = 0.0
    kind_score: float | None = None
    """The share of the column's other entities that have one of its types. None where there are no types to compare."""
    features: Values = field(default_factory=dict)
    """Empty for one that is out of the running."""
    score: float = 0.0

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """A long table is pickled on every pass, and the default way for slots is slow."""
        return Candidate, _fields_of(self)


_fields_of = attrgetter(*(each.name for each in fields(Candidate)))


@dataclass(slots=True, eq=False)
class Cell:
    text: str
    candidates: list[Candidate]
    """The best first, once they have been scored."""

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Cell, (self.text, self.candidates)


@dataclass(slots=True, eq=False)
class Evidence:
    """One row, with the candidates of its cells."""

    number: int
    texts: tuple[str, ...]
    cells: dict[int, Cell]

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Evidence, (self.number, self.texts, self.cells)


Distributions = dict[Pair, dict[Property, float]]
"""For each pair of columns, the weighted share of the rows that each property explains."""
