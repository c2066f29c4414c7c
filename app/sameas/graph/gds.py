"""Projections for the Graph Data Science library."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from sameas.errors import Unavailable
from sameas.graph.client import Graph, Parameters
from sameas.graph.queries import Identifier


@contextmanager
def projection(graph: Graph, query: str, parameters: Parameters = None, /, **identifiers: Identifier) -> Iterator[str]:
    """Run a query that projects a graph named `$projection`, give that name, and always drop the projection.

    A projection lives on one member of a cluster, so query it with `graph.run`, which always goes to the writer.
    """
    name = f"sameas_{uuid.uuid4().hex}"
    try:
        graph.run(query, {**(parameters or {}), "projection": name}, **identifiers)
        yield name
    finally:
        with suppress(Unavailable):  # A server that has stopped has no projections.
            graph.run("graph/drop_projection", {"projection": name})


def gds_version(graph: Graph) -> str:
    version: str = graph.read("graph/gds_version")[0]["version"]
    return version
