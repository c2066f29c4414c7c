"""The optional TOML file that says what a knowledge base's predicates mean."""

import difflib
import math
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sameas.kb.vocabulary import Role, known_role, local_name, short_form
from sameas_loaders.errors import InputError
from sameas_loaders.settings_files import read_toml

ROLE_KEYS = {
    "names": Role.NAME,
    "aliases": Role.ALIAS,
    "descriptions": Role.DESCRIPTION,
    "popularity": Role.POPULARITY,
    "types": Role.TYPE,
    "subclasses": Role.SUBCLASS,
    "parents": Role.PARENT,
    "categories": Role.CATEGORY,
    "redirects": Role.REDIRECT,
    "disambiguations": Role.DISAMBIGUATION,
    "links": Role.LINK,
    "facts": Role.FACT,
    "ignore": Role.IGNORED,
}
# A predicate's weight is the length of one step along it: the lower, the closer its two ends.
DEFAULT_WEIGHTS = {Role.PARENT: 0.5, Role.SUBCLASS: 1.0, Role.FACT: 1.0, Role.CATEGORY: 1.0, Role.LINK: 1.5}
WALKED_ROLES = (Role.FACT, Role.PARENT, Role.CATEGORY, Role.SUBCLASS)


@dataclass(frozen=True)
class Settings:
    """Predicates are named by IRI, with a known prefix (`dbo:country`), or by their last part or column name."""

    roles: dict[str, Role] = field(default_factory=dict)
    languages: tuple[str, ...] = ()
    weights: dict[str, float] = field(default_factory=dict)
    walk: tuple[str, ...] = ()
    """Predicates that paths may follow although their role forbids it."""
    base_iri: str | None = None
    ids: tuple[str, ...] = ()
    """The headers under which spreadsheets have their ids."""

    def role(self, predicate: str) -> tuple[Role, int]:
        for rank, (name, role) in enumerate(self.roles.items(), -len(self.roles)):
            if is_named(predicate, name):
                return role, rank
        return known_role(predicate)

    def columns(self) -> dict[str, list[str]]:
        """What a spreadsheet's reader must know."""
        return {"id": list(self.ids), "name": [name for name, role in self.roles.items() if role is Role.NAME]}

    def weight(self, predicate: str, role: Role) -> float | None:
        """None if the predicate has no part in weighted neighbourhoods."""
        chosen = (weight for name, weight in self.weights.items() if is_named(predicate, name))
        return next(chosen, DEFAULT_WEIGHTS.get(role)) or None

    def is_walked(self, predicate: str, role: Role) -> bool:
        return role in WALKED_ROLES or any(is_named(predicate, name) for name in self.walk)

    def keeps(self, datatype: str) -> bool:
        """Whether text of this datatype is in a wanted language. `en` covers `en-GB`, and `mul` is every language."""
        if not self.languages or not datatype.startswith("@"):
            return True
        return bool({datatype[1:], datatype[1:].partition("-")[0]} & {*self.languages, "mul"})

    def unused(self, predicates: Collection[str]) -> list[str]:
        """The names in the file that match no predicate: most likely typing errors."""
        names = dict.fromkeys([*self.roles, *self.weights, *self.walk, *self.ids])
        return [name for name in names if not any(is_named(predicate, name) for predicate in predicates)]


def is_named(predicate: str, name: str) -> bool:
    return short_form(name) == short_form(predicate) or name.casefold() == local_name(predicate).casefold()


def read_settings(path: Path) -> Settings:
    table = read_toml(path, 'Write lines like names = ["rdfs:label"].')
    known = [*ROLE_KEYS, "languages", "walk", "weights", "base_iri", "ids"]
    for key in table.keys() - set(known):
        likely = difflib.get_close_matches(key, known, 1)
        cure = f"Did you mean {likely[0]}?" if likely else f"The settings are {', '.join(known)}."
        raise InputError(path, f"{key} is not a setting", cure)
    if not isinstance(table.get("base_iri", ""), str):
        raise InputError(path, "base_iri is not text", 'Write it like base_iri = "https://example.org/id/".')
    return Settings(
        roles={name: role for key, role in ROLE_KEYS.items() for name in _texts(table, key, path)},
        languages=tuple(language.lower() for language in _texts(table, "languages", path)),
        weights=_weights(table.get("weights", {}), path),
        walk=_texts(table, "walk", path),
        base_iri=table.get("base_iri"),
        ids=_texts(table, "ids", path),
    )


def _texts(table: dict[str, Any], key: str, path: Path) -> tuple[str, ...]:
    value = table.get(key, [])
    values = [value] if isinstance(value, str) else value
    if not isinstance(values, list) or not all(isinstance(item, str) for item in values):
        raise InputError(path, f"{key} is not a list of texts", f'Write it like {key} = ["a", "b"].')
    return tuple(values)


def _weights(table: object, path: Path) -> dict[str, float]:
    if not isinstance(table, dict) or not all(
        type(weight) in (int, float) and 0 <= weight < math.inf for weight in table.values()
    ):
        raise InputError(path, "weights must be numbers from 0 up", 'Under [weights], write "dbo:country" = 0.5.')
    return {name: float(weight) for name, weight in table.items()}
