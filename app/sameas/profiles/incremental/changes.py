"""A small change to a stored collection. Only the profiles it touches are scored, and only their clusters redone."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from sameas.graph import Graph, Transaction
from sameas.profiles import runs
from sameas.profiles.columns.column import Kind
from sameas.profiles.columns.inference import extend_columns
from sameas.profiles.identities import stable_ids
from sameas.profiles.incremental.local import keys_of
from sameas.profiles.incremental.neighbourhood import Neighbourhood
from sameas.profiles.incremental.rescoring import rescore
from sameas.profiles.matching.comparing.fields import fields_of
from sameas.profiles.matching.model import Model
from sameas.profiles.relations import by_place, display_name
from sameas.profiles.results import Decision, StoredProfile
from sameas.profiles.settings import Settings
from sameas.profiles.store import catalog, decisions, reading, review, writing
from sameas.profiles.store.catalog import Collection
from sameas.util.progress import note
from sameas_loaders.profiles import Profile

# More profiles than this at once are quicker to resolve with the whole collection.
MAX_CHANGED = 500
# A collection this small is resolved whole when it gains a field; a larger one waits for the user to ask.
SMALL_COLLECTION = 2_000


@dataclass(frozen=True)
class Change:
    put: Sequence[Profile] = ()
    delete: Sequence[str] = ()
    decide: Sequence[Decision] = ()
    forget: Sequence[Decision] = ()

    def decisions_after(self, before: Iterable[Decision]) -> list[Decision]:
        gone = set(self.delete)
        kept = (each for each in before if each not in self.forget and gone.isdisjoint((each.left, each.right)))
        return [*kept, *self.decide]


def apply(graph: Graph, name: str, change: Change) -> None:
    """The caller holds the collection's lock."""
    collection = catalog.find(graph, name)
    if collection is None or _outgrown(collection, change):
        return _resolve_whole(graph, name, collection, change)
    models = catalog.models_of(graph, collection)
    if change.put or change.delete:
        touched = {ref.partition(":")[0] for ref in (*change.delete, *(profile.ref for profile in change.put))}
        weighed_together = {column.source for column in collection.columns if column.kind == Kind.NEIGHBOUR}
        if len(models) > 1 or touched & {*weighed_together, *collection.settings.nodes}:
            return _resolve_whole(graph, name, collection, change)
    decided = [each.left for each in (*change.decide, *change.forget)]
    model = catalog.model_of(graph, collection, decided[0]) if decided else models[0]
    known_columns = len(collection.columns)
    collection = replace(collection, columns=tuple(extend_columns(change.put, collection.columns)))
    if unweighed := {each.name for each in fields_of(collection.columns[known_columns:])} - set(model.frequencies):
        if collection.profiles <= SMALL_COLLECTION:
            return _resolve_whole(graph, name, collection, change)
        note(f"Stored, but not compared until `sameas profiles resolve` runs again: {', '.join(sorted(unweighed))}.")
    near = Neighbourhood(graph, collection, change.put, change.delete)
    put = {profile.ref for profile in change.put}
    # A profile is indexed and compared by the summaries of its relations' targets, so it changes with them.
    referrers = near.add(reading.referring_to(graph, collection, put.union(change.delete)).values())
    if len(referrers) > MAX_CHANGED:
        return _resolve_whole(graph, name, collection, change)
    change_in_place(near, model, change, sorted(put.union(referrers)))
    return None


def _outgrown(collection: Collection, change: Change) -> bool:
    """The weights are estimated anew each time the collection has doubled."""
    if len(change.put) + len(change.delete) > MAX_CHANGED:
        return True
    return bool(change.put) and collection.profiles + len(change.put) > 2 * collection.fitted_on


def _resolve_whole(graph: Graph, name: str, collection: Collection | None, change: Change) -> None:
    old = runs.contents_of(graph, collection)
    gone = {*change.delete, *(profile.ref for profile in change.put)}
    profiles = [*(profile for profile in old.profiles if profile.ref not in gone), *change.put]
    contents = runs.Contents(profiles, old.clusters, change.decisions_after(old.decisions), old.waiting)
    runs.run(graph, name, contents, collection.settings if collection else Settings())


def change_in_place(
    near: Neighbourhood, model: Model, change: Change, rewritten: Sequence[str]
) -> tuple[dict[str, str], int]:
    """Gives the cluster of each profile that the change reached, and how many pairs were scored."""
    graph, collection = near.graph, near.collection
    profiles = [near.profiles[ref] for ref in rewritten]
    keys = keys_of(near, model, rewritten)
    history = decisions.history(graph, collection.name)
    history_after = change.decisions_after(history)
    redecided = {(each.left, each.right) for each in (*change.decide, *change.forget)}
    rescored = rescore(
        near,
        model,
        keys,
        change.delete,
        redecided,
        decisions.standing(history_after),
    )

    involved = [*change.delete, *(ref for group in rescored.groups for ref in group)]
    earlier = {ref: near.clusters[ref] for ref in involved if ref in near.clusters}
    ids, columns = _cluster_ids(near, rescored.groups, earlier), by_place(collection.columns)
    members = [
        StoredProfile(near.profiles[ref], display_name(near.profiles[ref], columns), cluster)
        for cluster, group in zip(ids, rescored.groups, strict=True)
        for ref in group
    ]
    sure = dict(zip(ids, rescored.confidences, strict=True))
    more_profiles = sum(ref not in earlier for ref in rewritten) - len(change.delete)
    more_identities = len(ids) - len(set(earlier.values()))
    summaries = near.summaries(profiles)
    new = writing.prepared(collection, zip(profiles, keys.values(), strict=True), summaries)
    # Writing a profile anew cuts the relations that lead to it.
    pointing_in = set(near.add(reading.referring_to(graph, collection, rewritten).values())) - set(rewritten)

    def write(tx: Transaction) -> None:
        counted = review.counted(tx.run, collection, set(earlier.values()))
        writing.delete_profiles(tx.run, collection, [*change.delete, *rewritten])
        writing.delete_edges(tx.run, collection, rescored.stale_edges)
        writing.create_profiles(tx.run, collection, new, {})
        writing.write_relations(tx.run, collection, profiles, summaries)
        writing.write_relations(tx.run, collection, (near.profiles[ref] for ref in pointing_in), set(rewritten))
        ends = (ref for edge in rescored.new_edges for ref in edge[:2])
        nodes = writing.nodes_of(tx.run, collection, chain(ends, *rescored.groups))
        writing.create_edges(tx.run, ((nodes[e.left], nodes[e.right], *e[2:]) for e in rescored.new_edges))
        writing.release_members(tx.run, collection, set(earlier.values()))
        writing.write_identities(tx.run, collection, ((each, nodes[each.ref]) for each in members), sure)
        writing.delete_identities(tx.run, collection, set(earlier.values()) - set(ids))
        review.refresh(tx.run, collection, ids, counted)
        decisions.change(tx, collection.name, history, history_after)
        catalog.amend(tx, collection, len(rewritten) + len(change.delete), more_profiles, more_identities)

    graph.transaction(write)
    return {each.ref: each.cluster for each in members}, rescored.compared


def _cluster_ids(near: Neighbourhood, groups: Sequence[Sequence[str]], earlier: Mapping[str, str]) -> list[str]:
    ids = stable_ids(groups, earlier)
    taken: set[str] = set()
    # A new id may already belong to a cluster that its first member has left.
    while clashes := reading.members(near.graph, near.collection, set(ids) - set(earlier.values())):
        taken.update(stored.cluster for stored in clashes.values())
        ids = stable_ids(groups, earlier, taken)
    return ids
