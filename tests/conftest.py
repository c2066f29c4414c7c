"""All tests share one real Neo4j with GDS, in a folder of their own.

SAMEAS_TEST_HOME names a home whose server is left running between runs. SAMEAS_TEST_DOCKER=1 uses a container.
"""

import io
import os
import sys
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import sameas
from sameas.cli.main import run
from sameas.graph import connect
from sameas.localdb import server
from sameas.localdb.home import current_home

ROOT = Path(__file__).parents[1]
PREFIXES = (
    "@prefix : <urn:t:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . "
    "@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix dct: <http://purl.org/dc/terms/> .\n"
)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_configure():
    for name in list(os.environ):
        if name.startswith(("NEO4J_", "OPENAI_", "SAMEAS_")) and not name.startswith(("SAMEAS_TEST_", "SAMEAS_MAVEN")):
            del os.environ[name]
    cache = Path(os.environ.get("SAMEAS_TEST_CACHE", ROOT / ".cache"))
    os.environ["SAMEAS_CACHE"] = str(cache / "sameas")
    os.environ["HF_HOME"] = str(cache / "huggingface")
    os.environ["SAMEAS_HEAP"] = "1500m"
    # Neo4j mostly plans queries here. Java's optimising compiler repays its time on only the very hottest code.
    os.environ["JAVA_TOOL_OPTIONS"] = (
        "-XX:Tier4InvocationThreshold=300000 -XX:Tier4MinInvocationThreshold=100000 "
        "-XX:Tier4CompileThreshold=500000 -XX:Tier4BackEdgeThreshold=500000"
    )


@pytest.fixture(scope="session", autouse=True)
def home(tmp_path_factory):
    kept = os.environ.get("SAMEAS_TEST_HOME")
    # The space and the accent are on purpose.
    os.environ["SAMEAS_HOME"] = kept or str(tmp_path_factory.mktemp("server") / "my hôme")
    yield current_home()
    if not kept:
        server.stop(current_home())


@contextmanager
def container():
    import yaml
    from testcontainers.neo4j import Neo4jContainer

    image = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["neo4j"]["image"]
    with Neo4jContainer(image).with_env("NEO4J_PLUGINS", '["graph-data-science"]') as neo4j:
        os.environ.update(NEO4J_URI=neo4j.get_connection_url(), NEO4J_PASSWORD=neo4j.password)
        yield


@pytest.fixture(scope="session")
def graph(home):
    if os.environ.get("SAMEAS_TEST_DOCKER"):
        with container():
            yield connect()
    else:
        yield connect()


@pytest.fixture(scope="session")
def cypher(graph):
    """Run Cypher as a user would, and give the rows as dicts."""

    def query(text, **parameters):
        records = graph.driver.execute_query(text, parameters, database_=graph.address.database).records
        return [record.data() for record in records]

    return query


@dataclass(frozen=True)
class Outcome:
    exit_code: int
    stdout: str
    stderr: str


@pytest.fixture
def cli(request, capsys, monkeypatch):
    """Run a `sameas` command in this process."""
    if not request.node.get_closest_marker("apart"):
        request.getfixturevalue("graph")

    def invoke(*arguments, stdin=None):
        data = stdin.encode() if isinstance(stdin, str) else stdin or b""
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data), encoding="utf-8"))
        capsys.readouterr()
        code = run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return invoke


@pytest.fixture(scope="session")
def encyclopedia(graph):
    """The name of a small knowledge base in DBpedia's shape. Tests must not change it."""
    return sameas.load_kb(ROOT / "tests/fixtures/encyclopedia.ttl", "encyclopedia", force=True).kb.name


@pytest.fixture
def make_kb(graph, tmp_path):
    """Load Turtle, with the prefixes `:`, rdfs, skos and dct, as a knowledge base that is dropped afterwards."""
    names = set()

    def load(turtle, name="scratch", **options):
        path = tmp_path / f"{name}.ttl"
        path.write_text(PREFIXES + turtle, encoding="utf-8")
        names.add(name)
        return sameas.load_kb(path, name, **options)

    yield load
    for name in names & {kb.name for kb in sameas.list_kbs()}:
        sameas.drop_kb(name)


@pytest.fixture(scope="session")
def demo(graph):
    """What `sameas demo` prints. Tests may read the graph that it leaves."""
    with redirect_stdout(io.StringIO()) as printed:
        assert run(["demo", "--debug"]) == 0
    return printed.getvalue()
