"""The scoreboard's own Neo4j, which keeps the sets' knowledge bases between runs."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from sameas.localdb import server
from sameas.localdb.home import current_home
from scoreboard import cache


@contextmanager
def own_server() -> Iterator[None]:
    """Where SAMEAS_HOME is set, that server is used and left running."""
    is_ours = "SAMEAS_HOME" not in os.environ
    os.environ.setdefault("SAMEAS_HOME", str(cache.folder() / "home"))
    try:
        yield
    finally:
        if is_ours:
            server.stop(current_home())
