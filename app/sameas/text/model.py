"""What the steps of text linking hand to each other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sameas.kb.model import Entity
from sameas.scoring import Values
from sameas.text.candidates.forms import Form
from sameas.text.mentions.passages import MentionGroup


@dataclass(frozen=True)
class Connection:
    """A candidate is tied to one of another mention: directly, or through a third entity's node."""

    other: Entity
    through: int | None
    strength: float


@dataclass(eq=False, slots=True)
class Candidate:
    """An entity that a group may mean. A method fills in the last four fields."""

    entity: Entity
    matched: str
    """The entity's name by which it was found."""
    naming: str
    form: Form
    is_pointed_to: bool = False
    """Whether the other mentions single it out among very many namesakes."""
    types: tuple[str, ...] = ()
    parents: Sequence[int] = ()
    names: Sequence[str] = ()
    """For a near match of a term, the keys of all the entity's names."""
    meaning: float | None = None
    """The cosine between the mention and the nearest of them."""
    features: Values = field(default_factory=dict)
    score: float = 0.0
    parts: dict[str, float] = field(default_factory=dict)
    """What the score is made of."""
    reasons: list[Connection] = field(default_factory=list)


Candidates = dict[MentionGroup, list[Candidate]]


@dataclass(frozen=True)
class Meeting:
    """An entity that candidates of several mentions reach."""

    node: int
    share: float
    """The part of the knowledge base that leads to it in one step."""
    steps: Mapping[int, int]
    """By candidate's node, how far away it is; 0 if it is the entity itself."""


class Path(NamedTuple):
    """The best way from a candidate to one of another mention."""

    strength: float
    other: int
    meeting: int
    """Where its two halves meet, which may be one of its ends."""


class Centrality(NamedTuple):
    degree: float
    paths: list[Path]


Weighed = Sequence[Sequence[tuple[int, float]]]
"""A passage as the graph is asked about it: for each mention, its candidates' nodes with how likely they are."""
Neighbourhood = Mapping[int, float]
"""By node, its distance from a candidate."""


def nodes_by_group(groups: Sequence[MentionGroup], candidates: Candidates) -> list[list[int]]:
    return [[candidate.entity.node for candidate in candidates[group]] for group in groups]
