"""A real PostgreSQL as a source. On Debian: apt install postgresql."""

import logging
import os
import shutil
import socket
import subprocess
import tempfile
import tracemalloc
from pathlib import Path

import pytest
import sqlalchemy

import sameas
from sameas.profiles.api import list_profiles, remove_collection
from sameas_loaders.sources import open_source, source_path
from sources.people import CELLS, CSV, DICTS, cells

PASSWORD, IN_ADDRESS = "hunter2@#", "hunter2%40%23"
PEOPLE = """CREATE TABLE people (id int PRIMARY KEY, name text, born date, zip varchar(5), visits bigint, share real,
                                 active boolean)"""


@pytest.fixture(scope="module")
def address():
    initdb = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=shutil.which("initdb"))
    assert initdb, "PostgreSQL is not installed."
    user = "postgres" if os.geteuid() == 0 else None  # It refuses to run as root.
    with tempfile.TemporaryDirectory() as folder, socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
        probe.close()
        Path(folder, "password").write_text(PASSWORD, encoding="utf-8")
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            command = [Path(initdb).with_name(program), "-D", "data", *arguments]
            subprocess.run(command, cwd=folder, user=user, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "-U", "ann", "--pwfile", f"{folder}/password", "-A", "scram-sha-256", "-E", "UTF8", "--no-sync")
        run("pg_ctl", "-l", "log", "-o", f"-h 127.0.0.1 -p {port} -k {folder}", "start")
        try:
            address = f"postgresql://ann:{IN_ADDRESS}@127.0.0.1:{port}/postgres"
            execute(address, PEOPLE)
            execute(
                address, "INSERT INTO people VALUES (:id, :name, :born, :zip, :visits, :share, :active)", DICTS[::-1]
            )
            yield address
        finally:
            run("pg_ctl", "-m", "immediate", "stop")


def execute(address, statement, values=None):
    engine = sqlalchemy.create_engine(address.replace(":", "+psycopg:", 1), poolclass=sqlalchemy.NullPool)
    with engine.begin() as connection:
        connection.execute(sqlalchemy.text(statement), values)


@pytest.mark.parametrize(
    "wanted", ["", "#people", "#public.people", "#SELECT * FROM people WHERE name LIKE '%' ORDER BY id::int"]
)
def test_a_table_has_the_cells_of_its_csv_file(address, wanted):
    assert cells(open_source(address + wanted)[0]) == CELLS


def test_commands_give_what_they_give_for_the_csv_file(address, cli, tmp_path):
    (tmp_path / "people.csv").write_text(CSV, encoding="utf-8")
    ours, theirs = (
        cli("profiles", "resolve", source, "--no-save", "-c", "forms", "--format", "csv")
        for source in (f"{address}#people", tmp_path / "people.csv")
    )
    assert (ours.exit_code, ours.stdout) == (0, theirs.stdout)


def test_rows_are_streamed(address):
    source_path(f"{address}#people")  # So that imports do not count.
    tracemalloc.start()
    path = source_path(f"{address}#select n, repeat('x', 1000) from generate_series(1, 50000) n")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < path.stat().st_size / 4


def test_a_query_cannot_write(address):
    with pytest.raises(sameas.InputError):
        source_path(f"{address}#with gone as (delete from people returning *) select * from gone")
    assert open_source(f"{address}#people")[0].row_count == 4


def test_jobs_follow_the_table_and_keep_no_password(address, cypher, tmp_path, caplog):
    caplog.set_level(logging.DEBUG, "sameas")
    jobs = {
        "pg": f'kind = "kb"\nfiles = ["{address}#people"]',
        "pg_people": f'kind = "profiles"\nfiles = ["{address}#people"]',
        "pg_table": f'kind = "table"\nkb = "pg"\nfiles = ["{address}#select name, zip from people order by id"]',
        "pg_text": f'kind = "text"\nkb = "pg"\ncolumn = "name"\nfiles = ["{address}#people"]',
        "pg_wrong": f'kind = "profiles"\nfiles = ["{address.replace("%23", "x")}#people"]',
    }
    (tmp_path / "jobs.toml").write_text("\n".join(f"[{name}]\n{job}" for name, job in jobs.items()), encoding="utf-8")

    def statuses():
        runs = {run.job: run.status for run in sameas.run_jobs(tmp_path / "jobs.toml")}
        return [runs[name] for name in jobs]

    assert statuses() == [*["done"] * 4, "failed"]
    assert statuses() == [*["unchanged"] * 4, "failed"]
    execute(address, "INSERT INTO people (id, name) VALUES (5, 'Bo Chen')")
    assert statuses() == [*["done"] * 4, "failed"]
    assert len(list_profiles(collection="pg_people")) == 5
    stored = str(cypher("MATCH (n) RETURN properties(n) AS p UNION ALL MATCH ()-[r]->() RETURN properties(r) AS p"))
    assert "password authentication failed" in stored
    assert "hunter2" not in stored + caplog.text
    execute(address, "DELETE FROM people WHERE id = 5")
    remove_collection("pg_people")
    sameas.drop_kb("pg")
