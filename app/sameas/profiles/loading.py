"""From the user's files to profiles, and the names by which users mean sources and profiles."""

import hashlib
import re
import uuid
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sameas.errors import UsageError
from sameas.profiles.settings import NodeSource, Origin
from sameas.util.progress import note, warn
from sameas_loaders.errors import InputError
from sameas_loaders.files import bare_stem
from sameas_loaders.jsonl import read_objects
from sameas_loaders.profiles import (
    Profile,
    column_names,
    is_json,
    json_profiles,
    parse_profile,
    source_name,
    table_profiles,
)
from sameas_loaders.sources import source_paths
from sameas_loaders.tables import read_table
from sameas_loaders.tables.typed.frames import frame_values, held, is_frame
from sameas_loaders.tables.typed.text import text_rows

NO_ID = "none"
MANUAL_SOURCE = "manual"

Record = Profile | Mapping[str, Any]
"""A flat mapping of attributes to values, or one with `attributes` and `relations` as in JSON Lines."""


@dataclass(frozen=True)
class ReadOptions:
    id_column: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None


@dataclass(frozen=True)
class Layout:
    """A source as the user has it, so that results can take the same shape."""

    columns: tuple[str, ...]
    id_column: str | None
    data: Any = None
    """The frame, if it was one."""
    rows: Sequence[int] = ()
    """The number of each profile's row in the frame, from 1."""


@dataclass(frozen=True)
class Loaded:
    profiles: list[Profile]
    sources: list[str]
    numbered: set[str]
    """The sources that have no ids, so that row numbers stand in for them."""
    origins: dict[str, Origin]
    """Of the sources that are named after their files."""
    layouts: dict[str, Layout] = field(default_factory=dict)
    nodes: dict[str, NodeSource] = field(default_factory=dict)
    """The sources that are read from the user's graph."""

    def __add__(self, other: "Loaded") -> "Loaded":
        if twice := set(self.sources) & set(other.sources):
            raise UsageError(f"A file and a label are both the source {min(twice)}. Rename the file.")
        return Loaded(
            self.profiles + other.profiles,
            self.sources + other.sources,
            self.numbered | other.numbered,
            self.origins | other.origins,
            self.layouts | other.layouts,
            self.nodes | other.nodes,
        )


def by_source(profiles: Iterable[Profile]) -> dict[str, list[Profile]]:
    found = defaultdict(list)
    for profile in profiles:
        found[profile.source].append(profile)
    return found


def paths_of(sources: Sequence[Any]) -> list[Path]:
    """A frame without a name is `table1`, `table2` and so on, by its place."""
    paths = [path for place, source in enumerate(sources, 1) for path in source_paths(source, f"table{place}")]
    if sources and not paths:
        raise UsageError("There are no records to resolve: the list or dict is empty.")
    return paths


def default_collection(loaded: Loaded) -> str:
    """Named after its sources. Frames without names are told apart by their columns, and queries by their text."""
    unnamed = [
        each.columns
        for source, each in loaded.layouts.items()
        if each.data is not None and re.fullmatch(r"table[\d_]+", source)
    ]
    unnamed += [(own.query,) for own in loaded.nodes.values() if own.query]
    mark = f"-{hashlib.sha256(ascii(unnamed).encode()).hexdigest()[:6]}" if unnamed else ""
    return "+".join(sorted(loaded.sources)) + mark


def load(paths: Sequence[Path], options: ReadOptions, lenient: bool = False) -> Loaded:
    profiles: list[Profile] = []
    files: dict[str, Path] = {}
    numbered: set[str] = set()
    origins: dict[str, Origin] = {}
    layouts: dict[str, Layout] = {}
    for path in paths:
        own, has_ids, sheet, layout = _read(path, options)
        sources = dict.fromkeys(profile.source for profile in own) or [source_name(bare_stem(path))]
        for source in sources:
            if source in files:
                cure = "A source is named after its file: rename one of them, or join them."
                raise InputError(path, f"{files[source]} is also the source {source!r}", cure)
            files[source] = path
        if (named_after_file := source_name(bare_stem(path))) in sources:
            origins[named_after_file] = Origin(str(path.resolve()), sheet)
        if layout:
            layouts[named_after_file] = layout
        if not has_ids:
            numbered.update(sources)
        if not own:
            warn(f"{path} has no records.")
        profiles += own
    if options.id_column and options.id_column.lower() != NO_ID and numbered:
        if len(numbered) == len(files) and not lenient:
            raise UsageError(f"No file has a column {options.id_column!r}. Check --id against the header.")
        warn(f"{', '.join(sorted(numbered))}: no column {options.id_column!r}, so row numbers are the ids.")
    return Loaded(profiles, list(files), numbered, origins, layouts)


def _read(path: Path, options: ReadOptions) -> tuple[list[Profile], bool, str, Layout | None]:
    """The profiles, whether they have ids, the sheet that they are from, and its layout."""
    wanted = options.id_column or "id"
    if is_json(path):
        keys = {key for _, fields in read_objects(path) for key in fields}
        chosen = wanted if wanted in keys or wanted.lower() == NO_ID else "id"
        return list(json_profiles(path, chosen)), chosen in keys, "", None
    table = read_table(
        path, sheet=options.sheet, encoding=options.encoding, separator=options.separator, header=options.header
    )
    if table.header is None and table.width and options.header is None:
        note(f"{path}: the first row looks like a record. If it is a header, say --header.")
    names = {name.casefold(): name for name in reversed(column_names(table))}
    # Exports of different systems rarely agree on the name, so `id` still serves in a file that lacks the named column.
    chosen = wanted if wanted.strip().casefold() in names or wanted.lower() == NO_ID else "id"
    id_column, data = names.get(chosen.strip().casefold()), getattr(path, "data", None)
    rows = () if data is None else [row.number for row in table.rows()]
    layout = Layout(tuple(dict.fromkeys(column_names(table))), id_column, data, rows)
    return list(table_profiles(table, chosen)), id_column is not None, table.sheet or "", layout


def records_in(records: Any) -> Iterable[Record]:
    """A frame's rows, or the records as they are."""
    if not is_frame(records):
        return records  # type: ignore[no-any-return]
    rows = text_rows(frame_values(held(records)))
    names = next(rows)
    return (dict(zip(names, row, strict=True)) for row in rows)


def parsed(record: Record, source: str, default_id: str) -> Profile:
    try:
        return record if isinstance(record, Profile) else parse_profile(record, source, default_id)
    except ValueError as error:
        raise UsageError(f"This is no profile: {error}.") from None


def fresh_id() -> str:
    return "m" + uuid.uuid4().hex[:9]


def named_sources(names: Sequence[str], sources: Collection[str]) -> tuple[str, ...]:
    """A source may be given by its name or by its file's."""
    found = set()
    for name in names:
        source = next((each for each in (name, source_name(bare_stem(Path(name)))) if each in sources), None)
        if source is None:
            raise UsageError(f"There is no source {name!r}. The sources are: {', '.join(sorted(sources))}.")
        found.add(source)
    return tuple(sorted(found))
