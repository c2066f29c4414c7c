import re
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from neo4j.exceptions import Neo4jError, SessionExpired

from sameas.errors import SameasError
from sameas.graph import Transaction, schema
from sameas.graph.client import Busy
from sameas.graph.connection import check_version, open_graph
from sameas.graph.failures import explained
from sameas.graph.gds import Arcs, needed_algorithms
from sameas.graph.queries import escape
from sameas.util.resources import CYPHER


def test_neo4j_uri_selects_the_server(cli, graph, monkeypatch):
    monkeypatch.setenv("NEO4J_URI", graph.address.uri.replace("bolt:", "neo4j:"))
    monkeypatch.setenv("NEO4J_PASSWORD", graph.address.password)
    assert re.match(r"Neo4j 5\.26\.\d+ with GDS 2\.\S+ is running at neo4j://", cli("db", "status").stdout)


def test_each_failure_to_connect_says_what_to_do(graph):
    theirs = replace(graph.address, local=False)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        for change, cure in [
            ({"password": "wrong"}, "Check NEO4J_USERNAME and NEO4J_PASSWORD"),
            ({"database": "nowhere"}, "Correct or unset NEO4J_DATABASE"),
            ({"uri": f"bolt://127.0.0.1:{unused.getsockname()[1]}"}, "Start it or correct NEO4J_URI"),
            ({"uri": "localhost"}, "Write it like neo4j://"),
        ]:
            with pytest.raises(SameasError, match=cure):
                open_graph(replace(theirs, **change))


@pytest.mark.parametrize("query", ["CALL gds.absent.stream()", "RETURN gds.absent()"])
def test_what_a_server_without_gds_answers_is_explained(graph, cypher, query):
    with pytest.raises(SameasError, match="Install the GDS plugin"), explained(graph.address):
        cypher(query)


def test_old_servers_are_refused():
    for agent in ("Neo4j/5.26.0", "Neo4j/5.27-aura", "Neo4j/2025.10.1"):
        check_version(agent)
    with pytest.raises(SameasError, match=r"needs 5\.26 or later"):
        check_version("Neo4j/5.9.0")


def test_an_older_graph_is_migrated_and_a_newer_one_refused(graph, cypher):
    steps = []
    try:
        with pytest.MonkeyPatch.context() as later_release:
            later_release.setattr(schema, "MIGRATIONS", {schema.VERSION: steps.append})
            later_release.setattr(schema, "VERSION", schema.VERSION + 1)
            schema.ensure_schema(graph)
            schema.ensure_schema(graph)
        assert steps == [graph]
        with pytest.raises(SameasError, match="written by a newer sameas"):
            schema.ensure_schema(graph)
    finally:
        cypher("MATCH (s:SameasSchema) SET s.version = $version", version=schema.VERSION)


def test_a_lock_excludes_others_until_it_is_released(graph):
    order = []

    def wait_for_it():
        with graph.lock("a test"):
            order.append("second")

    waiter = threading.Thread(target=wait_for_it)
    with graph.lock("a test"):
        waiter.start()
        with pytest.raises(Busy), graph.lock("a test", wait=False):
            pass
        with graph.lock("another test", wait=False):
            order.append("first")
    waiter.join()
    assert order == ["first", "second"]


def test_a_projection_is_dropped_even_after_an_error(graph, cypher, monkeypatch):
    def projections():
        return len(cypher("CALL gds.graph.list() YIELD graphName RETURN graphName"))

    seen, run = [], Transaction.run
    with needed_algorithms(graph) as gds:
        monkeypatch.setattr(Transaction, "run", lambda *own, **named: seen.append(projections()) or run(*own, **named))
        with pytest.raises(Neo4jError, match="sourceNodes"):
            gds.page_ranks(Arcs.of([(0, 1)]), rounds=2, sources=[7])
    assert (max(seen), projections()) == (1, 0)


def test_a_read_is_tried_again_after_a_passing_failure(graph, monkeypatch):
    wanted, failures, run = graph.read("graph/schema_state"), [SessionExpired("gone")], Transaction.run

    def failing_once(*own, **named):
        if failures:
            raise failures.pop()
        return run(*own, **named)

    monkeypatch.setattr(Transaction, "run", failing_once)
    assert (graph.read("graph/schema_state"), failures) == (wanted, [])


def test_a_read_may_not_write(graph):
    with pytest.raises(Neo4jError, match="read access mode"):
        graph.read("graph/next_generation")


@given(st.lists(st.sampled_from(["`", "\\", "u0060", "\\u0060", "a", " ", "}", "é"]), min_size=1).map("".join))
def test_an_escaped_identifier_stays_one_identifier(cypher, name):
    assert cypher(f"RETURN {{{escape(name)}: 1}} AS map") == [{"map": {name: 1}}]


def test_our_indexes_and_constraints_are_named_as_ours(encyclopedia, cypher):
    names = [row["name"] for row in cypher("SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP' RETURN name")]
    assert names
    assert [name for name in names if not name.startswith("sameas_")] == []


@pytest.mark.parametrize("folder", sorted(path.name for path in CYPHER.iterdir()))
def test_every_query_opens_with_a_comment(folder):
    assert [path.name for path in (CYPHER / folder).rglob("*.cypher") if not path.read_text().startswith("// ")] == []


def test_several_processes_may_create_the_schema_at_once(graph, cypher):
    def indexes():
        return {row["name"] for row in cypher("SHOW INDEXES WHERE owningConstraint IS NULL")}

    before = indexes()
    for name in before:
        if name.startswith("sameas_") and not any(map(str.isdigit, name)):
            cypher(f"DROP INDEX {name}")
    assert indexes() < before
    cypher("MATCH (schema:SameasSchema) SET schema.digest = null")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(schema.ensure_schema, [graph] * 4))
    cypher("CALL db.awaitIndexes()")
    assert indexes() == before
