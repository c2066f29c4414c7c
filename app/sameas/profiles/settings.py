"""What the user has said about a collection. It is stored, and holds for every later run."""

import dataclasses
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sameas.errors import UsageError
from sameas.profiles.columns.column import Column, Kind

INFORMATION = ("frequency", "sigmoid")
# Less likely pairs are not stored, and so could not be reviewed.
LOWEST_MIN_SCORE, HIGHEST_MIN_SCORE = 0.05, 0.99


def check_min_score(min_score: float | None) -> None:
    if min_score is not None and not LOWEST_MIN_SCORE <= min_score <= HIGHEST_MIN_SCORE:
        raise UsageError(f"The least score of a match must lie between {LOWEST_MIN_SCORE} and {HIGHEST_MIN_SCORE}.")


class Origin(NamedTuple):
    """Where a source was read from."""

    path: str
    sheet: str = ""
    document: str = ""

    def __str__(self) -> str:
        return self.path + (f", sheet {self.sheet}" if self.sheet else "")


class NodeSource(NamedTuple):
    """A source that is read from the user's graph, by a label or by a query."""

    label: str | None
    query: str | None
    key: str | None
    """The property that gives its ids."""
    part: str | None = None
    """The property that says which system a node is from."""


@dataclass(frozen=True)
class Settings:
    unique: tuple[str, ...] = ()
    information: str = "frequency"
    require_confirmation: bool = False
    learn: bool = False
    configured: tuple[Column, ...] = ()
    origins: Mapping[str, Origin] = field(default_factory=dict)
    infer_unique: bool = True
    """False once the user has said that no source is free of duplicates."""
    min_score: float = 0.5
    """The least probability of a match."""
    nodes: Mapping[str, NodeSource] = field(default_factory=dict)

    @property
    def infers_unique(self) -> bool:
        return self.infer_unique and not self.unique

    @property
    def has_neighbours(self) -> bool:
        return bool(self.nodes) or any(column.kind == Kind.NEIGHBOUR for column in self.configured)

    def as_json(self) -> str:
        return json.dumps(dataclasses.asdict(self))

    @staticmethod
    def from_json(text: str) -> "Settings":
        saved = json.loads(text)
        saved["origins"] = {source: Origin(*origin) for source, origin in saved.get("origins", {}).items()}
        saved["nodes"] = {source: NodeSource(*own) for source, own in saved.get("nodes", {}).items()}
        return Settings(**saved | {"unique": tuple(saved["unique"]), "configured": columns_from(saved["configured"])})


def columns_from(saved: Sequence[dict[str, Any]]) -> tuple[Column, ...]:
    return tuple(dataclasses.replace(Column(**column), kind=Kind(column["kind"])) for column in saved)
