"""The SAME_AS edges between the user's nodes. They are all that sameas ever writes there."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from typing import Any

from sameas.graph import Graph, Transaction
from sameas.profiles.nodes.reading import Read
from sameas.profiles.results import Resolution, StoredProfile
from sameas.profiles.store import reading
from sameas.profiles.store.catalog import Collection
from sameas.util.batching import batched
from sameas.util.progress import note, progress, warn

EDGES_AT_ONCE = 20_000


def write(graph: Graph, collection: Collection, resolution: Resolution, read: Read) -> None:
    """One edge from each duplicate to its cluster's survivor, in place of the earlier ones, all at once."""
    edges = [
        (_end(duplicate, read), _end(survivor, read), score)
        for duplicate, survivor, score in _edges(graph, collection, resolution, read)
    ]

    def replace(tx: Transaction) -> int:
        tx.run("nodes/same_as/remove", {"name": collection.name})
        parts = ({"name": collection.name, "edges": part} for part in batched(edges, EDGES_AT_ONCE))
        return sum(tx.run("nodes/same_as/create", part)[0]["edges"] for part in parts)

    with progress("Writing SAME_AS"):
        written = graph.transaction(replace)
    note(f"Wrote {written:,} SAME_AS {'edge' if written == 1 else 'edges'}. `sameas profiles unwrite` removes them.")
    if written < len(edges):
        warn(f"{len(edges) - written:,} were left out, since a node was deleted or changed meanwhile. Run it again.")


def remove(graph: Graph, name: str) -> int:
    removed: int = graph.write("nodes/same_as/remove", {"name": name})[0]["edges"]
    return removed


def count(graph: Graph, name: str) -> int:
    edges: int = graph.read("nodes/same_as/count", {"name": name})[0]["edges"]
    return edges


def _end(ref: str, read: Read) -> tuple[str | None, str | None, Any]:
    node, key = read.nodes[ref], read.loaded.nodes[ref.partition(":")[0]].key
    return (node.element, key, node.properties[key]) if key in node.stored else (node.element, None, None)


def _edges(
    graph: Graph, collection: Collection, resolution: Resolution, read: Read
) -> Iterator[tuple[str, str, float]]:
    def merit(member: StoredProfile) -> tuple[int, int, int]:
        """The node that a merge would have to move least to."""
        return read.degrees[member.ref], len(member.profile.attributes), len(member.name)

    clusters = [members for members in resolution.clusters.values() if len(members) > 1]
    own = {member.ref: member.cluster for members in clusters for member in members}
    matches = defaultdict(list)
    for part in batched(own, reading.PAGE):
        for edge in reading.edges(graph, collection, part):
            if own.get(edge.left) == own.get(edge.right):
                matches[edge.left].append((edge.right, edge.probability))
                matches[edge.right].append((edge.left, edge.probability))
    for members in clusters:
        nodes = [each for each in members if each.ref in read.nodes and read.nodes[each.ref].element]
        if len(nodes) > 1:
            survivor = max(sorted(nodes, key=lambda each: (len(each.ref), each.ref)), key=merit).ref
            scores = _surest_ways(survivor, matches)
            yield from ((each.ref, survivor, scores.get(each.ref, 0.0)) for each in nodes if each.ref != survivor)


def _surest_ways(start: str, matches: Mapping[str, Sequence[tuple[str, float]]]) -> dict[str, float]:
    """For each profile, the weakest match on the way to it whose weakest match is strongest."""
    found: dict[str, float] = {}
    ways = [(-1.0, start)]
    while ways:
        weakest, ref = heappop(ways)
        if ref not in found:
            found[ref] = -weakest
            for other, chance in matches.get(ref, ()):
                heappush(ways, (max(weakest, -chance), other))
    return found
