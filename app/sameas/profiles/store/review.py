"""The pairs that are most worth a person's look: doubtful matches, and the weak joints of clusters."""

from sameas.graph import Graph
from sameas.graph.gds import projection
from sameas.profiles.store.catalog import Collection


def doubtful_pairs(graph: Graph, collection: Collection, limit: int) -> list[tuple[str, str]]:
    """Weak joints come first, since a wrong one merges two whole groups."""
    given = {"prefix": collection.prefix, "limit": limit}
    rows = []
    if graph.read("profiles/has_chains", given)[0]["found"]:
        with projection(graph, "profiles/project_matches", given) as name:
            rows = graph.run("profiles/weak_joints", {"projection": name, "limit": limit})
    rows += graph.read("profiles/doubtful", given)
    cut = len(collection.prefix)
    return list(dict.fromkeys((row["left"][cut:], row["right"][cut:]) for row in rows))[:limit]
