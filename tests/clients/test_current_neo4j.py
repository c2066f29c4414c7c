"""Our own tests, against current releases of Neo4j from Maven Central. It needs Maven."""

import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from neo4j.exceptions import Neo4jError

from apart import own_server
from sameas.graph import connect
from sameas.localdb import jars, server
from sameas.util.resources import CYPHER

ROOT = Path(__file__).parents[2]
RENEW = runpy.run_path(str(ROOT / "plugins/renew.py"))
# Maven Central has no GDS for the newest Neo4j, which therefore also shows what works without it.
RELEASES = {
    "with GDS": ("2026.01.4", "2.26.0"),
    "without GDS": ("2026.10.2", None),
}
# Nor has it these two: GDS's write services, and the Parquet reader of the newest importer. Neither is used.
GDS_ARTIFACTS = [name for name in RENEW["GDS_ARTIFACTS"] if name != "open-write-services"]
PARQUET = ("blue.strategic.parquet", "parquet-floor", "1.59")
ANYWHERE = [
    "tests/nodes/test_resolving.py",
    "tests/nodes/test_knowledge_base.py",
    "tests/kb/test_lookup.py",
    "tests/lists",
]
NEEDING_GDS = ["tests/nodes/test_neighbours.py", "tests/text/test_methods.py", "tests/papers/test_cliques.py"]


@pytest.fixture(scope="module", params=RELEASES.values(), ids=RELEASES)
def release(request, tmp_path_factory):
    neo4j, gds = request.param
    roots = [("org.neo4j", "neo4j", neo4j), PARQUET, *(("org.neo4j.gds", name, gds) for name in GDS_ARTIFACTS if gds)]
    pinned = [jars.Jar(**jar) for jar in RENEW["runtime_closure"](roots)]
    home = tmp_path_factory.mktemp("current") / "home"
    with pytest.MonkeyPatch.context() as patch, own_server(home):
        patch.setattr(jars, "pinned_jars", lambda: pinned)
        patch.setattr(server, "ENTRY_POINT", "org.neo4j.server.Neo4jCommunity")
        connect()
        yield neo4j, gds, home


def test_the_status_names_the_release(release):
    neo4j, gds, _ = release
    status = subprocess.run(
        [sys.executable, "-m", "sameas", "db", "status"], capture_output=True, text=True, check=True
    )
    assert status.stdout.startswith(f"Neo4j {neo4j} with {f'GDS {gds}' if gds else 'no GDS'} is running")


def test_every_query_is_accepted(release):
    refused = {}
    with connect().driver.session(database="neo4j") as session:
        for path in sorted(CYPHER.rglob("*.cypher")):
            text = re.sub(r"\{\{(\w+)\}\}", r"`\1`", path.read_text(encoding="utf-8"))
            if release[1] or not re.search(r"gds\.[\w.]+\(", text):
                try:
                    session.run(f"EXPLAIN {text}").consume()
                except Neo4jError as error:
                    refused[str(path.relative_to(CYPHER))] = error.message
    assert refused == {}


def test_the_jobs_work(release):
    _, gds, home = release
    command = [sys.executable, "-m", "pytest", "-q", "-m", "not apart", *ANYWHERE, *(NEEDING_GDS if gds else ())]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | {"SAMEAS_TEST_HOME": str(home)}, capture_output=True, text=True
    )
    print(done.stdout[-3000:])
    assert done.returncode == 0
