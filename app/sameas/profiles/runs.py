"""A whole run: resolve every profile of a collection, and store the result so that it shows whole or not at all."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from sameas.graph import Graph, Transaction
from sameas.graph.gds import algorithms
from sameas.parallel import SERIAL, Pool
from sameas.profiles.collective import resolve_sorts
from sameas.profiles.columns.column import Column
from sameas.profiles.identities import groups_of, identity_name, stable_ids
from sameas.profiles.matching import doubts
from sameas.profiles.matching.blocking import blocking_keys
from sameas.profiles.matching.trust import outlook
from sameas.profiles.matching.verdicts import Verdicts, joined
from sameas.profiles.matching.weights import probabilities
from sameas.profiles.output.confidence import confidences
from sameas.profiles.output.findings import findings
from sameas.profiles.pipeline import Resolved
from sameas.profiles.relations import by_place, display_name, summary
from sameas.profiles.results import Decision, Resolution, StoredProfile
from sameas.profiles.review import reviewed
from sameas.profiles.settings import Settings
from sameas.profiles.store import catalog, decisions, reading, review, writing
from sameas.profiles.store.catalog import Collection
from sameas.profiles.store.decisions import Waiting
from sameas.util.batching import bulk_work
from sameas.util.progress import note, progress
from sameas_loaders.profiles import Profile


@dataclass(frozen=True)
class Contents:
    """A collection in memory, as it is to be after the run."""

    profiles: Sequence[Profile]
    clusters: Mapping[str, str]
    """The earlier cluster of each ref."""
    decisions: Sequence[Decision]
    waiting: Sequence[Waiting] = ()
    columns: Sequence[Column] = ()
    """As they were understood in the last run."""


def contents_of(graph: Graph, collection: Collection | None) -> Contents:
    if collection is None:
        return Contents([], {}, [])
    with progress("Reading the collection"):
        stored = list(reading.all_profiles(graph, collection))
    clusters = {each.ref: each.cluster for each in stored}
    holding, waiting = decisions.stored(graph, collection.name)
    return Contents([each.profile for each in stored], clusters, holding, waiting, collection.columns)


@bulk_work()
def run(
    graph: Graph, name: str, contents: Contents, settings: Settings, save: bool = True, pool: Pool = SERIAL
) -> Resolution:
    """The caller holds the collection's lock."""
    with algorithms(graph) if settings.has_neighbours else nullcontext() as gds:
        sorts = resolve_sorts(contents.profiles, settings, decisions.standing(contents.decisions), pool, gds)
    sorts = list(reviewed(sorts, name))
    if len(sorts) > 1:
        sorts = [replace(sort, model=replace(sort.model, sources=_sources(sort))) for sort in sorts]
        note(f"Only nodes of one sort can match. The sorts are: {'; '.join(', '.join(_sources(s)) for s in sorts)}.")
    columns = [column for sort in sorts for column in sort.columns]
    placed = by_place(columns)
    names = {profile.ref: display_name(profile, placed) for sort in sorts for profile in sort.profiles}
    refs, verdicts = list(names), joined([sort.verdicts for sort in sorts])
    for sort in sorts:
        _note_placeholders(sort)
    expected = outlook(verdicts, list(names.values()), all(sort.settled for sort in sorts))
    clusters = _named(groups_of(refs, verdicts.clusters.tolist()), contents, names)
    cluster_of = {ref: cluster.id for cluster in clusters for ref in cluster.members}
    left, right = verdicts.left[verdicts.stored], verdicts.right[verdicts.stored]
    chances = probabilities(verdicts.bits[verdicts.stored]).round(4)
    sure = confidences([cluster_of[ref] for ref in refs], left, right, chances)
    if save:
        _store(graph, name, sorts, contents, settings, clusters, sure)
    shared = [each.bits for sort in sorts for each in sort.verdicts.shared.values()]
    found = findings(
        refs, cluster_of, (left, right, chances), [sort.model for sort in sorts], shared, settings.min_score
    )
    return Resolution(
        name,
        tuple(StoredProfile(profile, names[profile.ref], cluster_of[profile.ref]) for profile in contents.profiles),
        tuple(columns),
        settings.unique,
        len(verdicts.left),
        sorts[0].model.threshold,
        tuple(rule.text for sort in sorts for rule in sort.model.rules),
        tuple(source for sort in sorts for source in sort.model.unique),
        expected.precision,
        expected.recall,
        expected.doubts,
        sure,
        found,
    )


def _sources(sort: Resolved) -> tuple[str, ...]:
    return tuple(sorted({profile.source for profile in sort.profiles}))


def _note_placeholders(resolved: Resolved) -> None:
    for field, values in resolved.model.placeholders.items():
        note(f"{field}: so many unrelated profiles have {' or '.join(values)} that it is taken for no value.")


def _named(groups: list[list[str]], contents: Contents, names: Mapping[str, str]) -> list[writing.Cluster]:
    ids = stable_ids(groups, contents.clusters)
    return [
        writing.Cluster(cluster, identity_name(names[ref] for ref in group), group)
        for cluster, group in zip(ids, groups, strict=True)
    ]


def _store(
    graph: Graph,
    name: str,
    sorts: Sequence[Resolved],
    contents: Contents,
    settings: Settings,
    clusters: Sequence[writing.Cluster],
    confidence: Mapping[str, float],
) -> None:
    old, (holding, waiting) = catalog.find(graph, name), decisions.stored(graph, name)
    profiles = [profile for sort in sorts for profile in sort.profiles]
    columns = tuple(column for sort in sorts for column in sort.columns)
    related = any(profile.relations for profile in profiles)
    summaries = {profile.ref: summary(profile) for profile in profiles} if related else {}
    with catalog.new_generation(graph, name) as generation:
        new = Collection(name, generation, settings, columns, len(profiles), 0, len(profiles))
        with progress("Storing profiles", len(profiles)) as advance:
            # Made again while Neo4j writes, since keeping them from blocking takes more memory than the profiles.
            keys = (
                blocking_keys(description, sort.model.fields) for sort in sorts for description in sort.descriptions
            )
            keyed = zip(profiles, keys, strict=True)
            writing.write_in_background(graph, writing.profile_writes(graph.write, new, keyed, summaries, advance))
            writing.write_relations(graph.write, new, profiles, summaries)
        with progress("Storing similarities", sum(int(sort.verdicts.stored.sum()) for sort in sorts)) as advance:
            edges = chain.from_iterable(
                sort.verdicts.edges([each.ref for each in sort.profiles], sort.model) for sort in sorts
            )
            writing.write_in_background(graph, writing.edge_writes(new, edges, advance))
        with progress("Storing clusters"):
            writing.write_identities(graph.write, new, clusters, confidence)
            pairs = [_stored_pairs(sort.verdicts) for sort in sorts]
            for sort, own in zip(sorts, pairs, strict=True):
                review.mark(graph.write, new, [each.ref for each in sort.profiles], own)
            histogram = np.sum([doubts.histogram(own) for own in pairs], axis=0).tolist()

        def switch(tx: Transaction) -> None:
            catalog.switch(tx, old, replace(new, identities=len(clusters)), [sort.model for sort in sorts])
            tx.run("profiles/set_histogram", {"name": name, "histogram": histogram})
            decisions.change(tx, name, [*holding, *waiting], [*contents.decisions, *contents.waiting])

        graph.transaction(switch)


def _stored_pairs(verdicts: Verdicts) -> doubts.Pairs:
    stored, clusters = verdicts.stored, verdicts.clusters
    chances, same = probabilities(verdicts.bits[stored]).round(4), verdicts.decisions[stored] == 2
    left, right, sizes = verdicts.left[stored], verdicts.right[stored], np.bincount(clusters)[clusters]
    return doubts.Pairs(left, right, chances, same, verdicts.confirmed[stored], clusters, sizes)
