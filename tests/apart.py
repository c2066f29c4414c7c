"""For tests that need a server to themselves. Mark them `apart`: `make test` runs them beside the others."""

from contextlib import contextmanager

import pytest

from sameas.localdb import server
from sameas.localdb.home import current_home


@contextmanager
def own_server(home):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SAMEAS_HOME", str(home))
        patch.delenv("NEO4J_URI", raising=False)
        try:
            yield
        finally:
            server.stop(current_home())
