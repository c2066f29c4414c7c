"""Going through a stored collection's clusters, and changing how it is resolved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sameas.errors import NotFound, UsageError
from sameas.graph import connect
from sameas.profiles import api, runs
from sameas.profiles.columns.column import Column
from sameas.profiles.columns.config import columns_in
from sameas.profiles.incremental import changes
from sameas.profiles.incremental.local import ordered
from sameas.profiles.matching.doubts import STEPS
from sameas.profiles.merging import headings_of
from sameas.profiles.output.records import in_order
from sameas.profiles.output.survivors import record_of
from sameas.profiles.relations import by_place
from sameas.profiles.results import Decision, Resolution, StoredProfile
from sameas.profiles.search.finding import find_profiles
from sameas.profiles.settings import check_min_score
from sameas.profiles.store import catalog, decisions, reading, review
from sameas.profiles.store.catalog import Collection
from sameas.profiles.store.decisions import signature

SAMPLES = 5


@dataclass(frozen=True)
class ClusterEntry:
    cluster: str
    name: str
    size: int
    confidence: float | None
    """The probability of its weakest match. None until a collection of an earlier release is resolved again."""


@dataclass(frozen=True)
class Clusters:
    total: int
    """Of those with several profiles."""
    clusters: list[ClusterEntry]


@dataclass(frozen=True)
class Records:
    """Profiles side by side. Columns that were paired across sources are one, under the first one's header."""

    header: list[str]
    refs: list[str]
    names: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class Tie:
    left: str
    right: str
    probability: float
    same: bool
    decided: bool


@dataclass(frozen=True)
class ClusterTable:
    cluster: str
    name: str
    size: int
    records: Records
    ties: list[Tie]


@dataclass(frozen=True)
class Histogram:
    """The undecided pairs with a probability up to 0.01, up to 0.02, and so on. The least likely are not stored."""

    matches: list[int]
    others: list[int]


@dataclass(frozen=True)
class ChangingPair:
    left: str
    left_name: str
    right: str
    right_name: str
    probability: float


def list_clusters(collection: str | None, doubtful_first: bool, offset: int, limit: int) -> Clusters:
    graph = connect()

    def read(stored: Collection) -> Clusters:
        given = {"prefix": stored.prefix, "doubtful": doubtful_first, "offset": offset, "limit": limit}
        [found] = graph.read("profiles/clusters", given)
        return Clusters(found["total"], [ClusterEntry(**each) for each in found["clusters"]])

    return catalog.reading(graph, collection, read)


def side_by_side(profiles: Sequence[StoredProfile], columns: Sequence[Column]) -> Records:
    headings = {(column.source, column.name): heading for column, heading in headings_of(columns).items()}
    records = [record_of(each, headings) for each in profiles]
    held = in_order(records)
    header = list(dict.fromkeys([*(name for name in headings.values() if name in held), *held]))
    rows = [[record.get(name, "") for name in header] for record in records]
    return Records(header, [each.ref for each in profiles], [each.name for each in profiles], rows)


def cluster_table(profile_or_cluster: str, collection: str | None, limit: int) -> ClusterTable:
    """With up to `limit` of its profiles, the one that is named first."""
    graph, identity = connect(), api.get_identity(profile_or_cluster, collection=collection)
    members = sorted(identity.members, key=lambda each: each.ref != profile_or_cluster)[:limit]
    stored, refs = catalog.choose(graph, collection), {each.ref for each in members}
    edges = (edge for edge in reading.edges(graph, stored, refs) if refs.issuperset(edge[:2]))
    ties = [Tie(edge.left, edge.right, edge.probability, edge.decision == "same", edge.cfm) for edge in edges]
    return ClusterTable(
        identity.cluster, identity.name, len(identity.members), side_by_side(members, stored.columns), ties
    )


def histogram(collection: str | None) -> Histogram:
    graph = connect()

    def read(stored: Collection) -> Histogram:
        counts = review.histogram(graph, stored)
        return Histogram(counts[:STEPS], counts[STEPS:])

    return catalog.reading(graph, collection, read)


def changing_pairs(collection: str | None, min_score: float) -> list[ChangingPair]:
    """Some pairs that this least score would make matches, or would no longer."""
    graph = connect()

    def read(stored: Collection) -> list[ChangingPair]:
        now, cut = stored.settings.min_score, len(stored.prefix)
        given = {"low": min(now, min_score), "high": max(now, min_score), "same": min_score > now, "limit": SAMPLES}
        rows = graph.read("profiles/between", given | {"prefix": stored.prefix})
        return [ChangingPair(**row | {"left": row["left"][cut:], "right": row["right"][cut:]}) for row in rows]

    return catalog.reading(graph, collection, read)


def pairs_to_review(collection: str | None, limit: int) -> tuple[list[tuple[str, str]], int]:
    graph = connect()
    return catalog.reading(graph, collection, lambda stored: review.doubtful_pairs(graph, stored, limit))


def exclude(profile: str, collection: str | None, by: str | None = None) -> list[Decision]:
    """Say that a profile does not belong to its cluster: it is none of those that it was matched with."""
    graph = connect()
    name = catalog.choose(graph, collection).name
    with catalog.locked(graph, name):
        stored = catalog.choose(graph, name)
        ref = find_profiles(graph, stored, [profile])[0].ref
        pairs = sorted(edge[:2] for edge in reading.edges(graph, stored, [ref]) if edge.decision == "same")
        if not pairs:
            raise UsageError(f"{ref} is matched with no other profile.")
        first = max((each.number for each in decisions.everything(graph, name)), default=0) + 1
        made = [Decision(number, *ordered(*pair), False, *signature(by)) for number, pair in enumerate(pairs, first)]
        changes.apply(graph, name, changes.Change(decide=made))
    return made


def reconfigure(
    collection: str | None, columns: Mapping[str, Mapping[str, Any]], min_score: float | None = None
) -> Resolution:
    """Resolve again. `columns` is like the file of --config, and is added to what was said before."""
    check_min_score(min_score)
    graph = connect()
    name = catalog.choose(graph, collection).name
    with catalog.locked(graph, name):
        stored = catalog.choose(graph, name)
        given = by_place(columns_in(columns, "The columns"))
        if unknown := given.keys() - by_place(stored.columns).keys():
            raise NotFound("{} has no column {!r}.".format(*min(unknown)))
        # The other columns of a field whose kind is changed are inferred again, and then take that kind.
        fields = {column.field for column in given.values()}
        earlier = by_place(column for column in stored.settings.configured if column.field not in fields)
        settings = replace(
            stored.settings,
            configured=tuple((earlier | given).values()),
            min_score=min_score or stored.settings.min_score,
        )
        return runs.run(graph, name, runs.contents_of(graph, stored), settings)
