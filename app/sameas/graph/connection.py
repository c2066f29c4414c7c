"""One checked connection for each process and address."""

import atexit
import logging
import re
import threading
from typing import TYPE_CHECKING

from sameas.errors import SameasError, Unavailable
from sameas.graph.address import Address, find_address
from sameas.graph.client import Graph
from sameas.graph.failures import explained
from sameas.graph.schema import ensure_schema
from sameas.util.startup import lean_imports

if TYPE_CHECKING:
    import neo4j

OLDEST_NEO4J = (5, 26)
RETRY_SECONDS = 30

_graphs: dict[Address, Graph] = {}
_opening = threading.Lock()


def connect() -> Graph:
    """The graph that the environment selects, with its schema in place."""
    with _opening:
        address = find_address()
        if address not in _graphs:
            _graphs[address] = open_graph(address)
            atexit.register(_graphs[address].driver.close)
        return _graphs[address]


def new_driver(address: Address) -> "neo4j.Driver":
    """Not yet connected. Nothing is checked or written."""
    with lean_imports():
        import neo4j

    logging.getLogger("neo4j").addHandler(logging.NullHandler())  # Its retries are no news to the user.
    with explained(address):
        return neo4j.GraphDatabase.driver(
            address.uri,
            auth=(address.username, address.password) if address.password else None,
            notifications_min_severity="OFF",
            max_transaction_retry_time=RETRY_SECONDS,
            connection_timeout=10,
            telemetry_disabled=True,
        )


def open_graph(address: Address) -> Graph:
    try:
        driver = new_driver(address)
        with explained(address):
            agent = driver.get_server_info().agent
    except ValueError as error:
        raise Unavailable(f"Cannot reach {address.uri} ({error}). Correct NEO4J_URI.") from error
    try:
        check_version(agent)
        graph = Graph(driver, address)
        ensure_schema(graph)
    except BaseException:
        driver.close()
        raise
    return graph


def check_version(agent: str) -> None:
    """`agent` is like Neo4j/5.26.30, Neo4j/2025.10.1 or Neo4j/5.27-aura."""
    version = tuple(int(number) for number in re.findall(r"\d+", agent.partition("/")[2])[:2])
    if version < OLDEST_NEO4J:
        raise SameasError(
            f"This server is {agent}, and sameas needs 5.26 or later. Upgrade it, or unset NEO4J_URI to use the "
            "local server."
        )
