"""What is asked of reconciliation, and what it answers."""

from dataclasses import dataclass
from typing import Literal

from sameas.kb.model import Entity

Strictness = Literal["any", "all", "should"]
"""An entity must have one of the types, must have all, or is only ranked lower if it has none."""


@dataclass(frozen=True)
class Constraint:
    """The entity has one of these values for this property. A value is a literal, or an entity's name or IRI."""

    property: str
    values: tuple[str, ...]


@dataclass(frozen=True)
class Query:
    name: str = ""
    types: tuple[str, ...] = ()
    strictness: Strictness = "any"
    constraints: tuple[Constraint, ...] = ()
    limit: int = 5


@dataclass(frozen=True)
class Fit:
    """How a candidate fits its query."""

    name: float | None
    """How like the query its closest name is, or None if the query gave none."""
    has_type: bool | None
    """None if no type was asked for."""
    agreements: dict[str, float | None]
    """By property, from 0 to 1, or None where the knowledge base says nothing."""
    popularity: float
    """From 0 to 1."""


@dataclass(frozen=True)
class Answer:
    entity: Entity
    types: list[Entity]
    fit: Fit
    score: float
    """Its chance, from 0 to 100."""
    is_match: bool
    """Whether it is safe to accept unseen."""


@dataclass(frozen=True)
class TypedEntity:
    entity: Entity
    types: list[Entity]
    """Its own, and the classes above them."""
