"""Graph Data Science, through its Python client: the server's plugin, or a session of Aura Graph Analytics.

The client takes two seconds to import, so that waits until an algorithm is to run.
"""

import os
import re
import uuid
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from sameas.errors import SameasError, Unavailable
from sameas.graph.client import Graph, Parameters, unlogged
from sameas.graph.connection import new_driver
from sameas.graph.failures import NO_GDS, explained
from sameas.graph.queries import Identifier, query_text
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


class Algorithms:
    """It connects when the first algorithm runs."""

    def __init__(self, graph: Graph, stack: ExitStack) -> None:
        self._graph, self._stack = graph, stack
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

    @contextmanager
    def _projected(self, arcs: Arcs, undirected: bool = False) -> Iterator[Any]:
        name, types = _new_name(), ["ARC"] if undirected else []
        with explained(self._graph.address):
            if self._client is None:
                self._client = self._stack.enter_context((_session if _uses_sessions() else _plugin)(self._graph))
            try:
                if _uses_sessions():
                    yield self._client.graph.construct(name, *_frames(arcs), undirected_relationship_types=types)
                else:  # Without Arrow, `construct` makes a dict of each row, and takes ten times as long.
                    lists = {key: unlogged(list(values)) for key, values in vars(arcs).items()}
                    text = query_text("graph/project_arcs")
                    yield self._client.graph.project.cypher(text, projection=name, undirected=types, **lists).graph
            finally:
                self._client.graph.drop(name, fail_if_missing=False)


def has_gds(graph: Graph) -> bool:
    return _uses_sessions() or _has_plugin(graph)


@contextmanager
def algorithms(graph: Graph) -> Iterator[Algorithms | None]:
    """None where there is no GDS."""
    with ExitStack() as stack:
        yield Algorithms(graph, stack) if has_gds(graph) else None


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


@contextmanager
def projection(graph: Graph, query: str, parameters: Parameters = None, /, **identifiers: Identifier) -> Iterator[str]:
    """Run a query that projects a graph named `$projection`, give that name, and always drop the projection.

    This needs the plugin. A projection lives on one member of a cluster, so query it with `graph.run`, which
    always goes to the writer.
    """
    name = _new_name()
    try:
        graph.run(query, {**(parameters or {}), "projection": name}, **identifiers)
        yield name
    finally:
        with suppress(Unavailable):  # A server that has stopped has no projections.
            graph.run("graph/drop_projection", {"projection": name})


def gds_version(graph: Graph) -> str:
    """The plugin's."""
    if not _has_plugin(graph):
        raise SameasError(NO_GDS)
    version: str = graph.read("graph/gds_version")[0]["version"]
    return version


def gds_in_words(graph: Graph) -> str:
    if _uses_sessions():
        return "sessions of Aura Graph Analytics"
    return f"GDS {gds_version(graph)}" if _has_plugin(graph) else "no GDS"
