"""The file in which users keep and edit what was inferred about the columns."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from sameas.profiles.columns.column import NAME_KINDS, UNCOMPARED, Column, Kind
from sameas.profiles.columns.inference import default_field
from sameas_loaders.errors import InputError
from sameas_loaders.settings_files import read_toml

_OPTIONS = {"kind": str, "field": str, "key": bool, "separator": str, "day_first": bool, "decimal_comma": bool}
_PREFACE = f"""\
# One table for each source and one line for each column. A column that is left out is inferred again.
# kind: {", ".join(list(Kind)[:10])},
#       {", ".join(list(Kind)[10:])}
# field: columns of one field are compared with each other. key: a thing has only one true value of it.
# separator: what stands between several values in a cell. day_first, decimal_comma: how dates and numbers are written.
"""


def config_text(columns: Iterable[Column]) -> str:
    sources: dict[str, list[str]] = {}
    for column in columns:
        options = (f"{name} = {_toml(getattr(column, name))}" for name in _OPTIONS if getattr(column, name))
        sources.setdefault(column.source, []).append(f"{_toml(column.name)} = {{ {', '.join(options)} }}\n")
    return _PREFACE + "".join(f"\n[{_toml(source)}]\n{''.join(lines)}" for source, lines in sources.items())


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def read_config(path: Path) -> tuple[Column, ...]:
    return columns_in(read_toml(path, "--save-config writes a file to start from.", limit=200_000_000), path)


def columns_in(sources: Mapping[str, Any], path: Path | str) -> tuple[Column, ...]:
    """By source and name, each column's options. Errors name `path`."""
    columns = []
    for source, entries in sources.items():
        if not isinstance(entries, dict):
            raise InputError(path, f"{source!r} stands under no source", "Put a line such as [customers] above it.")
        columns += [_column(path, source, name, options) for name, options in entries.items()]
    kinds: dict[str, Kind] = {}
    for column in columns:
        if column.kind not in (*NAME_KINDS, *UNCOMPARED) and kinds.setdefault(column.field, column.kind) != column.kind:
            problem = f"the field {column.field!r} is both {kinds[column.field]} and {column.kind}"
            raise InputError(
                path, problem, "Give the columns of one field one kind.", f"[{column.source}] {column.name}"
            )
    return tuple(columns)


def _column(path: Path | str, source: str, name: str, options: Any) -> Column:
    place = f"[{source}] {name}"
    options = {"kind": options} if isinstance(options, str) else options
    if not isinstance(options, dict) or options.get("kind") not in list(Kind):
        raise InputError(path, "the kind is missing or unknown", f"The kinds are: {', '.join(Kind)}.", place)
    for option, value in options.items():
        if option not in _OPTIONS:
            raise InputError(path, f"{option!r} is no option", f"The options are: {', '.join(_OPTIONS)}.", place)
        if not isinstance(value, _OPTIONS[option]) or value == "":
            wanted = "true or false" if _OPTIONS[option] is bool else "some text in quotes"
            raise InputError(path, f"{option} is {value!r}", f"Write {wanted}.", place)
    kind = Kind(options["kind"])
    return Column(source, name, **{"field": default_field(name, kind), **options, "kind": kind})
