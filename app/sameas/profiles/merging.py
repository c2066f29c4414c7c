"""Merged records: one for each identity, in which every value keeps its sources. The profiles stay as they are."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from sameas.profiles.columns.column import NAME_KINDS, Column, Kind
from sameas.profiles.identities import identity_name
from sameas.profiles.relations import Columns, by_place, target_ref
from sameas.profiles.results import StoredProfile
from sameas_loaders.profiles import Value


@dataclass(frozen=True)
class MergedValue:
    attribute: str
    text: str
    provenance: Mapping[str, str]
    profiles: tuple[str, ...]
    """The refs of the profiles that say so."""


@dataclass(frozen=True)
class MergedRecord:
    cluster: str
    name: str
    profiles: tuple[str, ...]
    attributes: tuple[MergedValue, ...]
    """The values that most profiles give come first."""
    relations: tuple[MergedValue, ...]
    """A target that is a profile is given as its cluster."""


def merged_records(profiles: Sequence[StoredProfile], columns: Iterable[Column]) -> list[MergedRecord]:
    clusters: dict[str, list[StoredProfile]] = {}
    for stored in profiles:
        clusters.setdefault(stored.cluster, []).append(stored)
    cluster_of = {stored.ref: stored.cluster for stored in profiles}
    known = by_place(columns)
    headings = headings_of(known.values())
    return [_merge(members, known, headings, cluster_of) for members in clusters.values()]


def headings_of(columns: Iterable[Column]) -> dict[Column, str]:
    """Columns of different sources that were aligned go under the first one's name; those of one source stay apart."""
    alike: dict[tuple[str, Kind | None], list[Column]] = {}
    for column in columns:
        alike.setdefault((column.field, column.kind if column.kind in NAME_KINDS else None), []).append(column)
    headings: dict[Column, str] = {}
    for group in alike.values():
        one_each = len({column.source for column in group}) == len(group)
        headings |= {column: group[0].name if one_each else column.name for column in group}
    return headings


def _merge(
    members: Sequence[StoredProfile], columns: Columns, headings: Mapping[Column, str], cluster_of: Mapping[str, str]
) -> MergedRecord:
    attributes: dict[Value, list[str]] = {}
    relations: dict[Value, list[str]] = {}
    for stored in members:
        source = stored.profile.source
        for value in stored.profile.attributes:
            column = columns[source, value.attribute]
            for text in column.split(value.text):
                attributes.setdefault(Value(headings[column], text, value.provenance), []).append(stored.ref)
        for value in stored.profile.relations:
            target = target_ref(source, value.text, cluster_of)
            relations.setdefault(value._replace(text=cluster_of[target]) if target else value, []).append(stored.ref)
    name = identity_name(stored.name for stored in members)
    refs = tuple(stored.ref for stored in members)
    return MergedRecord(members[0].cluster, name, refs, _listed(attributes), _listed(relations))


def _listed(said: Mapping[Value, list[str]]) -> tuple[MergedValue, ...]:
    order = {attribute: place for place, attribute in enumerate(dict.fromkeys(value.attribute for value in said))}
    ranked = sorted(said, key=lambda value: (order[value.attribute], -len(said[value])))
    return tuple(
        MergedValue(value.attribute, value.text, dict(value.provenance), tuple(dict.fromkeys(said[value])))
        for value in ranked
    )
