"""A graph as text: its indexes, nodes and edges, one to a line, with FOLDER for the folder of its files.

Run as a script, with an empty SAMEAS_HOME and a release on PYTHONPATH, it stores `first_release/files` and dumps them.
"""

import json
import shutil
import sys
import tempfile
from base64 import b64decode, b64encode
from contextlib import chdir
from pathlib import Path

from neo4j.time import DateTime

from sameas.graph.address import find_address
from sameas.graph.connection import new_driver

RELEASE = Path(__file__).with_name("first_release")
FOLDER = "<folder>"
COMMANDS = (
    "kb load things.csv",
    "text link note.txt",
    "table annotate tools.csv",
    "profiles resolve staff.csv guests.csv --collection people --unique staff --information sigmoid",
    "profiles confirm staff:1 staff:2",
    "profiles confirm staff:5 staff:6",
    "profiles reject guests:2 guests:3",
    "profiles resolve staff.csv",
    "profiles reject staff:3 staff:4 --collection staff",
    "profiles learn --collection staff",
    "paper build tides.md --kb things",
    "paper split tides TG --at 45",
    "jobs run jobs.toml",
)


def dump(folder: Path) -> str:
    with new_driver(find_address()) as driver:

        def rows(query):
            return [record.values() for record in driver.execute_query(query).records]

        indexes = rows("SHOW CONSTRAINTS YIELD createStatement") + rows(
            "SHOW INDEXES YIELD createStatement, type, owningConstraint "
            "WHERE owningConstraint IS NULL AND type <> 'LOOKUP' RETURN createStatement"
        )
        nodes = rows("MATCH (n) RETURN id(n), labels(n), properties(n)")
        edges = rows("MATCH (a)-[r]->(b) RETURN id(a), type(r), id(b), properties(r)")
    lines = (json.dumps(row, ensure_ascii=False, sort_keys=True, default=_tagged) for row in indexes + nodes + edges)
    return "".join(f"{line}\n" for line in lines).replace(str(folder), FOLDER)


def _tagged(value):
    return {"bytes": b64encode(value).decode()} if isinstance(value, bytes) else {"datetime": value.iso_format()}


def _untagged(properties):
    if list(properties) == ["bytes"]:
        return b64decode(properties["bytes"])
    return DateTime.from_iso_format(properties["datetime"]) if list(properties) == ["datetime"] else properties


def restore(text: str, folder: Path) -> None:
    """Into an empty database, past the product's own connection, which would create today's schema first."""
    text = text.replace(FOLDER, json.dumps(str(folder))[1:-1])
    rows = [json.loads(line, object_hook=_untagged) for line in text.splitlines()]
    with new_driver(find_address()) as driver:
        for [statement] in (row for row in rows if len(row) == 1):
            driver.execute_query(statement)
        made = driver.execute_query(
            "UNWIND $rows AS row CREATE (n:$(row[1])) SET n = row[2] RETURN row[0], elementId(n)",
            rows=[row for row in rows if len(row) == 3],
        )
        ids = dict(record.values() for record in made.records)
        driver.execute_query(
            "UNWIND $rows AS row MATCH (a) WHERE elementId(a) = row[0] MATCH (b) WHERE elementId(b) = row[2] "
            "CREATE (a)-[r:$(row[1])]->(b) SET r = row[3]",
            rows=[[ids[row[0]], row[1], ids[row[2]], row[3]] for row in rows if len(row) == 4],
        )
        driver.execute_query("CALL db.awaitIndexes()")


def _store() -> str:
    import sameas
    from sameas.cli.main import run

    with tempfile.TemporaryDirectory() as name, chdir(shutil.copytree(RELEASE / "files", name, dirs_exist_ok=True)):
        for command in COMMANDS:
            assert run(command.split()) == 0, command
        text = Path("note.txt").read_text(encoding="utf-8")
        for words, entity in (("C++", "cpp"), ("C#", "csharp"), ("TNF-α", "tnfa"), ("TNF-beta", None)):
            start = text.index(words)
            sameas.correct_mention("note.txt", start, start + len(words), entity and f"urn:sameas:things:{entity}")
        sameas.correct_cell("tools", 1, 0, "urn:sameas:things:cpp")
        sameas.correct_cell("tools", 4, 0, "urn:sameas:things:tnfb")
        return dump(Path(name).resolve())


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(_store(), encoding="utf-8")
