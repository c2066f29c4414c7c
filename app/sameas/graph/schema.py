"""The stored graph's version, its migrations, and the constraints and indexes under cypher/schema/."""

import hashlib
import time

from sameas.errors import SameasError
from sameas.graph.client import Graph
from sameas.graph.migrations import MIGRATIONS
from sameas.graph.queries import query_text
from sameas.util.progress import note
from sameas.util.resources import CYPHER

VERSION = 2
ATTEMPTS = 10


def stored_version(graph: Graph) -> int | None:
    rows = graph.read("graph/schema_state")
    return rows[0]["version"] if rows else None


def ensure_schema(graph: Graph) -> None:
    statements = sorted(f"schema/{path.stem}" for path in (CYPHER / "schema").glob("*.cypher"))
    digest = hashlib.sha256("".join(map(query_text, statements)).encode()).hexdigest()
    state = graph.read("graph/schema_state")
    if state == [{"version": VERSION, "digest": digest}]:
        return
    _refuse_newer(state[0]["version"] if state else VERSION)
    _create(graph, "schema/lock")
    with graph.lock("the schema"):
        for version in range(stored_version(graph) or VERSION, VERSION):
            note(f"Migrating the graph from version {version} to {version + 1}.")
            MIGRATIONS[version](graph)
            graph.write("graph/set_schema_state", {"version": version + 1, "digest": None})
    # Outside the lock, because a new constraint waits for open transactions to end.
    for statement in statements:
        _create(graph, statement)
    graph.write("graph/set_schema_state", {"version": VERSION, "digest": digest})


def _create(graph: Graph, statement: str) -> None:
    """IF NOT EXISTS still fails if another process creates the same at the same moment. A second look finds it."""
    from neo4j.exceptions import Neo4jError

    for attempt in range(1, ATTEMPTS + 1):
        try:
            graph.write(statement)
            return
        except Neo4jError as error:
            if ".Schema." not in (error.code or "") or attempt == ATTEMPTS:
                raise
            time.sleep(attempt / 10)


def _refuse_newer(version: int) -> None:
    if version > VERSION:
        raise SameasError(
            f"This graph was written by a newer sameas (schema version {version}; this one knows {VERSION}). "
            "Upgrade sameas. Nothing was changed."
        )
