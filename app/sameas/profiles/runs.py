"""A whole run: resolve every profile of a collection, and store the result so that it shows whole or not at all."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, nullcontext
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from sameas.graph import Graph, Transaction
from sameas.graph.gds import algorithms
from sameas.parallel import SERIAL, Pool
from sameas.profiles.collective import resolve_sorts
from sameas.profiles.columns.column import Column
from sameas.profiles.identities import groups_of, stable_ids
from sameas.profiles.matching.model import Model, pack
from sameas.profiles.matching.trust import outlook
from sameas.profiles.matching.verdicts import joined
from sameas.profiles.output.confidence import confidences
from sameas.profiles.output.findings import findings
from sameas.profiles.pipeline import Resolved
from sameas.profiles.relations import by_place, display_name
from sameas.profiles.results import Decision, Resolution, StoredProfile
from sameas.profiles.review import reviewed
from sameas.profiles.settings import Settings
from sameas.profiles.store import catalog, decisions, reading
from sameas.profiles.store.catalog import Collection
from sameas.profiles.store.decisions import Waiting
from sameas.profiles.store.draft import Draft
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


def contents_of(graph: Graph, collection: Collection | None, likely: Sequence[Profile] = ()) -> Contents:
    """`likely` has profiles that may well be stored already."""
    if collection is None:
        return Contents([], {}, [])
    with progress("Reading the collection"):
        stored = list(reading.all_profiles(graph, collection, likely))
    clusters = {each.ref: each.cluster for each in stored}
    holding, waiting = decisions.stored(graph, collection.name)
    return Contents([each.profile for each in stored], clusters, holding, waiting, collection.columns)


@bulk_work()
def run(
    graph: Graph,
    name: str,
    contents: Contents,
    settings: Settings,
    save: bool = True,
    pool: Pool = SERIAL,
    meanwhile: Callable[[Resolution], None] = lambda resolution: None,
) -> Resolution:
    """The caller holds the collection's lock. `meanwhile` gets the result while it is still being stored."""
    if not save:
        return _resolved(graph, name, contents, settings, pool, None)[0]
    old, (holding, waiting) = catalog.find(graph, name), decisions.stored(graph, name)
    size = len(contents.profiles)
    with (
        catalog.new_generation(graph, name) as generation,
        closing(Draft(graph, Collection(name, generation, settings, (), size, 0, size), contents.profiles)) as draft,
    ):
        resolution, models = _resolved(graph, name, contents, settings, pool, draft)
        meanwhile(resolution)
        new = replace(draft.collection, columns=resolution.columns, identities=len(resolution.confidence))
        packed = pack(models)
        draft.finish()

        def switch(tx: Transaction) -> None:
            catalog.switch(tx, old, new, models, packed, draft.histogram.tolist())
            decisions.change(tx, name, [*holding, *waiting], [*contents.decisions, *contents.waiting])

        graph.transaction(switch)
    return resolution


def _resolved(
    graph: Graph, name: str, contents: Contents, settings: Settings, pool: Pool, draft: Draft | None
) -> tuple[Resolution, list[Model]]:
    sorts = _sorts(graph, name, contents, settings, pool, draft)
    columns, models = tuple(column for sort in sorts for column in sort.columns), [sort.model for sort in sorts]
    profiles, placed = [profile for sort in sorts for profile in sort.profiles], by_place(columns)
    refs, names = [profile.ref for profile in profiles], [display_name(profile, placed) for profile in profiles]
    verdicts = joined([sort.verdicts for sort in sorts])
    expected = outlook(verdicts, names, all(sort.settled for sort in sorts))
    ids = stable_ids(groups_of(refs, verdicts.clusters.tolist()), contents.clusters)
    id_of = dict(zip(dict.fromkeys(verdicts.clusters.tolist()), ids, strict=True))
    own_ids = [id_of[number] for number in verdicts.clusters.tolist()]
    del ids, id_of
    pairs = verdicts.stored_pairs()
    sure = confidences(own_ids, pairs.left, pairs.right, pairs.chances)
    stored = list(map(StoredProfile, profiles, names, own_ids))
    if draft:
        for sort, (start, end) in zip(sorts, pairwise(np.cumsum([0, *(len(s.profiles) for s in sorts)])), strict=True):
            draft.add_results(stored[start:end], sort.model, sort.verdicts, sure)
    shared = [each.bits for sort in sorts for each in sort.verdicts.shared.values()]
    found = findings(
        refs, verdicts.clusters, (pairs.left, pairs.right, pairs.chances), models, shared, settings.min_score
    )
    by_ref = dict(zip(refs, stored, strict=True))
    resolution = Resolution(
        name,
        tuple(by_ref[profile.ref] for profile in contents.profiles),
        columns,
        settings.unique,
        len(verdicts.left),
        models[0].threshold,
        tuple(rule.text for model in models for rule in model.rules),
        tuple(source for model in models for source in model.unique),
        expected.precision,
        expected.recall,
        expected.doubts,
        sure,
        found,
    )
    return resolution, models


def _sorts(
    graph: Graph, name: str, contents: Contents, settings: Settings, pool: Pool, draft: Draft | None
) -> Sequence[Resolved]:
    decided, described = decisions.standing(contents.decisions), draft.add_profiles if draft else None
    with algorithms(graph) if settings.has_neighbours else nullcontext() as gds:
        sorts = resolve_sorts(contents.profiles, settings, decided, pool, gds, described)
    sorts = list(reviewed(sorts, name))
    if len(sorts) > 1:
        sorts = [replace(sort, model=replace(sort.model, sources=_sources(sort))) for sort in sorts]
        note(f"Only nodes of one sort can match. The sorts are: {'; '.join(', '.join(_sources(s)) for s in sorts)}.")
    for sort in sorts:
        for field, values in sort.model.placeholders.items():
            note(f"{field}: so many unrelated profiles have {' or '.join(values)} that it is taken for no value.")
    return sorts


def _sources(sort: Resolved) -> tuple[str, ...]:
    return tuple(sorted({profile.source for profile in sort.profiles}))
