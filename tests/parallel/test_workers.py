import csv
import json
import logging
import os
import random
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial

import pytest
from distributed import Client

import sameas
from sameas import parallel
from sameas.errors import NotFound, SameasError
from sameas.localdb import server
from sameas.parallel import pools
from sameas.profiles.matching import blocking, partitions
from sameas.tables import api as tables
from sameas.text import api as text
from sameas.util.progress import tracked_by, warn
from sameas_loaders.errors import InputError

PLACES = ["Paris", "Lyon", "France", "Texas", "Atlantis"]


class Cluster:
    """A scheduler and its workers, each a process of its own on loopback, in a folder that has none of our files."""

    def __init__(self, folder):
        self.folder, self.workers, self.started = folder, {}, 0
        file = folder / "scheduler.json"
        self.scheduler = self.start("dask_scheduler", "--port", "0", "--scheduler-file", file)
        self.client = Client(scheduler_file=str(file), timeout=60, set_as_default=False)
        self.address = self.client.scheduler.address

    def start(self, program, *arguments, **environment):
        command = [sys.executable, "-m", f"distributed.cli.{program}", "--host", "127.0.0.1", *arguments]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        with (self.folder / "log").open("a") as log:
            return subprocess.Popen(command, cwd=self.folder, env=os.environ | environment, stdout=log, stderr=log)

    def staff(self, count, **environment):
        while len(self.workers) < count:
            self.started += 1
            options = ("--no-nanny", "--nthreads", "1", "--name", (name := f"worker{self.started}"))
            self.workers[name] = self.start("dask_worker", self.address, *options, **environment)
        self.client.wait_for_workers(count, timeout=60)

    def kill(self, name):
        process = self.workers.pop(name)
        process.kill()
        process.wait()
        while name in self.names().values():
            time.sleep(0.02)

    def names(self):
        return {address: worker["name"] for address, worker in self.client.scheduler_info()["workers"].items()}

    @contextmanager
    def losing_a_worker(self, label):
        """When the work called `label` first advances, kill a worker that holds some of the rest."""
        self.staff(2)

        def advance(steps=1):
            if len(self.workers) == 2:
                busy, holding = self.client.processing(), self.client.has_what()
                victim = max(busy, key=lambda address: (len(busy[address]), len(holding[address])))
                assert busy[victim] or holding[victim]
                self.kill(self.names()[victim])

        @contextmanager
        def tracker(name, total):
            yield advance if name == label else lambda steps=1: None

        with tracked_by(tracker):
            yield
        assert len(self.workers) == 1

    def close(self):
        self.client.close()
        for process in (*self.workers.values(), self.scheduler):
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def cluster(graph, tmp_path_factory):
    started = Cluster(tmp_path_factory.mktemp("cluster"))
    yield started
    started.close()


@pytest.fixture
def documents(tmp_path, monkeypatch):
    """Twelve batches."""
    monkeypatch.setattr(text, "CHARACTERS_AT_ONCE", 600)
    chance = random.Random(0)
    records = [{"id": f"d{n}", "text": "From {} to {}.".format(*chance.sample(PLACES, 2))} for n in range(24)]
    path = tmp_path / "documents.jsonl"
    path.write_text("".join(json.dumps(record) + "\n" for record in records))
    yield path
    for stored in text.list_documents():
        if stored.source == str(path.resolve()):
            text.remove_document(stored.key)


@pytest.fixture
def people(tmp_path, monkeypatch):
    monkeypatch.setattr(partitions, "PAIRS_IN_A_PARTITION", 300)
    monkeypatch.setattr(blocking, "PROFILES_IN_A_PARTITION", 40)
    monkeypatch.setattr(blocking, "MEETINGS_IN_A_PARTITION", 3_000)
    chance, path = random.Random(0), tmp_path / "people.csv"
    given, family = ["Ann", "Bo", "Cyril", "Dora", "Emil"], ["Okafor", "Lind", "Moreau", "Tanaka", "Ruiz", "Webb"]
    rows = [(chance.choice(given), chance.choice(family), f"0113 496 {chance.randrange(10_000):04}") for _ in range(60)]
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("first name", "surname", "phone"), *rows, *rows[:20]])
    return path


def test_documents_are_linked_and_stored_alike_when_a_worker_is_lost(cluster, documents, encyclopedia, cypher):
    def stored():
        keys = [each.key for each in text.list_documents() if each.source == str(documents.resolve())]
        return [text.get_document(key, encyclopedia) for key in keys]

    with cluster.losing_a_worker("Linking mentions"):
        linked = sameas.link_files(documents, encyclopedia, explain=True, scheduler=cluster.address)
    by_workers = stored()
    assert linked == sameas.link_files(documents, encyclopedia, explain=True)
    assert by_workers == stored()
    assert len(by_workers) == 24
    assert sum(bool(mention.entity) for document in linked for mention in document.mentions) > 24
    assert cypher("MATCH (s:SameasSchema) RETURN s.marks AS marks") == [{"marks": None}]


def test_tables_are_annotated_and_stored_alike_when_a_worker_is_lost(cluster, encyclopedia, cli, tmp_path):
    paths = [tmp_path / f"t{number}.csv" for number in range(7)]
    for number, path in enumerate(paths):
        path.write_text("place\n" + "\n".join(random.Random(number).sample(PLACES, 4)) + "\n")

    def annotated(**where):
        seen, opened = [], map(tables.open_table, paths)

        def use(annotation):
            seen.append((annotation.table, annotation.summary(), list(annotation.cells(explain=True))))

        tables.annotate_each(opened, encyclopedia, tables.Options(subject=0), use, explain=True, save=True, **where)
        stored = [tables.get_table(str(path.resolve()), encyclopedia) for path in paths]
        for path in paths:
            tables.remove_table(str(path.resolve()))
        return seen, stored

    with cluster.losing_a_worker("Annotating tables"):
        seen, stored = annotated(scheduler=cluster.address)
    assert (seen, stored) == annotated()
    assert all(any(cell.entity for cell in table.cells) for table in stored)

    command = ("table", "annotate", *paths, "--kb", encyclopedia, "--subject", "0", "--no-save", "--format", "json")
    assert cli(*command, "--scheduler", cluster.address) == cli(*command)


def test_profiles_are_resolved_alike_when_a_worker_is_lost(cluster, people):
    with cluster.losing_a_worker("Comparing pairs"):
        resolution = sameas.resolve_profiles(people, save=False, scheduler=cluster.address)
    assert resolution == sameas.resolve_profiles(people, save=False)
    assert resolution.compared_pairs > 2 * partitions.PAIRS_IN_A_PARTITION
    assert 50 <= len(resolution.clusters) <= 60


def test_local_workers_give_the_same_output_and_leave_nothing_behind(cli, documents, encyclopedia):
    command, environment = ("text", "link", documents, "--kb", encyclopedia, "--format", "jsonl"), dict(os.environ)
    shared, alone = cli(*command, "--workers", 2), cli(*command)
    assert (shared.exit_code, shared.stdout) == (0, alone.stdout), shared.stderr
    assert dict(os.environ) == environment


def test_the_map_keeps_order_reads_little_ahead_and_finishes_what_came_before_a_bad_file(cluster):
    cluster.staff(1)
    taken, results = [], []

    def items():
        for number in range(20):
            taken.append(number)
            yield number
        raise InputError("bad.txt", "it is bad")

    with parallel.pool(None, cluster.address) as pool, pytest.raises(InputError, match=r"bad\.txt"):
        for result in pool.map(str, items()):
            results.append(result)
            assert len(taken) - len(results) < pools.TASKS_FOR_A_THREAD * len(cluster.workers)
    assert results == list(map(str, range(20)))


def test_a_workers_errors_and_warnings_reach_the_caller(cluster, graph, encyclopedia, caplog):
    cluster.staff(1)
    with parallel.pool(None, cluster.address, graph) as pool:
        with caplog.at_level(logging.INFO, "sameas"):
            list(pool.map(warn, ["first", "second", "first"]))
        with pytest.raises(NotFound, match="There is no knowledge base 'nowhere'"):
            list(pool.map(partial(sameas.link_text, "Paris"), ["nowhere"]))
    assert [record.message for record in caplog.records if record.name == "sameas"] == ["first", "second"]


def test_the_password_never_passes_through_the_scheduler(cluster, graph, documents, encyclopedia, monkeypatch):
    cluster.staff(1)
    sent, submit = [], Client.submit
    monkeypatch.setattr(Client, "submit", lambda *args, **named: sent.append(args[2]) or submit(*args, **named))
    sameas.link_files(documents, encyclopedia, save=False, scheduler=cluster.address)
    assert len(sent) == 12
    assert not any(graph.address.password.encode() in work for work in sent)


def test_a_worker_refuses_a_graph_that_is_not_the_callers(cluster, graph):
    cluster.staff(1)

    class Elsewhere:
        """The caller's graph, as far as the pool uses it: the mark never reaches the workers' database."""

        address = graph.address

        def write(self, *arguments):
            return []

    refusal = pytest.raises(SameasError, match=r"another graph.*NEO4J_URI")
    with parallel.pool(None, cluster.address, Elsewhere()) as pool, refusal:
        list(pool.map(str, [1]))


def test_a_worker_starts_no_server_of_its_own(cluster, cli, documents, encyclopedia, tmp_path):
    for name in list(cluster.workers):
        cluster.kill(name)
    cluster.staff(1, SAMEAS_HOME=str(tmp_path / "other"), NEO4J_URI="")
    try:
        done = cli("text", "link", documents, "--kb", encyclopedia, "--scheduler", cluster.address)
    finally:
        cluster.kill(*cluster.workers)
        server.stop(server.Home(tmp_path / "other"))
    assert done.exit_code == 1
    assert "knows of no Neo4j" in done.stderr
    assert "NEO4J_URI" in done.stderr
    assert not (tmp_path / "other").exists()


def test_a_scheduler_without_workers_is_given_up(cluster, monkeypatch):
    for name in list(cluster.workers):
        cluster.kill(name)
    monkeypatch.setattr(pools, "POLL_SECONDS", 0.05)
    monkeypatch.setattr(pools, "SECONDS_WITHOUT_WORKERS", 0.1)
    with parallel.pool(None, cluster.address) as pool, pytest.raises(SameasError, match="dask worker"):
        list(pool.map(str, [1]))


def test_wrong_flags_and_a_missing_extra_are_explained(cli, people, monkeypatch):
    both = cli("profiles", "resolve", people, "--workers", 2, "--scheduler", "tcp://127.0.0.1:1")
    assert (both.exit_code, "not both" in both.stderr) == (2, True)
    assert "No Dask scheduler answers" in cli("profiles", "resolve", people, "--scheduler", "nonsense://").stderr
    monkeypatch.setitem(sys.modules, "distributed", None)
    missing = cli("profiles", "resolve", people, "--workers", 2)
    assert (missing.exit_code, ".[dask]" in missing.stderr) == (1, True)
