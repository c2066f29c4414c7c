"""What text linking gives its users."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from sameas.util.frames import Rows, Tabular, as_frame, pandas

_MENTION_COLUMNS = ("id", "text", "start", "end", "entity", "name", "score", "confirmed", "source")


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
    review: str | None = None
    """Where an LLM decided it: its name and its reason."""


@dataclass(frozen=True, kw_only=True)
class LinkedDocument(Tabular):
    id: str
    text: str
    mentions: list[Mention]
    kb: str
    method: str
    source: str | None = None

    def _rows(self) -> Rows:
        return mention_rows([self])


class LinkedDocuments(list[LinkedDocument], Tabular):
    """A list of documents, whose table has a row for each mention."""

    def _rows(self) -> Rows:
        return mention_rows(self)

    def _frame(self) -> Any:
        if self._given is None or self._given[0] != self:  # A list that was changed has lost its index.
            return super()._frame()
        index = self._given[1]
        labels = index if hasattr(index, "repeat") else pandas().Index(list(index))
        return as_frame(self._rows(), labels.repeat([len(document.mentions) for document in self]))


def mention_rows(documents: Iterable[LinkedDocument]) -> Rows:
    rows = (
        (each.id, m.text, m.start, m.end, m.entity, m.name, m.score, m.confirmed, each.source)
        for each in documents
        for m in each.mentions
    )
    return Rows(_MENTION_COLUMNS, rows)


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
