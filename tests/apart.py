"""For tests that need a server to themselves. Mark them `apart`: `make test` runs them beside the others."""

from contextlib import contextmanager

import pytest

from sameas.localdb import server
from sameas.localdb.home import current_home


@contextmanager
def own_server(home):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SAMEAS_HOME", str(home))
        # It lives too briefly for the optimising compiler. Without that, Java would keep too little room for code.
        patch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m")
        patch.delenv("NEO4J_URI", raising=False)
        try:
            yield
        finally:
            server.stop(current_home())
