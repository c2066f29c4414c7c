"""Profiles from tables and from JSON Lines: an id, attribute values and relations, each with its provenance."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from sameas_loaders.errors import InputError
from sameas_loaders.files import bare_stem, plain_suffix
from sameas_loaders.jsonl import read_objects
from sameas_loaders.tables import Table
from sameas_loaders.tables.cells import cell_text

JSON_SUFFIXES = (".jsonl", ".ndjson", ".json")
START_KEYS = ("from", "since")
END_KEYS = ("to", "until")
MAX_VALUES = 10_000
_SHAPE = 'Write {"id": "P1", "attributes": [{"name": "Peter", "until": 1991}], "relations": [{"friend": "P2"}]}.'


class Value(NamedTuple):
    """One value of an attribute, or the target of a relation."""

    attribute: str
    text: str
    provenance: tuple[tuple[str, str], ...] = ()

    @property
    def start(self) -> str | None:
        return next((text for key, text in self.provenance if key in START_KEYS), None)

    @property
    def end(self) -> str | None:
        return next((text for key, text in self.provenance if key in END_KEYS), None)


@dataclass(frozen=True, slots=True)
class Profile:
    source: str
    id: str
    attributes: tuple[Value, ...] = ()
    relations: tuple[Value, ...] = ()
    part: str = field(default="", repr=False)
    """Where one source holds the records of several systems, the one that this is from."""

    @property
    def system(self) -> str:
        """Duplicates may be common between two systems, and rare within each."""
        return f"{self.source}/{self.part}" if self.part else self.source

    @property
    def ref(self) -> str:
        """How users name a profile, and what tells it from all others in its collection."""
        return f"{self.source}:{self.id}"

    def with_rest_of(self, old: "Profile", without: Iterable[str] = ()) -> "Profile":
        """This profile, plus the values of `old` for the attributes that neither it nor `without` names."""
        named = {
            name.casefold() for name in (*without, *(value.attribute for value in self.attributes + self.relations))
        }
        attributes, relations = (
            tuple(value for value in values if value.attribute.casefold() not in named)
            for values in (old.attributes, old.relations)
        )
        return Profile(self.source, self.id, attributes + self.attributes, relations + self.relations, old.part)

    def as_object(self) -> dict[str, Any]:
        """The shape that `parse_profile` reads."""
        return {
            "id": self.id,
            "source": self.source,
            "attributes": [{value.attribute: value.text, **dict(value.provenance)} for value in self.attributes],
            "relations": [{value.attribute: value.text, **dict(value.provenance)} for value in self.relations],
        }


def is_json(path: Path) -> bool:
    return plain_suffix(path) in JSON_SUFFIXES


def source_name(name: str) -> str:
    """A colon ends the source in `source:id`, so the source has none."""
    return name.strip().replace(":", "_")


def column_names(table: Table) -> list[str]:
    """The header, with a name for each column that has none. Columns of one name are one repeated attribute."""
    header = table.header or ("",) * table.width
    return [" ".join(name.split()) or f"column {index + 1}" for index, name in enumerate(header)]


def table_profiles(table: Table, id_column: str | None = None) -> Iterator[Profile]:
    """A profile for each row. Its id is in `id_column`, else in the column `id`, else it is the row's number."""
    names = column_names(table)
    wanted = (id_column or "id").strip().casefold()
    id_index = next((index for index, name in enumerate(names) if name.casefold() == wanted), None)
    source = source_name(table.name)
    first_rows: dict[str, int] = {}
    shared: dict[tuple[int, str], Value] = {}  # Most cells repeat, and one object for each saves much memory.
    for number, cells in table.rows():
        key = str(number) if id_index is None else cells[id_index]
        if not key or first_rows.setdefault(key, number) != number:
            problem = f"the id {key!r} is also in row {first_rows[key] + 1}" if key else "the id is empty"
            cure = "Give each row an id of its own, name another column with --id, or use --id none."
            raise InputError(table.path or table.name, problem, cure, f"row {number + 1}")
        values = (
            shared.setdefault((index, cell), Value(names[index], cell))
            for index, cell in enumerate(cells)
            if cell and index != id_index
        )
        yield Profile(source, key, tuple(values))


def json_profiles(path: Path, id_key: str | None = None) -> Iterator[Profile]:
    seen: Counter[str] = Counter()
    for line, fields in read_objects(path):
        try:
            profile = parse_profile(fields, bare_stem(path), str(line), id_key or "id")
        except ValueError as error:
            raise InputError(path, str(error), _SHAPE, f"line {line}") from None
        if first := seen[profile.ref]:
            problem = f"the id {profile.id!r} is also on line {first}"
            raise InputError(path, problem, "Give each profile an id of its own.", f"line {line}")
        seen[profile.ref] = line
        yield profile


def parse_profile(fields: Mapping[str, Any], source: str, default_id: str, id_key: str = "id") -> Profile:
    """A profile in the shape of Certus (`attributes` and `relations`, or `A` and `R`), or from a flat object.

    Raises ValueError with the reason if it is neither.
    """
    rest = dict(fields)
    key = rest.pop(id_key, None)
    if isinstance(key, dict | list):
        raise ValueError("the id is not text or a number")
    attributes = _listed_values(rest, ("attributes", "A"))
    relations = _listed_values(rest, ("relations", "R"))
    # In a flat object these two are more of the user's columns. In an export, `cluster` is an answer and no evidence.
    if len(rest) < len(fields) - (id_key in fields):
        rest.pop("cluster", None)
        if isinstance(rest.get("source"), str):
            source = rest.pop("source") or source
    for name, content in rest.items():
        attributes.extend(_flat_values(str(name), content))
    if len(attributes) + len(relations) > MAX_VALUES:
        raise ValueError(f"the profile has over {MAX_VALUES:,} values")
    return Profile(source_name(source), _text(key) or default_id, tuple(attributes), tuple(relations))


def _listed_values(fields: dict[str, Any], keys: Sequence[str]) -> list[Value]:
    """Takes the list out of `fields`. In each of its objects the first pair is the value, the rest its provenance."""
    key = next((key for key in keys if isinstance(fields.get(key), list | dict)), None)
    entries = fields.pop(key) if key else []
    if isinstance(entries, dict):
        entries = [{name: content} for name, content in entries.items()]
    values = []
    for entry in entries:
        if not isinstance(entry, dict) or not entry:
            raise ValueError(f"{key} holds something that is not an object with a name and a value")
        # Programs that sort their keys put `from` before `name`.
        name = next((name for name in entry if name not in (*START_KEYS, *END_KEYS, "source")), next(iter(entry)))
        provenance = tuple(
            (str(other), _text(entry[other])) for other in entry if other != name and _text(entry[other])
        )
        values += [value._replace(provenance=provenance) for value in _flat_values(str(name), entry[name])]
    return values


def _flat_values(name: str, content: object, depth: int = 0) -> Iterator[Value]:
    if depth > 20:
        raise ValueError("its values are nested too deeply")
    if isinstance(content, list):
        for item in content:
            yield from _flat_values(name, item, depth + 1)
    elif isinstance(content, dict):
        for part, item in content.items():
            yield from _flat_values(f"{name}.{part}", item, depth + 1)
    elif text := _text(content):
        yield Value(_text(name) or "value", text)


def _text(content: object) -> str:
    text = json.dumps(content, ensure_ascii=False) if isinstance(content, dict | list) else cell_text(content)
    return text if text.isascii() else text.encode(errors="replace").decode()  # JSON can hold half a character.
