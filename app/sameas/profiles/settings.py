"""What the user has said about a collection. It is stored, and holds for every later run."""

import dataclasses
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from sameas.profiles.columns.column import Column, Kind
from sameas.profiles.matching.arrays import Ints
from sameas_loaders.profiles import Profile

INFORMATION = ("frequency", "sigmoid")


class Origin(NamedTuple):
    """Where a source was read from."""

    path: str
    sheet: str = ""
    document: str = ""

    def __str__(self) -> str:
        return self.path + (f", sheet {self.sheet}" if self.sheet else "")


@dataclass(frozen=True)
class Settings:
    unique: tuple[str, ...] = ()
    information: str = "frequency"
    require_confirmation: bool = False
    learn: bool = False
    configured: tuple[Column, ...] = ()
    origins: Mapping[str, Origin] = field(default_factory=dict)

    def exclusive(self, profiles: Sequence[Profile]) -> Ints:
        numbers = {source: number for number, source in enumerate(self.unique)}
        return np.array([numbers.get(profile.source, -1) for profile in profiles], np.int64)

    def as_json(self) -> str:
        return json.dumps(dataclasses.asdict(self))

    @staticmethod
    def from_json(text: str) -> "Settings":
        saved = json.loads(text)
        saved["origins"] = {source: Origin(*origin) for source, origin in saved.get("origins", {}).items()}
        return Settings(**saved | {"unique": tuple(saved["unique"]), "configured": columns_from(saved["configured"])})


def columns_from(saved: Sequence[dict[str, Any]]) -> tuple[Column, ...]:
    return tuple(dataclasses.replace(Column(**column), kind=Kind(column["kind"])) for column in saved)
