"""The pairs that are most worth a person's look: doubtful matches, and the weak joints of clusters."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from sameas.graph import Graph
from sameas.graph.gds import Arcs, algorithms
from sameas.profiles.store.catalog import Collection
from sameas.util.progress import note


def doubtful_pairs(graph: Graph, collection: Collection, limit: int) -> tuple[list[tuple[str, str]], int]:
    """The first of them, and about how many there are. Weak joints come first: a wrong one merges two whole groups."""
    with ThreadPoolExecutor(1) as beside:  # Each goes through all matches, on one core.
        doubtful = beside.submit(graph.read, "profiles/doubtful", {"prefix": collection.prefix, "limit": limit})
        joints = _weak_joints(graph, collection)
    [found] = doubtful.result()
    cut = len(collection.prefix)
    pairs = list(dict.fromkeys((left[cut:], right[cut:]) for left, right in (*joints, *found["pairs"])))
    return pairs[:limit], max(found["total"], len(pairs))


def _weak_joints(graph: Graph, collection: Collection) -> list[tuple[str, str]]:
    """The undecided matches that alone tie two groups together, the weakest first.

    One is weaker the less likely it is, the sparser its cluster, and the more profiles stand at its two ends.
    """
    strengths: dict[tuple[str, str], float | None] = {}
    for row in graph.read("profiles/chains", {"prefix": collection.prefix}):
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
        sources, targets = ([numbers[pair[end]] for pair in strengths] for end in (0, 1))
        bridges = gds.bridges(Arcs(sources, targets, [1.0] * len(strengths)))
    weakness = {}
    for one, other in (sorted(refs[end] for end in bridge) for bridge in bridges):
        if (strength := strengths[one, other]) is not None and min(degrees[one], degrees[other]) > 1:
            weakness[one, other] = (1 - strength) * degrees[one] * degrees[other]
    return sorted(weakness, key=lambda pair: (-weakness[pair], pair))
