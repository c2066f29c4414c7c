"""Kills, backups and the user's own nodes, on a server that these tests have to themselves."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest

import sameas
from apart import own_server
from sameas.graph import connect
from sameas.papers.api import get_paper
from sameas.profiles import api as profiles
from sameas.text.api import get_document

pytestmark = pytest.mark.apart
VERSIONS = {
    "kb.csv": ["id,name,parent\na,Avalon,\nb,Bree,a\n", "id,name,parent\na,Avalon Isle,c\nb,Bree,a\nc,Cornwall,\n"],
    "people.csv": [
        "id,name,email\n1,Ann Lee,ann@x.test\n2,Anne Lee,ann@x.test\n3,Bo Yu,bo@x.test\n",
        "id,name,email\n1,Ann Lee,ann@x.test\n2,Anne Lee,ann@x.test\n3,Bo Yu,bo@x.test\n4,Bo Yu,bo@x.test\n",
    ],
    "tides.md": [
        "# Tides\n\nA tide gauge (TG) stands in Bree. The TG is old.\n",
        "# Tides\n\nA wave buoy (WB) lies off Bree. The WB is new. The buoy drifts.\n",
    ],
}
# Each job's command, a query in the middle of its writing, and the query that would have made it visible.
JOBS = {
    "kb.csv": (["kb", "load"], "kb/load/edges", "kb/load/move_links"),
    "people.csv": (["profiles", "resolve"], "profiles/create_edges", "profiles/switch"),
    "tides.md": (["paper", "build", "--kb", "kb"], "papers/clear", "papers/save"),
}
# These differ between two runs that wrote the same.
INCIDENTAL = ("sameas_", "generation", "loaded_at", "built_at")
THEIRS = """
CREATE (:Entity:Theirs {name: 'Bree', kb: 'kb', iri: 'urn:sameas:kb:b'})<-[:REFERS_TO]-(:Mention:Theirs {kb: 'kb'})
    <-[:HAS_MENTION]-(:Document:Theirs {name: 'note'}),
  (:Profile:Theirs {collection: 'people'})-[:BELONGS_TO]->(:Identity:Theirs),
  (:Paper:Theirs {name: 'Tides'}), (:Term:Theirs), (:Value:Theirs), (:KnowledgeBase:Theirs {name: 'kb'})
"""


def query(text):
    return [record.data() for record in connect().driver.execute_query(text, bookmark_manager_=None).records]


def whole_graph():
    def described(labels, properties):
        kept = {key: value for key, value in properties.items() if not key.startswith(INCIDENTAL)}
        return str((sorted(label.rstrip("0123456789") for label in labels), sorted(kept.items())))

    rows = query(
        "MATCH (n) OPTIONAL MATCH (n)-[r]->(m) "
        "RETURN labels(n) AS a, properties(n) AS p, type(r) AS t, properties(r) AS q, "
        "labels(m) AS b, properties(m) AS s"
    )
    return sorted(
        described(row["a"], row["p"])
        + (described([row["t"]], row["q"]) + described(row["b"], row["s"]) if row["t"] else "")
        for row in rows
    )


def what_readers_see():
    return (
        sameas.about("urn:sameas:kb:a"),
        get_document("note"),
        sorted((profile.ref, profile.cluster) for profile in profiles.list_profiles()),
        [concept.label for concept in get_paper("tides").concepts],
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("apart")
    with own_server(path / "home"):
        query(THEIRS)
        bring_to(path, 0)
        sameas.link_text("Avalon and Bree", id="note")
        sameas.correct_mention("note", 11, 15, "urn:sameas:kb:a")
        profiles.decide_pair("people:1", "people:2", same=False)
        yield path


def write(folder, version):
    for name, texts in VERSIONS.items():
        (folder / name).write_text(texts[version])


def bring_to(folder, version):
    write(folder, version)
    sameas.load_kb(folder / "kb.csv")
    profiles.resolve_profiles(folder / "people.csv")
    sameas.build_papers(folder / "tides.md", kb="kb")


@pytest.mark.parametrize("victim", ["loader", "neo4j"])
def test_a_kill_leaves_the_old_state_and_a_rerun_ends_as_if_undisturbed(folder, victim):
    bring_to(folder, 1)
    undisturbed = whole_graph()
    bring_to(folder, 0)
    old = what_readers_see()
    write(folder, 1)
    kills = [(name, command, fatal) for name, (command, *queries) in JOBS.items() for fatal in queries]
    # Neo4j recovers alike whichever job was writing, and takes long over it. The first job writes most.
    for name, command, fatal_query in kills if victim == "loader" else kills[1:2]:
        script = [sys.executable, Path(__file__).with_name("interrupted.py"), fatal_query, victim]
        done = subprocess.run([*script, *command, folder / name], capture_output=True, text=True)
        if victim == "loader":
            assert done.returncode == -signal.SIGKILL, done.stderr
        else:
            assert (done.returncode, "The local Neo4j has stopped" in done.stderr) == (1, True), done.stderr
        assert what_readers_see() == old
    bring_to(folder, 1)
    assert what_readers_see() != old
    assert whole_graph() == undisturbed


def test_a_backup_comes_back_with_peoples_decisions(folder, cli):
    saved = whole_graph()
    assert cli("db", "backup", folder / "my backup.dump").exit_code == 0
    assert cli("db", "backup", folder / "my backup.dump").exit_code == 2
    cli("text", "remove", "note")
    profiles.undo_decision()
    changed = whole_graph()

    (folder / "half.dump").write_bytes((folder / "my backup.dump").read_bytes()[:3_000])
    assert "Nothing was changed" in cli("db", "restore", folder / "half.dump").stderr
    assert whole_graph() == changed != saved

    assert cli("db", "restore", folder / "my backup.dump").exit_code == 0
    assert whole_graph() == saved
    assert get_document("note").mentions[1].confirmed
    assert [decision.same for decision in profiles.list_decisions()] == [False]


def test_removing_everything_leaves_just_the_users_own_nodes(folder, cli):
    sameas.annotate_table([["Isle"], ["Bree"]], name="sheet")
    for command in (
        "text remove note",
        "table remove sheet",
        "paper remove tides",
        "profiles remove people",
        "kb drop kb",
    ):
        assert cli(*command.split()).exit_code == 0
    left = query(
        "MATCH (n) WHERE NOT n:SameasSchema RETURN n:Theirs AS theirs, count(*) AS n, sum(COUNT { (n)-->() }) AS edges"
    )
    assert left == [{"theirs": True, "n": 9, "edges": 3}]
