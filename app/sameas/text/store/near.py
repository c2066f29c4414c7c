"""Weighted NEAR edges and the neighbourhoods that they span (algorithms 1 and 2 of the neighbourhood method)."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass

from sameas.graph import Graph
from sameas.kb import catalog
from sameas.kb.model import Kb
from sameas.text.model import Neighbourhood
from sameas.text.store.reach import LINK_EXPONENT, weighted_types
from sameas.util.batching import batched
from sameas.util.progress import note, progress


@dataclass(frozen=True)
class Weighting:
    """An edge's weight is its predicate's, times links ** link_exponent, times group size ** group_exponent."""

    link_exponent: float = LINK_EXPONENT
    group_exponent: float = 0.2
    cap: int = 5


WEIGHTING = Weighting()


def ensure_near_edges(graph: Graph, kb: Kb, weighting: Weighting = WEIGHTING) -> None:
    """Write them on first use, since they double a knowledge base's edges and only this method needs them."""
    state = {"kb": kb.name, "near": f"{kb.number} {list(asdict(weighting).values())}"}
    if graph.read("text/near/is_ready", state):
        return
    with graph.lock(catalog.lock_name(kb.name)):
        if graph.read("text/near/is_ready", state):
            return
        note(f"Weighing the edges of {kb.name}. This is done once for each load.")
        with progress("Weighing edges"):
            graph.write("text/near/set_ready", state | {"near": None})
            graph.run("text/near/clear", **kb.labels)
            _write(graph, kb, weighting)
            graph.write("text/near/set_ready", state)


def _write(graph: Graph, kb: Kb, weighting: Weighting) -> None:
    weights = {predicate.edge_type: predicate.weight for predicate in kb.predicates if predicate.weight}
    if not weights:
        return
    graph.run("text/near/count_links", Stated=kb.edge_types(), **kb.labels)
    graph.run("text/near/write", {"weights": weights, **asdict(weighting)}, Step=weighted_types(kb), **kb.labels)


def neighbourhoods(graph: Graph, nodes: Iterable[int], depth: int, distance: float) -> dict[int, Neighbourhood]:
    parameters = ({"nodes": batch, "depth": depth, "distance": distance} for batch in batched(sorted(nodes), 2_000))
    rows = (row for batch in parameters for row in graph.read("text/near/expand", batch))
    return {row["node"]: dict(row["neighbours"]) for row in rows}
