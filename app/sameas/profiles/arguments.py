"""Profiles as they are typed on a command line."""

import json
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from sameas.errors import UsageError
from sameas.profiles.loading import MANUAL_SOURCE, ReadOptions, fresh_id, load, parsed
from sameas_loaders.profiles import Profile, source_name
from sameas_loaders.sources import source_path
from sameas_loaders.tables.typed.addresses import ADDRESS


def is_json_object(argument: str) -> bool:
    return argument.lstrip().startswith("{")


def record_from(values: Sequence[str], relations: Sequence[str]) -> dict[str, Any]:
    """One JSON object, or NAME=VALUE pairs, of which several may have one name."""
    if len(values) == 1 and is_json_object(values[0]) and not relations:
        try:
            return dict(json.loads(values[0]))
        except (ValueError, RecursionError) as error:
            raise UsageError(f"This is not JSON ({error}): {values[0][:60]}") from None
    record: dict[str, Any] = {}
    for name, value in map(_pair, values):
        record[name] = value if name == "id" else [*record.get(name, ()), value]
    for name, target in map(_pair, relations):
        record.setdefault(name, [])  # Named, so that an update replaces or removes it.
        record.setdefault("relations", []).append({name: target})
    return record


def _pair(argument: str) -> tuple[str, str]:
    name, equals, value = argument.partition("=")
    if not equals or not name.strip() or is_json_object(argument):
        raise UsageError(f'{argument!r} is not NAME=VALUE. Write, for example, name="Ann Lee".')
    return name.strip(), value


def profiles_from(arguments: Sequence[str], relations: Sequence[str], source: str | None) -> list[Profile]:
    if not relations and all(map(is_json_object, arguments)):
        records = [record_from([argument], []) for argument in arguments]
    elif not relations and all("=" not in argument or _is_file(argument) for argument in arguments):
        return _from_files([source_path(argument) for argument in arguments], source)
    else:
        records = [record_from(arguments, relations)]
    return [parsed(record, source or MANUAL_SOURCE, fresh_id()) for record in records]


def _is_file(argument: str) -> bool:
    # Unlike Path.is_file, this takes text that is too long for a path.
    return bool(ADDRESS.match(argument)) or any(map(os.path.isfile, (argument, argument.partition("#")[0])))


def _from_files(paths: Sequence[Path], source: str | None) -> list[Profile]:
    loaded = load(paths, ReadOptions())
    if source is None:
        return loaded.profiles
    # Row numbers mean nothing outside their own file.
    return [
        replace(profile, source=source_name(source), id=fresh_id() if profile.source in loaded.numbered else profile.id)
        for profile in loaded.profiles
    ]
