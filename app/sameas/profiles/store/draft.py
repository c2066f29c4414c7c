"""A new generation of a collection, written in the background while the run goes on."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from sameas.graph import Graph
from sameas.profiles.columns.column import Column
from sameas.profiles.matching import doubts
from sameas.profiles.matching.arrays import Ints, in_one, slices
from sameas.profiles.matching.blocking import blocking_keys
from sameas.profiles.matching.comparing.descriptions import Descriptions
from sameas.profiles.matching.comparing.fields import fields_of
from sameas.profiles.matching.model import Model
from sameas.profiles.matching.verdicts import Verdicts
from sameas.profiles.relations import summary
from sameas.profiles.results import StoredProfile
from sameas.profiles.store import review, writing
from sameas.profiles.store.catalog import Collection
from sameas.util.batching import batched, in_background
from sameas.util.progress import progress
from sameas_loaders.profiles import Profile

WRITERS = 2
_POLL_SECONDS = 0.2
_Write = Callable[[], int]
"""It says how many profiles and pairs it wrote."""


class Draft:
    """Give it each sort's profiles, and then in the same order each sort's results."""

    def __init__(self, graph: Graph, collection: Collection, profiles: Sequence[Profile]) -> None:
        self.collection, self.histogram = collection, np.zeros(2 * doubts.STEPS, np.int64)
        self._graph, self._profiles = graph, profiles
        related = any(profile.relations for profile in profiles)
        self._summaries = {profile.ref: summary(profile) for profile in profiles} if related else {}
        self._values: dict[str, int] = {}
        self._nodes: list[Ints] = []
        self._thread, self._stopped = ThreadPoolExecutor(1), threading.Event()
        self._steps: list[Future[None]] = []
        self._due = self._written = 0

    def add_profiles(self, profiles: Sequence[Profile], columns: Sequence[Column], descriptions: Descriptions) -> None:
        collection, nodes = replace(self.collection, columns=tuple(columns)), np.zeros(len(profiles), np.int64)

        def create(part: slice, prepared: writing.NewProfiles) -> int:
            nodes[part] = writing.create_profiles(self._graph.write, collection, prepared, self._values)
            return len(nodes[part])

        def writes() -> Iterator[_Write]:
            # The keys are made again, since keeping them from blocking takes more memory than the profiles.
            keyed = zip(profiles, blocking_keys(descriptions, fields_of(columns)), strict=True)
            size = writing.PROFILES_AT_ONCE
            for part, batch in zip(slices(len(profiles), size), batched(keyed, size), strict=True):
                yield partial(create, part, writing.prepared(collection, batch, self._summaries))

        self._nodes.append(nodes)
        self._due += len(profiles)
        self._later(lambda: self._write(writes()))

    def add_results(
        self, profiles: Sequence[StoredProfile], model: Model, verdicts: Verdicts, confidence: Mapping[str, float]
    ) -> None:
        nodes, pairs = self._nodes.pop(0), verdicts.stored_pairs()
        stored, inside = np.flatnonzero(verdicts.stored), in_one(pairs.clusters, pairs.left, pairs.right)

        def create(members: Ints, places: Ints) -> int:
            own = zip(map(profiles.__getitem__, members.tolist()), nodes[members].tolist(), strict=True)
            writing.write_identities(self._graph.write, self.collection, own, confidence)
            writing.create_edges(self._graph.write, verdicts.edge_rows(nodes, places, model))
            return len(members) + len(places)

        def step() -> None:
            self._values.clear()
            # No two of these touch the same node, so they never wait for each other.
            own = _by_cluster(pairs.clusters, pairs.clusters[pairs.left[inside]], stored[inside])
            self._write((partial(create, *each) for each in own), WRITERS)
            across = stored[~inside]
            self._write(
                partial(create, across[:0], across[part]) for part in slices(len(across), writing.EDGES_AT_ONCE)
            )
            review.mark(self._graph.write, self.collection, lambda place: profiles[place].ref, pairs)

        self.histogram += doubts.histogram(pairs)
        self._due += len(profiles) + len(stored)
        self._later(step)

    def finish(self) -> None:
        """Wait until all is written. This is where a write that failed is raised."""
        self._later(
            lambda: writing.write_relations(self._graph.write, self.collection, self._profiles, self._summaries)
        )
        with progress("Storing", self._due) as advance:
            shown = 0
            while wait(self._steps, _POLL_SECONDS).not_done:
                advance((written := self._written) - shown)
                shown = written
        for step in self._steps:
            step.result()

    def close(self) -> None:
        self._stopped.set()
        self._thread.shutdown(cancel_futures=True)

    def _later(self, step: Callable[[], None]) -> None:
        def after(before: Sequence[Future[None]]) -> None:
            if not any(each.exception() for each in before):
                step()

        self._steps.append(self._thread.submit(after, self._steps[:]))

    def _write(self, writes: Iterable[_Write], at_once: int = 1) -> None:
        """Neo4j writes one batch while the next is prepared."""
        with closing(in_background(lambda write: write(), writes, at_once, at_once)) as done:
            for written in done:
                self._written += written
                if self._stopped.is_set():
                    raise CancelledError


def _by_cluster(clusters: Ints, of_pairs: Ints, pairs: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Batches of whole clusters: their members, and the pairs within them."""
    load = np.cumsum(np.bincount(clusters) + np.bincount(of_pairs, minlength=clusters.max(initial=-1) + 1))
    ends = [0, *np.flatnonzero(np.diff(load // writing.EDGES_AT_ONCE)) + 1, len(load)]
    members, order = np.argsort(clusters, kind="stable"), np.argsort(of_pairs, kind="stable")
    cuts = (pairwise(np.searchsorted(own, ends)) for own in (clusters[members], of_pairs[order]))
    for own_members, own_pairs in zip(*cuts, strict=True):
        yield members[slice(*own_members)], pairs[order[slice(*own_pairs)]]
