"""A small change to a stored collection. Only the profiles it touches are scored, and only their clusters redone."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from sameas.graph import Graph, Transaction
from sameas.profiles import runs
from sameas.profiles.columns.column import Kind
from sameas.profiles.columns.inference import extend_columns
from sameas.profiles.identities import identity_name, stable_ids
from sameas.profiles.incremental.local import keys_of
from sameas.profiles.incremental.neighbourhood import Neighbourhood
from sameas.profiles.incremental.rescoring import rescore
from sameas.profiles.matching.comparing.fields import fields_of
from sameas.profiles.matching.model import Model
from sameas.profiles.relations import by_place, display_name
from sameas.profiles.results import Decision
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
    return _change_in_place(near, model, change, sorted(put.union(referrers)))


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


def _change_in_place(near: Neighbourhood, model: Model, change: Change, rewritten: Sequence[str]) -> None:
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
    clusters = _clusters(near, rescored.groups, earlier)
    sure = dict(zip((cluster.id for cluster in clusters), rescored.confidences, strict=True))
    more_profiles = sum(ref not in earlier for ref in rewritten) - len(change.delete)
    more_identities = len(clusters) - len(set(earlier.values()))
    summaries = near.summaries(profiles)
    # Writing a profile anew cuts the relations that lead to it.
    pointing_in = set(near.add(reading.referring_to(graph, collection, rewritten).values())) - set(rewritten)

    def write(tx: Transaction) -> None:
        counted = review.counted(tx.run, collection, set(earlier.values()))
        writing.delete_profiles(tx.run, collection, [*change.delete, *rewritten])
        writing.delete_edges(tx.run, collection, rescored.stale_edges)
        keyed = zip(profiles, keys.values(), strict=True)
        writing.write_in_turn(tx.run, writing.profile_writes(tx.run, collection, keyed, summaries))
        writing.write_relations(tx.run, collection, profiles, summaries)
        writing.write_relations(tx.run, collection, (near.profiles[ref] for ref in pointing_in), set(rewritten))
        writing.write_in_turn(tx.run, writing.edge_writes(collection, rescored.new_edges))
        writing.write_identities(tx.run, collection, clusters, sure)
        writing.delete_identities(tx.run, collection, set(earlier.values()) - {cluster.id for cluster in clusters})
        review.refresh(tx.run, collection, [cluster.id for cluster in clusters], counted)
        decisions.change(tx, collection.name, history, history_after)
        catalog.amend(tx, collection.name, collection.columns, more_profiles, more_identities)

    graph.transaction(write)


def _clusters(
    near: Neighbourhood, groups: Sequence[Sequence[str]], earlier: Mapping[str, str]
) -> list[writing.Cluster]:
    ids = stable_ids(groups, earlier)
    taken: set[str] = set()
    # A new id may already belong to a cluster that its first member has left.
    while clashes := reading.members(near.graph, near.collection, set(ids) - set(earlier.values())):
        taken.update(stored.cluster for stored in clashes.values())
        ids = stable_ids(groups, earlier, taken)
    columns = by_place(near.collection.columns)
    return [
        writing.Cluster(cluster, identity_name(display_name(near.profiles[ref], columns) for ref in group), group)
        for cluster, group in zip(ids, groups, strict=True)
    ]
