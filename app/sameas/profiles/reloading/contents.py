"""A collection's contents with some of its sources replaced."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from sameas.graph import Graph
from sameas.profiles.loading import Loaded, by_source
from sameas.profiles.relations import Columns, by_place
from sameas.profiles.reloading.following import follow
from sameas.profiles.reloading.waiting import Returns, between, is_of, taken_up, trace_of
from sameas.profiles.results import Decision
from sameas.profiles.runs import Contents
from sameas.profiles.store import reading
from sameas.profiles.store.catalog import Collection
from sameas.profiles.store.decisions import Trace, Waiting, history
from sameas.util.progress import note, warn
from sameas_loaders.messages import some
from sameas_loaders.profiles import Profile


def with_sources(old: Contents, loaded: Loaded, dropped: Iterable[str] = ()) -> Contents:
    """`old` with the loaded sources in place of its own of those names, and without the `dropped` ones."""
    columns, replaced = by_place(old.columns), {*loaded.sources, *dropped}
    before, after = by_source(old.profiles), by_source(loaded.profiles)
    kept = [profile for profile in old.profiles if profile.source not in replaced]
    moves = {profile.ref: profile.ref for profile in kept}
    for source in before.keys() & set(loaded.sources):
        if source in loaded.nodes and source not in loaded.numbered:  # A node is its key, whatever else has changed.
            own = {ref: ref for ref in _by_ref(before[source]).keys() & _by_ref(after[source]).keys()}
        else:
            own = follow(before[source], after[source], columns, has_ids=source not in loaded.numbered)
        moves |= own
        if gone := len(before[source]) - len(own):
            say = warn if gone > len(own) else note
            origin = loaded.origins.get(source, "the graph" if source in loaded.nodes else "what was given")
            say(f"{source}: removing {gone:,} of its {len(before[source]):,} stored records, not found in {origin}.")
    profiles = [*loaded.profiles, *kept]
    clusters = {moves[ref]: cluster for ref, cluster in old.clusters.items() if ref in moves}
    if not old.decisions and not old.waiting:
        return Contents(profiles, clusters, [])
    staying = set(moves.values()) if old.waiting else None
    arrivals = [each for each in loaded.profiles if staying is not None and each.ref not in staying]
    change = _Change(_by_ref(old.profiles), _by_ref(profiles), moves, columns, Returns(arrivals, loaded.numbered))
    return Contents(profiles, clusters, *_decisions_after(old, change))


def displaces_decided(graph: Graph, collection: Collection, profiles: Sequence[Profile]) -> bool:
    """Whether one of these has the id of a record that a person has decided about, but is not that record."""
    new, columns = _by_ref(profiles), by_place(collection.columns)
    decided = {ref for each in history(graph, collection.name) for ref in (each.left, each.right)}
    stored = reading.profiles(graph, collection, decided & new.keys())
    return any(not follow([old.profile], [new[ref]], columns, has_ids=True) for ref, old in stored.items())


def with_profiles(old: Contents, profiles: Sequence[Profile]) -> Contents:
    """`old` with these in place of those with their ids, as if their sources' files had been edited so."""
    sources = list(by_source(profiles))
    edited = _by_ref([*(each for each in old.profiles if each.source in sources), *profiles])
    return with_sources(old, Loaded(list(edited.values()), sources, set(), {}))


@dataclass(frozen=True)
class _Change:
    before: Mapping[str, Profile]
    after: Mapping[str, Profile]
    moves: Mapping[str, str]
    columns: Columns
    returns: Returns

    def trace(self, ref: str) -> Trace:
        """Of a record that was there before: as it is now, or else as it was last seen."""
        if ref in self.moves:
            return trace_of(self.after[self.moves[ref]], self.columns)
        return trace_of(self.before[ref], self.columns) if ref in self.before else Trace(ref, "", ())

    def find(self, trace: Trace) -> tuple[Trace, bool]:
        """The record's newest trace, and whether it is there now."""
        if trace.ref in self.moves and is_of(trace, self.before.get(trace.ref)):
            return self.trace(trace.ref), True
        ref = self.returns.find(trace)
        return (trace_of(self.after[ref], self.columns), True) if ref else (trace, False)


def _decisions_after(old: Contents, change: _Change) -> tuple[list[Decision], list[Waiting]]:
    active, set_aside, moves = [], [], change.moves
    for decision in old.decisions:
        if decision.left in moves and decision.right in moves:
            active.append(between(decision, moves[decision.left], moves[decision.right]))
        else:
            set_aside.append(Waiting(decision, (change.trace(decision.left), change.trace(decision.right))))
    waiting, found = [], {}
    for each in old.waiting:
        (one, has_one), (other, has_other) = map(change.find, each.traces)
        waiting.append(Waiting(each.decision, (one, other)))
        if has_one and has_other and one.ref != other.ref:
            found[waiting[-1]] = between(each.decision, one.ref, other.ref)
    returned = taken_up(found, active)
    if set_aside:
        warn(
            f"Setting aside {_listed([each.decision for each in set_aside])}: a record is gone, or has changed too "
            "much to be known again. Such a decision holds again when both its records are back."
        )
    if returned:
        note(f"Taking up {_listed(list(returned.values()))} again: the records are back.")
    decisions = sorted([*active, *returned.values()], key=lambda decision: decision.number)
    return decisions, [*(each for each in waiting if each not in returned), *set_aside]


def _listed(decisions: Sequence[Decision]) -> str:
    listed = some(f"{each.number} ({each.left} and {each.right})" for each in decisions)
    return f"decision {listed}" if len(decisions) == 1 else f"decisions {listed}"


def _by_ref(profiles: Sequence[Profile]) -> dict[str, Profile]:
    return {profile.ref: profile for profile in profiles}
