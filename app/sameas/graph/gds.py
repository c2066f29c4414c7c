"""Graph Data Science: the server's plugin, or a session of Aura Graph Analytics."""

import re
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from sameas.errors import SameasError
from sameas.graph import aura
from sameas.graph.client import Graph
from sameas.graph.connection import new_driver
from sameas.graph.failures import NO_GDS

Columns = Mapping[str, list[Any]]
Stream = Callable[[str, str, Mapping[str, Sequence[Any]], list[str], Mapping[str, Any]], Columns]
"""Is given an algorithm, a name for the projection, the arcs, the types that have no direction, and the settings."""


@dataclass(frozen=True)
class Arcs:
    """A graph of plain numbers. It names no stored node, so it can be sent to wherever GDS runs."""

    sources: Sequence[int]
    targets: Sequence[int]
    weights: Sequence[float]

    @staticmethod
    def of(edges: Iterable[tuple[int, int]]) -> "Arcs":
        """All of one weight."""
        sources, targets = zip(*edges, strict=True)
        return Arcs(sources, targets, [1.0] * len(sources))


class Algorithms:
    """It connects when the first algorithm runs. Algorithms and settings have the names that GDS's client has."""

    def __init__(self, graph: Graph, stack: ExitStack) -> None:
        self.graph, self._stack = graph, stack
        self._stream: Stream | None = None

    def cosines(self, arcs: Arcs, nearest: int) -> Columns:
        """Node similarity: `node1`, `node2` and `similarity`, for sources that have a target in common."""
        return self._run(
            "node_similarity",
            arcs,
            top_k=nearest,
            similarity_metric="COSINE",
            relationship_weight_property="weight",
            use_components=True,  # Or every source is compared with every other.
        )

    def bridges(self, arcs: Arcs) -> list[tuple[int, int]]:
        """The edges without which their two ends would not be connected."""
        found = self._run("bridges", arcs, undirected=True)
        return list(zip(found["from"], found["to"], strict=True))

    def components(self, arcs: Arcs) -> dict[int, int]:
        """By node, a number for its connected component."""
        return _by_node(self._run("wcc", arcs), "componentId")

    def page_ranks(self, arcs: Arcs, rounds: int, sources: Sequence[int] = ()) -> dict[int, float]:
        """Undirected, and personalised to any `sources`. With fixed rounds, no component's ranks depend on another."""
        found = self._run(
            "page_rank",
            arcs,
            undirected=True,
            max_iterations=rounds,
            tolerance=0.0,
            source_nodes=list(sources) or None,
            relationship_weight_property="weight",
        )
        return _by_node(found, "score")

    def hits(self, arcs: Arcs, rounds: int) -> dict[int, tuple[float, float]]:
        """By node, its scores as an authority and as a hub."""
        found = self._run("hits", arcs, hits_iterations=rounds)
        return {node: (own["auth"], own["hub"]) for node, own in _by_node(found, "values").items()}

    def _run(self, algorithm: str, arcs: Arcs, undirected: bool = False, **settings: Any) -> Columns:
        if self._stream is None:
            opened = aura.session(_new_name()) if aura.uses_sessions() else _plugin(self.graph)
            self._stream = self._stack.enter_context(opened)
        given = {name: value for name, value in settings.items() if value is not None} | {"log_progress": False}
        return self._stream(algorithm, _new_name(), vars(arcs), ["ARC"] if undirected else [], given)


_in_use: ContextVar[Algorithms | None] = ContextVar("algorithms", default=None)


def _by_node(found: Columns, column: str) -> dict[int, Any]:
    return dict(zip(found["nodeId"], found[column], strict=True))


def has_gds(graph: Graph) -> bool:
    return aura.uses_sessions() or _has_plugin(graph)


@contextmanager
def algorithms(graph: Graph) -> Iterator[Algorithms | None]:
    """None where there is no GDS. Within another such block it is that block's, since a session is slow to start."""
    if (outer := _in_use.get()) and outer.graph == graph:
        yield outer
        return
    with ExitStack() as stack:
        found = Algorithms(graph, stack) if has_gds(graph) else None
        stack.callback(_in_use.reset, _in_use.set(found))
        yield found


@contextmanager
def needed_algorithms(graph: Graph) -> Iterator[Algorithms]:
    with algorithms(graph) as found:
        if found is None:
            raise SameasError(NO_GDS)
        yield found


def _has_plugin(graph: Graph) -> bool:
    return bool(graph.read("graph/gds_procedures")[0]["found"])


@contextmanager
def _plugin(graph: Graph) -> Iterator[Stream]:
    # A projection lives on one member of a cluster, so all must go to the one that the address names.
    address = replace(graph.address, uri=re.sub("^neo4j", "bolt", graph.address.uri).partition("?")[0])
    with new_driver(address) as driver:
        yield partial(_by_cypher, Graph(driver, address))


def _by_cypher(
    graph: Graph,
    algorithm: str,
    projection: str,
    arcs: Mapping[str, Sequence[Any]],
    undirected: list[str],
    settings: Mapping[str, Any],
) -> Columns:
    lists = {name: list(values) for name, values in arcs.items()}
    camel_case = {re.sub("_(.)", lambda found: found[1].upper(), name): value for name, value in settings.items()}
    try:
        graph.run("graph/gds/project", {"projection": projection, "undirected": undirected, **lists})
        return graph.run(f"graph/gds/{algorithm}", {"projection": projection, "settings": camel_case})[0]
    finally:
        graph.run("graph/gds/drop", {"projection": projection})


def _new_name() -> str:
    return f"sameas_{uuid.uuid4().hex}"


def gds_in_words(graph: Graph) -> str:
    if aura.uses_sessions():
        return "sessions of Aura Graph Analytics"
    return f"GDS {graph.read('graph/gds_version')[0]['version']}" if _has_plugin(graph) else "no GDS"
