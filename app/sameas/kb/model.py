"""A stored knowledge base and its parts, as the jobs see them."""

import math
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from sameas.kb.vocabulary import Role

LEAST_SCALE = 1_000
"""In a small knowledge base, one edge more is no sign of fame."""


class Kind(StrEnum):
    """What an entity is, if it is not an ordinary thing."""

    CLASS = "class"
    CATEGORY = "category"
    PROPERTY = "property"
    PAGE = "page"
    """A redirect, a disambiguation page or the like, which is never an answer."""


class Naming(StrEnum):
    """How a name belongs to its entity, the closest first."""

    LABEL = "label"
    BARE = "bare"
    """The label without its qualifier: Paris for `Paris, Texas`."""
    ALIAS = "alias"
    REDIRECT = "redirect"
    DISAMBIGUATION = "disambiguation"


@dataclass(frozen=True)
class Predicate:
    iri: str
    name: str
    role: Role
    edge_type: str | None
    """The relationship type of its edges, if it has any."""
    key: str | None
    """The node property that holds its values of the usual datatype, if it has any."""
    datatype: str | None
    count: int
    weight: float | None
    walked: bool


class Entity(NamedTuple):
    """`node` is valid only for the generation that it was read from; store the IRI."""

    node: int
    iri: str
    name: str
    description: str | None
    popularity: float
    kind: str | None


class Literal(NamedTuple):
    value: str | int | float
    datatype: str
    """An IRI (for a Wikidata quantity, that of its unit), or `@en` for text in English."""


@dataclass(frozen=True)
class Generation:
    """One load of a knowledge base. It has labels and indexes of its own, so no other affects its lookups or scores."""

    number: int

    @property
    def labels(self) -> dict[str, str]:
        """For the placeholders of the queries."""
        return {
            "Entity": f"SameasEntity{self.number}",
            "Name": f"SameasName{self.number}",
            "Predicate": f"SameasPredicate{self.number}",
        }

    def index(self, purpose: str) -> str:
        return f"sameas_kb{self.number}_{purpose}"


@dataclass(frozen=True, eq=False)
class Kb(Generation):  # Equal if the generation is, as that says all.
    name: str
    predicates: tuple[Predicate, ...]
    entities: int
    max_popularity: float

    def fame(self, popularity: float) -> float:
        """From 0 for an entity with no edge to 1 for the best-known one."""
        return math.log1p(popularity) / math.log1p(max(self.max_popularity, LEAST_SCALE))

    def edge_types(self, *roles: Role) -> list[str]:
        return [p.edge_type for p in self.predicates if p.edge_type and (not roles or p.role in roles)]

    @cached_property
    def by_edge_type(self) -> dict[str, Predicate]:
        return {predicate.edge_type: predicate for predicate in self.predicates if predicate.edge_type}

    @cached_property
    def by_key(self) -> dict[str, Predicate]:
        return {predicate.key: predicate for predicate in self.predicates if predicate.key}

    @cached_property
    def by_iri(self) -> dict[str, Predicate]:
        return {predicate.iri: predicate for predicate in self.predicates}


def any_of(edge_types: list[str]) -> list[str]:
    """For a placeholder, since Cypher cannot write an empty choice of types."""
    return edge_types or ["SAMEAS_NO_SUCH_TYPE"]
