"""What names stand for beyond the knowledge base's own aliases: the built-in rules, and the user's."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sameas.names.normalise import fold
from sameas_loaders.errors import InputError
from sameas_loaders.settings_files import read_toml


@dataclass(frozen=True)
class Words:
    """All keys are folded."""

    names: Mapping[str, tuple[str, ...]]
    sports: tuple[str, ...]
    proper_types: frozenset[str]
    cues: Mapping[str, frozenset[str]]


def read_words(path: Path | None = None) -> Words:
    """The built-in rules, and those of the user's file."""
    tables = [_read_table(file) for file in (Path(__file__).with_name("type_rules.toml"), path) if file]
    cues: dict[str, frozenset[str]] = {}
    for table in tables:
        for kind, words in table["cues"].items():
            cues[fold(kind)] = cues.get(fold(kind), frozenset()) | frozenset(map(fold, words))
    return Words(
        names={fold(form): names for table in tables for form, names in table["names"].items()},
        sports=tuple(fold(sport) for table in tables for sport in table["sports"]),
        proper_types=frozenset(fold(word) for table in tables for word in table["proper_types"]),
        cues=cues,
    )


def _read_table(path: Path) -> dict[str, Any]:
    def texts(key: str, value: object) -> tuple[str, ...]:
        values = [value] if isinstance(value, str) else value
        if not isinstance(values, list) or not all(isinstance(item, str) for item in values):
            raise InputError(path, f"{key} is not a text or a list of texts", 'Write it like "Big Apple" = "New York".')
        return tuple(values)

    stated = read_toml(path, 'Under [names], write "Big Apple" = "New York".', limit=50_000_000)
    table: dict[str, Any] = {key: texts(key, stated.pop(key, [])) for key in ("sports", "proper_types")}
    for section in ("names", "cues"):
        entries = stated.pop(section, {})
        if not isinstance(entries, dict):
            raise InputError(path, f"{section} is not a section", f"Write [{section}] on a line of its own.")
        table[section] = {key: texts(key, value) for key, value in entries.items()}
    for key in stated:
        raise InputError(path, f"{key} is not a setting", "Use [names], [cues], sports and proper_types.")
    return table
