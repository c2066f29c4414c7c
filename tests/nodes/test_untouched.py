"""The user's nodes, properties, relationships and indexes stay as they are."""

import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import sameas
from sameas.profiles import api

INTERRUPTED = Path(__file__).parents[1] / "upkeep/interrupted.py"
RESOLVE, LOAD = "profiles resolve --label Person --label Company -c mine", "kb load --label Company --kb firms --force"
COMMANDS = (
    RESOLVE,
    "profiles resolve --query 'MATCH (p:Person) RETURN p' -c asked",
    LOAD,
    "profiles link --kb firms -c mine",
    "profiles correct Company:1 Company/2 --kb firms -c mine",
    "profiles review --list -c mine",
    "profiles explain Person:a Person:c -c mine",
    "profiles reject Person:c Person:d -c mine",
    "profiles learn -c mine",
    "profiles update Person:roy name=Roy -c mine",
    "profiles delete Person:berg -c mine",
    "profiles export --survivors -c mine",
    "text link --text 'Zenith Foods and Orbit Travel' --kb firms --method neighborhood --no-save",
    LOAD,
    f"{RESOLVE} --write",
    "profiles unwrite -c mine",
    "kb drop firms",
    "profiles remove mine asked",
)


@pytest.fixture
def theirs(cypher, office):
    """Gives what the user has, and apart from it our SAME_AS edges."""
    cypher("CREATE CONSTRAINT their_key FOR (p:Person) REQUIRE p.id IS UNIQUE")
    cypher("CREATE INDEX their_name FOR (e:Entity) ON (e.name)")

    def look():
        nodes = cypher("MATCH (n:_Yours) RETURN elementId(n) AS n, labels(n), properties(n) ORDER BY n")
        edges = cypher(
            "MATCH (:_Yours)-[r]-() RETURN DISTINCT elementId(r) AS r, type(r) AS type, properties(r) AS own, "
            "elementId(startNode(r)), elementId(endNode(r)) ORDER BY r"
        )
        schema = [
            cypher(
                f"SHOW {kind} YIELD name, createStatement WHERE NOT name STARTS WITH 'sameas_' RETURN * ORDER BY name"
            )
            for kind in ("INDEXES", "CONSTRAINTS")
        ]
        ours = [edge for edge in edges if edge["type"] == "SAME_AS" and "sameas_collection" in edge["own"]]
        return (nodes, [edge for edge in edges if edge not in ours], schema), ours

    yield look
    cypher("DROP CONSTRAINT their_key")
    cypher("DROP INDEX their_name")


def test_after_every_command(cli, theirs):
    before, _ = theirs()
    assert [len(part) for part in before[:2]] == [12, 12]
    for command in COMMANDS:
        done = cli(*shlex.split(command))
        assert done.exit_code == 0, f"{command}\n{done.stderr}"
        now, ours = theirs()
        assert (now, len(ours)) == (before, int(command.endswith("--write"))), command


@pytest.mark.parametrize(
    ("command", "query"),
    [
        (f"{RESOLVE} --write", "nodes/same_as/create"),
        (LOAD, "kb/load/edges"),
    ],
)
def test_after_a_kill(theirs, command, query):
    sameas.resolve_profiles(labels=["Person", "Company"], collection="mine", write=True)
    sameas.load_kb(kb="firms", labels="Company")
    before = theirs()
    killed = subprocess.run([sys.executable, INTERRUPTED, query, "loader", *command.split()], capture_output=True)
    assert killed.returncode == -signal.SIGKILL, killed.stderr
    assert theirs() == before
    assert len(before[1]) == 1
    assert len(api.stored_resolution(collection="mine").clusters) == 10
