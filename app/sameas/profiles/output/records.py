"""The user's records beside their clusters."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from sameas.profiles.loading import Layout
from sameas.profiles.results import StoredProfile
from sameas.util.frames import Rows, as_frame, distinct_names, own_frame, pandas, with_columns
from sameas_loaders.profiles import Profile

FIRST_COLUMNS = ("source", "id", "cluster", "name")
CLUSTER_COLUMNS = ("cluster", "cluster_size", "confidence")


def cells_of(profile: Profile) -> dict[str, str]:
    cells: dict[str, str] = {}
    for name, text, _ in profile.attributes + profile.relations:
        cells[name] = f"{cells[name]}; {text}" if name in cells else text
    return cells


def in_order(rows: Iterable[Iterable[str]]) -> list[str]:
    """The names of all columns, from rows that each lack some."""
    names: list[str] = []
    for row in dict.fromkeys(map(tuple, rows)):
        for place, name in enumerate(row):
            if name not in names:
                following = next((later for later in row[place + 1 :] if later in names), None)
                names.insert(len(names) if following is None else names.index(following), name)
    return names


def _own_columns(profiles: Sequence[StoredProfile], layouts: Mapping[str, Layout]) -> list[str]:
    unknown = (cells_of(each.profile) for each in profiles if each.profile.source not in layouts)
    return list(dict.fromkeys([*(name for each in layouts.values() for name in each.columns), *in_order(unknown)]))


def _own_cells(profile: Profile, layouts: Mapping[str, Layout], columns: Sequence[str]) -> list[str]:
    cells, layout = cells_of(profile), layouts.get(profile.source)
    if layout and layout.id_column:
        cells[layout.id_column] = profile.id
    return [cells.get(name, "") for name in columns]


def _repeats_ours(column: str, profiles: Sequence[StoredProfile], layouts: Mapping[str, Layout]) -> bool:
    """Whether the user's `id` or `name` says just what ours does."""
    return column in ("id", "name") and all(
        _own_cells(each.profile, layouts, [column]) == [each.name if column == "name" else each.profile.id]
        for each in profiles
    )


def clustered_rows(
    profiles: Sequence[StoredProfile], confidence: Mapping[str, float], layouts: Mapping[str, Layout]
) -> Rows:
    """The members of a cluster stand together, where its first one was."""
    clusters: dict[str, list[StoredProfile]] = {}
    for stored in profiles:
        clusters.setdefault(stored.cluster, []).append(stored)
    own = [name for name in _own_columns(profiles, layouts) if not _repeats_ours(name, profiles, layouts)]

    def rows() -> Iterator[list[object]]:
        for cluster, members in clusters.items():
            for each in members:
                first = each.profile.source, each.profile.id, cluster, each.name, len(members), confidence.get(cluster)
                yield [*first, *_own_cells(each.profile, layouts, own)]

    return Rows(distinct_names([*FIRST_COLUMNS, *CLUSTER_COLUMNS[1:], *own]), rows())


def clustered_frame(
    profiles: Sequence[StoredProfile], confidence: Mapping[str, float], layouts: Mapping[str, Layout]
) -> Any:
    """Each source's rows in the user's order, one source below the other."""
    sizes = Counter(each.cluster for each in profiles)
    sources: dict[str, list[StoredProfile]] = {source: [] for source in layouts}
    for stored in profiles:
        sources.setdefault(stored.profile.source, []).append(stored)
    frames = {source: _source_frame(source, own, layouts) for source, own in sources.items()}
    taken = list(dict.fromkeys(name for frame, _ in frames.values() for name in frame.columns))
    start = 0 if len(sources) > 1 else 1
    header = distinct_names(["source", *CLUSTER_COLUMNS][start:], taken)
    for source, (frame, places) in frames.items():
        added = ([source, each.cluster, sizes[each.cluster], confidence.get(each.cluster)] for each in sources[source])
        with_columns(frame, header, {place: row[start:] for place, row in zip(places, added, strict=True)})
    if len(frames) <= 1:
        return next((frame for frame, _ in frames.values()), as_frame(Rows(header, [])))
    has_index = any(layout.data is not None for layout in layouts.values())
    return pandas().concat([frame for frame, _ in frames.values()], ignore_index=not has_index)[[*taken, *header]]


def _source_frame(
    source: str, members: Sequence[StoredProfile], layouts: Mapping[str, Layout]
) -> tuple[Any, Sequence[int]]:
    """With the place in it of each profile."""
    layout = layouts.get(source)
    if layout is None:
        columns = _own_columns(members, {})
        layout = Layout((*distinct_names(["id"], columns), *columns), distinct_names(["id"], columns)[0])
    if layout.data is not None:
        return own_frame(layout.data), [number - 1 for number in layout.rows]
    rows = (_own_cells(each.profile, {source: layout}, layout.columns) for each in members)
    return as_frame(Rows(layout.columns, rows)), range(len(members))
