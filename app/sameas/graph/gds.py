"""Graph Data Science, through its Python client: the server's plugin, or a session of Aura Graph Analytics.

The client takes two seconds to import, so that waits until an algorithm is to run.
"""

import os
import re
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from sameas.errors import SameasError
from sameas.graph.client import Graph, unlogged
from sameas.graph.connection import new_driver
from sameas.graph.failures import NO_GDS, explained
from sameas.graph.queries import query_text
from sameas.util.progress import progress

AURA_SETTINGS = ("AURA_CLIENT_ID", "AURA_CLIENT_SECRET")
# A session costs money, and one whose process is killed ends by itself after this long.
SESSION_IDLE = timedelta(minutes=15)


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
    """It connects when the first algorithm runs."""

    def __init__(self, graph: Graph, stack: ExitStack) -> None:
        self.graph, self._stack = graph, stack
        self._client: Any = None

    def cosines(self, arcs: Arcs, nearest: int) -> Any:
        """Node similarity: a frame of `node1`, `node2` and `similarity`, for sources that have a target in common."""
        with self._projected(arcs) as projected:
            return self._client.node_similarity.stream(
                projected,
                top_k=nearest,
                similarity_metric="COSINE",
                relationship_weight_property="weight",
                use_components=True,  # Or every source is compared with every other.
                log_progress=False,
            )

    def bridges(self, arcs: Arcs) -> list[tuple[int, int]]:
        """The edges without which their two ends would not be connected."""
        with self._projected(arcs, undirected=True) as projected:
            found = self._client.bridges.stream(projected, log_progress=False)
        return list(zip(found["from"].tolist(), found["to"].tolist(), strict=True))

    def components(self, arcs: Arcs) -> dict[int, int]:
        """By node, a number for its connected component."""
        with self._projected(arcs) as projected:
            return _by_node(self._client.wcc.stream(projected, log_progress=False), "componentId")

    def page_ranks(self, arcs: Arcs, rounds: int, sources: Sequence[int] = ()) -> dict[int, float]:
        """Undirected, and personalised to any `sources`. With fixed rounds, no component's ranks depend on another."""
        with self._projected(arcs, undirected=True) as projected:
            found = self._client.page_rank.stream(
                projected,
                max_iterations=rounds,
                tolerance=0.0,
                source_nodes=list(sources) or None,
                relationship_weight_property="weight",
                log_progress=False,
            )
        return _by_node(found, "score")

    def hits(self, arcs: Arcs, rounds: int) -> dict[int, tuple[float, float]]:
        """By node, its scores as an authority and as a hub."""
        with self._projected(arcs) as projected:
            found = self._client.hits.stream(projected, hits_iterations=rounds, log_progress=False)
        return {node: (own["auth"], own["hub"]) for node, own in _by_node(found, "values").items()}

    @contextmanager
    def _projected(self, arcs: Arcs, undirected: bool = False) -> Iterator[Any]:
        name, types = _new_name(), ["ARC"] if undirected else []
        with explained(self.graph.address):
            if self._client is None:
                self._client = self._stack.enter_context((_session if _uses_sessions() else _plugin)(self.graph))
            try:
                if _uses_sessions():
                    yield self._client.graph.construct(name, *_frames(arcs), undirected_relationship_types=types)
                else:  # Without Arrow, `construct` makes a dict of each row, and takes ten times as long.
                    lists = {key: unlogged(list(values)) for key, values in vars(arcs).items()}
                    text = query_text("graph/project_arcs")
                    yield self._client.graph.project.cypher(text, projection=name, undirected=types, **lists).graph
            finally:
                self._client.graph.drop(name, fail_if_missing=False)


_in_use: ContextVar[Algorithms | None] = ContextVar("algorithms", default=None)


def _by_node(frame: Any, column: str) -> dict[int, Any]:
    return dict(zip(frame["nodeId"].tolist(), frame[column].tolist(), strict=True))


def has_gds(graph: Graph) -> bool:
    return _uses_sessions() or _has_plugin(graph)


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


def _uses_sessions() -> bool:
    return all(os.environ.get(name) for name in AURA_SETTINGS)


@contextmanager
def _plugin(graph: Graph) -> Iterator[Any]:
    from graphdatascience import GraphDataScience

    # A projection lives on one member of a cluster, so all must go to the one that the address names.
    address = replace(graph.address, uri=re.sub("^neo4j", "bolt", graph.address.uri).partition("?")[0])
    with new_driver(address) as driver:
        yield GraphDataScience(driver, database=address.database, arrow=False, show_progress=False)


@contextmanager
def _session(_: Graph) -> Iterator[Any]:
    """One that is attached to no database, so it is given no password and sees nothing but numbers."""
    from graphdatascience.session import AuraAPICredentials, CloudLocation, GdsSessions

    provider, _slash, region = os.environ.get("AURA_SESSION_LOCATION", "").partition("/")
    if not region:
        raise SameasError("Set AURA_SESSION_LOCATION to where Aura is to run the session, such as gcp/europe-west1.")
    client_id, secret = (os.environ[name] for name in AURA_SETTINGS)
    try:
        with progress("Starting a session of Aura Graph Analytics"):
            sessions = GdsSessions(AuraAPICredentials(client_id, secret, os.environ.get("AURA_PROJECT_ID") or None))
            session = sessions.get_or_create(
                _new_name(),
                os.environ.get("AURA_SESSION_MEMORY") or "2GB",
                ttl=SESSION_IDLE,
                cloud_location=CloudLocation(provider, region),
                show_progress=False,
            )
    except Exception as error:  # The client has no common class for its errors.
        raise SameasError(
            f"Aura gave no session ({error}). Check the AURA_... settings, or unset AURA_CLIENT_ID to do without."
        ) from error
    try:
        yield session
    finally:
        session.delete()


def _frames(arcs: Arcs) -> tuple[Any, Any]:
    from pandas import DataFrame

    ends = {"sourceNodeId": arcs.sources, "targetNodeId": arcs.targets}
    return (
        DataFrame({"nodeId": sorted({*arcs.sources, *arcs.targets})}),
        DataFrame(ends | {"relationshipType": "ARC", "weight": arcs.weights}),
    )


def _new_name() -> str:
    return f"sameas_{uuid.uuid4().hex}"


def gds_in_words(graph: Graph) -> str:
    if _uses_sessions():
        return "sessions of Aura Graph Analytics"
    return f"GDS {graph.read('graph/gds_version')[0]['version']}" if _has_plugin(graph) else "no GDS"
