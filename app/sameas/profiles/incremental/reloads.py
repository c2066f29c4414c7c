"""A large file that is loaded again with few of its records changed: only those are scored and written."""

from dataclasses import replace

from sameas import reviewer
from sameas.graph import Graph
from sameas.profiles.columns.column import Kind
from sameas.profiles.incremental.changes import Change, change_in_place
from sameas.profiles.incremental.neighbourhood import Neighbourhood
from sameas.profiles.output.stored import resolution_of
from sameas.profiles.relations import by_place, display_name
from sameas.profiles.results import Resolution, StoredProfile
from sameas.profiles.runs import Contents
from sameas.profiles.settings import Settings
from sameas.profiles.store import catalog
from sameas.profiles.store.catalog import Collection
from sameas.util.progress import note, progress

# A smaller collection is resolved whole in a moment.
FEWEST_PROFILES = 10_000
# A larger share is quicker to resolve whole, and so many changes are one transaction.
LARGEST_SHARE, MOST_CHANGED = 0.02, 10_000
# Once this share has changed since the last whole run, its weights and counts are too old.
STALE_SHARE = 0.05


def small_change(graph: Graph, stored: Collection, old: Contents, new: Contents, settings: Settings) -> Change | None:
    """From `old` to `new`, unless that takes a whole run."""
    if (
        stored.profiles < FEWEST_PROFILES
        or replace(settings, origins={}) != replace(stored.settings, origins={})
        or (list(new.decisions), list(new.waiting)) != (list(old.decisions), list(old.waiting))
        or settings.nodes
        or any(column.kind in (Kind.RELATION, Kind.NEIGHBOUR) for column in stored.columns)
        or reviewer.current()
    ):
        return None
    gone = {profile.ref: profile for profile in old.profiles}
    put = [each for each in new.profiles if (before := gone.pop(each.ref, None)) is not each and before != each]
    size, columns = len(put) + len(gone), by_place(stored.columns)
    if (
        size > min(LARGEST_SHARE * stored.profiles, MOST_CHANGED)
        or stored.changed + size > STALE_SHARE * stored.fitted_on
        or any(each.relations for each in put)
        or any((each.source, value.attribute) not in columns for each in put for value in each.attributes)
        or catalog.models_of(graph, stored)[0].is_of_first_release
    ):
        return None
    return Change(put, sorted(gone))


def reload(
    graph: Graph, stored: Collection, old: Contents, new: Contents, settings: Settings, change: Change
) -> Resolution:
    """The caller holds the collection's lock."""
    note(
        f"{len(change.put):,} new or changed and {len(change.delete):,} removed: only these are scored, with the "
        "weights of the last whole run. `sameas profiles resolve` with no files resolves it whole."
    )
    [model], columns = catalog.models_of(graph, stored), by_place(stored.columns)
    near = Neighbourhood(graph, replace(stored, settings=settings), change.put, change.delete)
    with progress("Scoring the changes"):
        moved, compared = change_in_place(near, model, change, sorted(each.ref for each in change.put))
    clusters = {**old.clusters, **moved}
    profiles = [StoredProfile(each, display_name(each, columns), clusters[each.ref]) for each in new.profiles]
    return replace(
        resolution_of(graph, stored, profiles),
        compared_pairs=compared,
        threshold=model.threshold,
        rules=tuple(rule.text for rule in model.rules),
        inferred_unique=model.unique,
    )
