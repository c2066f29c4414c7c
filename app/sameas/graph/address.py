"""Which Neo4j to use: the one that NEO4J_URI names, or else the local server."""

import os
from dataclasses import dataclass, field

from sameas.localdb import server
from sameas.localdb.home import current_home


@dataclass(frozen=True)
class Address:
    uri: str
    username: str
    password: str = field(repr=False)
    database: str | None
    local: bool
    process: int | None = None
    """A local server that has been started anew may hold a restored graph, so nothing known of the last one counts."""


def configured_address() -> Address | None:
    uri = os.environ.get("NEO4J_URI", "").strip()
    if not uri:
        return None
    username = os.environ.get("NEO4J_USERNAME") or "neo4j"
    return Address(uri, username, os.environ.get("NEO4J_PASSWORD", ""), os.environ.get("NEO4J_DATABASE") or None, False)


def find_address() -> Address:
    """The server's address. The local server is started if it is not running."""
    if configured := configured_address():
        return configured
    home = current_home()
    local = server.start(home)
    return Address(local.uri, server.USERNAME, server.password(home), "neo4j", True, local.pid)
