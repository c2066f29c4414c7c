"""Whatever a user may name as a table, as a path that the readers open."""

import hashlib
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeGuard

from sameas_loaders.errors import InputError
from sameas_loaders.tables import Table, read_table, table_from_frame, table_from_rows
from sameas_loaders.tables.typed.frames import frame_values, has_named_columns, held, is_frame
from sameas_loaders.tables.typed.snapshots import Snapshot, snapshot

_LIBRARIES = ("pandas", "polars", "pyarrow")


def is_named(source: object) -> TypeGuard[str | os.PathLike[str]]:
    """Whether it is a file's name or an address, and not data in memory."""
    return isinstance(source, str | os.PathLike)


def source_path(source: str | os.PathLike[str]) -> Path:
    """A file's own path. A database's address, or `shop.db#customers`, is fetched now."""
    if isinstance(source, Path):
        return source
    text = os.fspath(source)
    if ("#" not in text and "://" not in text) or os.path.exists(text):
        return Path(text)
    from sameas_loaders.tables.typed import addresses, formats

    if addresses.ADDRESS.match(text):
        return addresses.fetch(text)
    file, _, wanted = text.partition("#")
    is_database = os.path.isfile(file) and formats.typed_format(Path(file)) == "sqlite"
    return addresses.fetch_sqlite(Path(file), wanted) if is_database else Path(text)


def short_name(path: Path) -> str:
    """A file's name without its folders, or that of the table or frame that it is a copy of."""
    return path.stem if isinstance(path, Snapshot) else path.name


def data_path(data: Any, name: str) -> Path:
    """A copy of what `held` gives. Of rows of cells, the first is the header."""
    values = frame_values(data) if has_named_columns(data) else iter(data or [[]])
    return snapshot(name, f"the frame {name}", values, data if has_named_columns(data) else None)


def source_paths(sources: Any, name: str) -> list[Path]:
    """Of one source or several. Data in memory is called `name`, or as a mapping's keys say."""
    if isinstance(sources, Mapping):
        if not all(
            is_frame(own) or (isinstance(own, list) and own and isinstance(own[0], Mapping)) for own in sources.values()
        ):
            cure = "Make a frame of a dict of columns, and give files beside the dict."
            raise InputError("The tables", "a dict must have a frame or a list of dicts under each name", cure)
        return [data_path(held(own), str(key)) for key, own in sources.items()]
    if is_named(sources):
        return [source_path(sources)]
    if isinstance(sources, Iterable) and type(sources).__module__.partition(".")[0] not in _LIBRARIES:
        sources = list(sources)
        if all(is_named(each) or is_frame(each) for each in sources):
            return [path for n, each in enumerate(sources, 1) for path in source_paths(each, f"{name}_{n}")]
    return [data_path(held(sources), name)]


def open_source(
    source: Any, name: str | None = None, header: bool | None = None, sheet: str | None = None
) -> tuple[Table, Any]:
    """The table, and the frame that it is a copy of, if any. Data in memory is by default named after its content."""
    if is_named(source):
        table = read_table(source_path(source), sheet=sheet, header=header)
        return replace(table, name=name or table.name), None
    data = held(source)
    if not has_named_columns(data):
        return table_from_rows(name or _named_after(data), data, header), None
    table = table_from_frame(name or "the frame", data)
    return replace(table, name=name or _named_after(list(table.raw_rows()))), data


def _named_after(rows: object) -> str:
    return f"table-{hashlib.sha256(ascii(rows).encode()).hexdigest()[:12]}"
