"""Which stored source a file takes the place of. Its name is not enough: many files are called people.csv."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from sameas.profiles.loading import Loaded, by_source
from sameas.profiles.relations import Columns, by_place
from sameas.profiles.reloading.following import follow
from sameas.profiles.runs import Contents
from sameas.profiles.settings import Origin
from sameas.util.progress import warn
from sameas_loaders.errors import InputError
from sameas_loaders.profiles import Profile, source_name
from sameas_loaders.tables.typed.addresses import ADDRESS
from sameas_loaders.tables.typed.formats import typed_format
from sameas_loaders.tables.typed.sqlite import table_names
from sameas_loaders.tables.workbooks import is_workbook, sheet_names


def placed(loaded: Loaded, old: Contents, origins: Mapping[str, Origin], only_these: bool = False) -> Loaded:
    """`loaded`, with a name of its own for each source that would otherwise replace another file's records."""
    before, columns = by_source(old.profiles), by_place(old.columns)
    known = {origin: source for source, origin in origins.items() if source in before}
    names = {}
    for source, origin in loaded.origins.items():
        other = origins.get(source) if source in before else None
        if other == origin:
            continue
        if origin in known and known[origin] not in loaded.sources:
            names[source] = known[origin]
        elif other and not only_these and _is_there(other):
            is_another_sheet = other.path == origin.path
            namesakes = [] if is_another_sheet else [source, *_of_the_same_name(origin, known, loaded.sources)]
            older = next((each for each in namesakes if _is_new_version(before[each], loaded, source, columns)), None)
            names[source] = older or _own_name(source, origin, is_another_sheet, {*before, *loaded.sources})
            if not older:
                warn(
                    f"{origin} becomes the source {names[source]}, since {source} is {other}, whose records stay. "
                    "To keep only the new one, give --replace."
                )
    return _renamed(loaded, names) if names else loaded


def refuse_emptied(loaded: Loaded, old: Contents) -> None:
    """A file with no records is most often an export that failed."""
    emptied = {profile.source for profile in old.profiles} - {profile.source for profile in loaded.profiles}
    for source in emptied.intersection(loaded.origins):
        cure = "Nothing was changed. To drop the source, resolve the other files with --replace."
        raise InputError(str(loaded.origins[source]), f"it has no records, and would replace those of {source}", cure)


def _is_there(origin: Origin) -> bool:
    """A file that was moved, or a sheet that was renamed, has no claim on its source."""
    path = Path(origin.path)
    try:
        if not path.is_file():  # A database's table keeps its claim, since nothing here can ask whether it is there.
            return bool(ADDRESS.match(origin.path)) or (
                "#" in origin.path and Path(origin.path.rpartition("#")[0]).is_file()
            )
        if origin.sheet and typed_format(path) == "sqlite":
            return origin.sheet in table_names(path)
        return not origin.sheet or (is_workbook(path) and origin.sheet in sheet_names(path))
    except InputError:
        return True


def _of_the_same_name(origin: Origin, known: Mapping[Origin, str], taken: Container[str]) -> list[str]:
    name = Path(origin.path).name
    return [
        source
        for other, source in known.items()
        if (Path(other.path).name, other[1:]) == (name, origin[1:]) and source not in taken
    ]


def _is_new_version(stored: Sequence[Profile], loaded: Loaded, source: str, columns: Columns) -> bool:
    """As when each month's export has its own folder."""
    profiles = [replace(each, source=stored[0].source) for each in loaded.profiles if each.source == source]
    return len(follow(stored, profiles, columns, has_ids=source not in loaded.numbered)) > len(stored) / 2


def _own_name(source: str, origin: Origin, is_another_sheet: bool, taken: Container[str]) -> str:
    folders = Path(origin.path).parent.parts[1:]
    names = [f"{source}#{origin.sheet}"] * is_another_sheet
    names += [f"{source}#frame"] * (not folders)
    names += ["/".join([*folders[-depth:], source]) for depth in range(1, len(folders) + 1)]
    return next((name for name in map(source_name, names) if name not in taken), source_name(f"{origin.path}#{source}"))


def _renamed(loaded: Loaded, names: Mapping[str, str]) -> Loaded:
    return Loaded(
        [replace(each, source=names[each.source]) if each.source in names else each for each in loaded.profiles],
        [names.get(source, source) for source in loaded.sources],
        {names.get(source, source) for source in loaded.numbered},
        {names.get(source, source): origin for source, origin in loaded.origins.items()},
        {names.get(source, source): layout for source, layout in loaded.layouts.items()},
        loaded.nodes,
    )
