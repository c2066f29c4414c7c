"""The few stored profiles that one change or one question is about, fetched as they are needed."""

from collections.abc import Iterable, Sequence

from sameas.graph import Graph
from sameas.profiles.relations import possible_targets, summary, targets
from sameas.profiles.results import StoredProfile
from sameas.profiles.store import reading
from sameas.profiles.store.catalog import Collection
from sameas_loaders.profiles import Profile


class Neighbourhood:
    """Shows the collection as it will be once `put` is stored and `deleted` is gone."""

    def __init__(self, graph: Graph, collection: Collection, put: Sequence[Profile] = (), deleted: Sequence[str] = ()):
        self.graph, self.collection = graph, collection
        self.profiles = {profile.ref: profile for profile in put}
        self.clusters: dict[str, str] = {}
        """As they are stored, so also of the deleted."""
        self._deleted = set(deleted)
        self._asked: set[str] = set()
        self._members: dict[str, set[str]] = {}

    def add(self, found: Iterable[StoredProfile]) -> list[str]:
        refs = []
        for stored in found:
            self.clusters[stored.ref] = stored.cluster
            if stored.ref not in self._deleted:
                self.profiles.setdefault(stored.ref, stored.profile)
                refs.append(stored.ref)
        return refs

    def load(self, refs: Iterable[str]) -> None:
        wanted = set(refs) - self.clusters.keys() - self._asked
        self._asked |= wanted
        self.add(reading.profiles(self.graph, self.collection, wanted).values())

    def with_their_clusters(self, refs: Iterable[str]) -> set[str]:
        refs = set(refs)
        self.load(refs)
        clusters = {self.clusters[ref] for ref in refs if ref in self.clusters}
        for ref in self.add(reading.members(self.graph, self.collection, clusters - self._members.keys()).values()):
            self._members.setdefault(self.clusters[ref], set()).add(ref)
        return (refs & self.profiles.keys()).union(*(self._members.get(cluster, ()) for cluster in clusters))

    def summaries(self, profiles: Sequence[Profile]) -> dict[str, str]:
        """Of the targets of these profiles' relations."""
        self.load(
            ref for each in profiles for value in each.relations for ref in possible_targets(each.source, value.text)
        )
        return {ref: summary(self.profiles[ref]) for each in profiles for _, ref in targets(each, self.profiles)}

    def shared_summaries(self, profiles: Sequence[Profile]) -> dict[str, str]:
        """As in a whole run, all profiles of one cluster go by the summary of the first."""
        own = self.summaries(profiles)
        self.with_their_clusters(own)
        firsts = {ref: min(self._members.get(self.clusters.get(ref, "")) or [ref]) for ref in own}
        return {ref: summary(self.profiles[first]) for ref, first in firsts.items()}
