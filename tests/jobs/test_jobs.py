import json
import threading
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sameas
from sameas.jobs import api, store
from sameas.jobs.plan import read_plan
from sameas.jobs.results import JobRun
from sameas.jobs.scheduling import Cron, build_scheduler
from sameas.papers.api import list_papers
from sameas.profiles.api import list_profiles, remove_collection
from sameas.tables.api import list_tables
from sameas.text.api import get_document, list_documents

JOBS = """
[news]
kind = "text"
files = ["news"]
kb = "isles"

[sheets]
kind = "table"
files = "sheets/*.csv"
kb = "isles"

[ports]
kind = "profiles"
files = ["exports"]
kb = "isles"

[reports]
kind = "paper"
files = ["papers"]
after = ["news"]

[isles]
kind = "kb"
files = ["isles.csv"]
"""
FILES = {
    "jobs.toml": JOBS,
    "isles.csv": "id,name\na,Avalon\nb,Brigadoon\n",
    "news/one.txt": "We saw Avalon.",
    "news/two.jsonl": '{"id": "x", "text": "Brigadoon"}\n{"id": "y", "text": "Avalon"}\n',
    "sheets/visits.csv": "Isle,Visits\nAvalon,3\nBrigadoon,4\n",
    "exports/a.csv": "id,name\n1,Avalon\n",
    "exports/b.csv": "id,name\n1,Brigadoon\n",
    "papers/tides.md": "# Tides\n\nThe tide gauge records the sea level.\n",
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


def test_a_life_of_runs(cli, cypher, folder):
    def run():
        done = cli("jobs", "run", folder / "jobs.toml", "--json")
        runs = json.loads(done.stdout)
        assert done.exit_code == any(each["errors"] for each in runs)
        return {each["job"]: (each["status"], each["processed"], each["removed"]) for each in runs}

    def stored():
        names = [d.id for d in list_documents() if str(folder) in d.key] + [
            t.name for t in list_tables() if str(folder) in t.key
        ]
        return sorted(names + [paper.id for paper in list_papers() if str(folder) in paper.source])

    before = cypher("MATCH (n) RETURN count(n) AS n")
    first = run()
    assert next(iter(first)) == "isles"
    assert [first[job] for job in ("news", "ports")] == [("done", 2, 0), ("done", 2, 0)]
    assert stored() == ["one.txt", "tides.md", "visits", "x", "y"]
    assert sameas.about("Avalon", "isles").totals == {"sentences": 2, "cells": 1, "profiles": 1, "concepts": 0}
    assert set(run().values()) == {("unchanged", 0, 0)}

    # One file changes, one goes, and two are bad.
    (folder / "news/two.jsonl").write_text('{"id": "x", "text": "Avalon"}\n')
    (folder / "news/bad.jsonl").write_text("{nope")
    (folder / "exports/b.csv").write_bytes(b"\x00\x01\x02")
    (folder / "sheets/visits.csv").unlink()
    assert run() == {
        "isles": ("unchanged", 0, 0),
        "news": ("failed", 1, 0),
        "sheets": ("done", 0, 1),
        "ports": ("failed", 1, 0),
        "reports": ("blocked", 0, 0),
    }
    assert stored() == ["one.txt", "tides.md", "x"]
    assert len(list_profiles(collection="ports")) == 2
    assert "bad.jsonl, line 1: this is not JSON" in cli("jobs", "status", folder / "jobs.toml").stdout

    # A changed knowledge base links the unchanged texts again.
    for name in ("news/bad.jsonl", "exports/b.csv", "papers/tides.md"):
        (folder / name).unlink()
    (folder / "isles.csv").write_text("id,name\nc,Avalon\n")
    assert run()["news"] == ("done", 2, 0)
    assert get_document(str(folder / "news/one.txt"), "isles").mentions[0].entity == "urn:sameas:isles:c"
    assert len(list_profiles(collection="ports")) == 1

    # A folder that is gone may be a disk that is not mounted, so nothing is removed.
    (folder / "news").rename(folder / "elsewhere")
    assert run()["news"] == ("failed", 0, 0)
    assert stored() == ["one.txt", "x"]

    (folder / "news").mkdir()
    run()
    remove_collection("ports")
    sameas.drop_kb("isles")
    cli("jobs", "forget", folder / "jobs.toml")
    assert cypher("MATCH (n) RETURN count(n) AS n") == before


def test_runs_do_not_overlap_and_an_abandoned_one_is_seen_as_such(cli, graph, folder):
    path = folder / "jobs.toml"
    store.record(graph, JobRun(job="news", jobs_file=str(path), started_at="2026-01-01T00:00:00"))
    with graph.lock(store.lock_name(path)):
        refused = cli("jobs", "run", path)
        assert (refused.exit_code, "Another process is working on" in refused.stderr) == (1, True)
        assert [run.status for run in api.job_status(path)] == ["running"]
    assert [run.status for run in api.job_status(path)] == ["interrupted"]
    api.forget_jobs(path)


def test_the_scheduler_runs_a_job_and_those_it_needs(graph, folder):
    path = folder / "jobs.toml"
    path.write_text(
        '[isles]\nkind="kb"\nfiles="isles.csv"\n[none]\nkind="text"\nfiles="*.no"\nkb="isles"\nschedule="* * * * * *"'
    )
    reports, twice = [], threading.Event()

    def report(runs):
        reports.append([(run.job, run.status) for run in runs])
        if len(reports) == 2:
            twice.set()

    scheduler = build_scheduler(path, report)
    threading.Thread(target=scheduler.start).start()
    twice.wait(120)
    scheduler.shutdown()
    assert reports[:2] == [[("isles", status), ("none", "unchanged")] for status in ("done", "unchanged")]
    api.forget_jobs(path)
    sameas.drop_kb("isles")


def test_day_0_is_sunday_as_in_cron():
    assert (
        Cron("30 2 * * 0").get_next_fire_time(None, datetime(2026, 12, 21, tzinfo=UTC)).strftime("%a %H:%M")
        == "Sun 02:30"
    )


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        ("", "declares no job"),
        ('[a]\nkind = "texts"', r"\[a\]: the job has no known kind"),
        ('[a]\nkind = "text"', "has no files"),
        ('[a]\nkind = "text"\nfiles = "x"\nmin_scor = 1', "Did you mean min_score"),
        ('[a]\nkind = "kb"\nfiles = "x"\nskip_bad = "yes"', "skip_bad must be true or false"),
        ('[a]\nkind = "kb"\nfiles = "x"\nafter = "b"', "no job 'b' to run after"),
        ('[a]\nkind = "kb"\nfiles = "x"\nafter = "a"', "wait for each other"),
        ('[a]\nkind = "kb"\nfiles = "x"\nschedule = "daily"', "no cron expression"),
        ('[a]\nkind = "kb"\nfiles = "C:\\Users\\x"', "write / for"),
    ],
)
def test_a_bad_jobs_file(tmp_path, toml, message):
    (tmp_path / "jobs.toml").write_text(toml)
    with pytest.raises(sameas.InputError, match=message):
        read_plan(tmp_path / "jobs.toml")


@given(
    st.integers(0, len(JOBS)),
    st.integers(0, 12),
    st.text('[]"=.,\n1 akb', max_size=5),
    st.sampled_from(["utf-8-sig", "utf-16"]),
)
def test_an_edited_jobs_file_is_read_or_refused(tmp_path_factory, start, cut, typed, encoding):
    path = tmp_path_factory.mktemp("plan") / "jobs.toml"
    path.write_bytes((JOBS[:start] + typed + JOBS[start + cut :]).replace("\n", "\r\n").encode(encoding))
    try:
        plan = read_plan(path)
    except sameas.InputError as error:
        assert "jobs.toml" in str(error)
    else:
        order = [job.name for job in plan.in_order()]
        assert all(order.index(need) < order.index(job.name) for job in plan.jobs.values() for need in plan.needs(job))
