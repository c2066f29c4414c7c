"""The pairs that are most worth a person's look: doubtful matches, and the weak joints of clusters.

They are marked when they are written, and the histogram is kept with the collection, so no page goes through all pairs.
"""

from collections import Counter
from collections.abc import Callable, Iterable

import numpy as np

from sameas.errors import NotFound
from sameas.graph import Graph
from sameas.graph.gds import Arcs, algorithms
from sameas.profiles.matching import doubts
from sameas.profiles.matching.arrays import Ints
from sameas.profiles.store import catalog
from sameas.profiles.store.catalog import Collection, Run
from sameas.util.batching import batched
from sameas.util.progress import note, progress

AT_ONCE = 10_000


def mark(
    run: Run, collection: Collection, ref_of: Callable[[int], str], pairs: doubts.Pairs, marked: Iterable[int] = ()
) -> None:
    """`pairs` must be all those of some clusters, and `marked` has the places of those that were marked so far."""
    places, worths = doubts.doubtful(pairs)
    worth, joints = (
        dict(zip(places.tolist(), worths.tolist(), strict=True)),
        set(doubts.possible_joints(pairs).tolist()),
    )
    prefix = collection.prefix
    rows = (
        (
            prefix + ref_of(pairs.left[place]),
            prefix + ref_of(pairs.right[place]),
            worth.get(place),
            place in joints or None,
        )
        for place in sorted(joints.union(worth, marked))
    )
    for batch in batched(rows, AT_ONCE):
        run("profiles/mark_edges", {"edges": batch, "generation": collection.generation})


def counted(run: Run, collection: Collection, clusters: Iterable[str]) -> Ints:
    """The histogram of these clusters' pairs."""
    return doubts.histogram(_pairs_of(run, collection, clusters)[1])


def refresh(run: Run, collection: Collection, clusters: Iterable[str], before: Ints) -> None:
    """After a change to these clusters. `before` is what was `counted` of those that they came from."""
    refs, pairs, marked, _ = _pairs_of(run, collection, clusters)
    mark(run, collection, refs.__getitem__, pairs, marked)
    run("profiles/amend_histogram", {"name": collection.name, "more": (doubts.histogram(pairs) - before).tolist()})


def _pairs_of(
    run: Run, collection: Collection, clusters: Iterable[str]
) -> tuple[list[str], doubts.Pairs, list[int], list[str]]:
    """Refs, the pairs with an end in one of the clusters, the places of the marked ones, and each ref's cluster."""
    [found] = run("profiles/cluster_pairs", {"ids": [collection.prefix + cluster for cluster in clusters]})
    profiles, edges = sorted(found["profiles"]), sorted(found["edges"])
    places = {profile[0]: place for place, profile in enumerate(profiles)}
    left, right = (np.array([places[edge[end]] for edge in edges], np.int64) for end in (0, 1))
    chances, same, decided, marked = np.array([edge[2:] for edge in edges], np.float64).reshape(-1, 4).T
    own, sizes = [profile[1] for profile in profiles], np.array([profile[2] for profile in profiles], np.int64)
    pairs = doubts.Pairs(left, right, chances, same > 0, decided > 0, np.unique(own, return_inverse=True)[1], sizes)
    return [key[len(collection.prefix) :] for key in places], pairs, np.flatnonzero(marked).tolist(), own


def histogram(graph: Graph, collection: Collection) -> list[int]:
    """A collection that an earlier release stored has none and no marks, and gets both here."""
    if (found := _stored_histogram(graph, collection)) is None:
        with catalog.locked(graph, collection.name):
            found = _stored_histogram(graph, collection) or _survey(graph, collection)
    return found


def _stored_histogram(graph: Graph, collection: Collection) -> list[int] | None:
    rows = graph.read("profiles/histogram", {"name": collection.name, "generation": collection.generation})
    if not rows:
        raise NotFound(f"The collection {collection.name!r} was replaced or removed.")
    found: list[int] | None = rows[0]["histogram"]
    return found


def _survey(graph: Graph, collection: Collection) -> list[int]:
    total = np.zeros(2 * doubts.STEPS, np.int64)
    clusters = graph.read("profiles/cluster_ids", {"prefix": collection.prefix})[0]["clusters"]
    with progress("Finding the doubtful pairs", len(clusters)) as advance:
        for batch in map(set, batched(clusters, AT_ONCE)):
            refs, pairs, marked, own = _pairs_of(graph.read, collection, batch)
            mark(graph.write, collection, refs.__getitem__, pairs, marked)
            total += doubts.histogram(pairs, np.array([cluster in batch for cluster in own], bool)[pairs.left])
            advance(len(batch))
    graph.write("profiles/set_histogram", {"name": collection.name, "histogram": total.tolist()})
    return list(total.tolist())


def doubtful_pairs(graph: Graph, collection: Collection, limit: int) -> tuple[list[tuple[str, str]], int]:
    """The first of them, and about how many there are. Weak joints come first: a wrong one merges two whole groups."""
    histogram(graph, collection)
    [found] = graph.read("profiles/doubtful", {"generation": collection.generation, "limit": limit})
    cut, joints = len(collection.prefix), _weak_joints(graph, collection)
    pairs = list(dict.fromkeys((left[cut:], right[cut:]) for left, right in (*joints, *found["pairs"])))
    return pairs[:limit], max(found["total"], len(pairs))


def _weak_joints(graph: Graph, collection: Collection) -> list[tuple[str, str]]:
    """The undecided matches that alone tie two groups together, the weakest first.

    One is weaker the less likely it is, the sparser its cluster, and the more profiles stand at its two ends.
    """
    strengths: dict[tuple[str, str], float | None] = {}
    for row in graph.read("profiles/chains", {"generation": collection.generation}):
        density = len(row["matches"]) / (row["size"] * (row["size"] - 1) / 2)
        strengths |= {(one, other): None if cfm else chance * density for one, other, chance, cfm in row["matches"]}
    if not strengths:
        return []
    degrees = Counter(ref for pair in strengths for ref in pair)
    refs, numbers = list(degrees), {ref: number for number, ref in enumerate(degrees)}
    with algorithms(graph) as gds:
        if gds is None:
            note("Without GDS, the weak joints of clusters are not put first.")
            return []
        bridges = gds.bridges(Arcs.of((numbers[one], numbers[other]) for one, other in strengths))
    weakness = {}
    for one, other in (sorted(refs[end] for end in bridge) for bridge in bridges):
        if (strength := strengths[one, other]) is not None and min(degrees[one], degrees[other]) > 1:
            weakness[one, other] = (1 - strength) * degrees[one] * degrees[other]
    return sorted(weakness, key=lambda pair: (-weakness[pair], pair))
