"""What text linking gives its users."""

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class MentionCandidate:
    entity: str
    name: str
    description: str | None
    score: float
    found_by: str
    parts: dict[str, float]
    """What the score is made of. The names and their scale depend on the method."""
    paths: list[str]
    """How it connects to the entities of other mentions, in words."""


@dataclass(frozen=True, kw_only=True)
class Mention:
    start: int
    end: int
    text: str
    entity: str | None
    """An IRI, or None if nothing in the knowledge base fits."""
    name: str | None = None
    description: str | None = None
    score: float = 0.0
    confirmed: bool = False
    """Whether a person decided it."""
    candidates: list[MentionCandidate] = field(default_factory=list)
    """Only when an explanation was asked for."""


@dataclass(frozen=True, kw_only=True)
class LinkedDocument:
    id: str
    text: str
    mentions: list[Mention]
    kb: str
    method: str
    source: str | None = None


@dataclass(frozen=True, kw_only=True)
class Topic:
    entity: str
    name: str
    score: float
    """From 0 to 1, where 1 is the first topic's."""
    mentions: int


@dataclass(frozen=True, kw_only=True)
class StoredDocument:
    key: str
    """Names it where its id alone is ambiguous."""
    id: str
    source: str | None
    kbs: list[str]
    mentions: int
    links: int
