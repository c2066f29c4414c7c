"""A graph that the first release stored opens whole, through every migration since. Never make the dump again."""

import csv
import json
import shutil

import pytest

import sameas
from apart import own_server
from compatibility.stored_graph import RELEASE, restore

pytestmark = pytest.mark.apart
THING = "urn:sameas:things:"
MENTIONS = {"TNF-α": f"{THING}tnfa", "TNF-beta": None, "C++": f"{THING}cpp", "C#": f"{THING}csharp"}
CELLS = {(1, 0): f"{THING}cpp", (4, 0): f"{THING}tnfb"}
PEOPLE = ["guests:1 staff:7", "guests:2", "guests:3", "staff:1 staff:2", "staff:3", "staff:4", "staff:5 staff:6"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("release").resolve()
    shutil.copytree(RELEASE / "files", path / "files")
    with own_server(path / "home"):
        restore((RELEASE / "graph.jsonl").read_text(encoding="utf-8"), path / "files")
        yield path / "files"


@pytest.fixture
def run(folder, cli):
    def printed(*arguments):
        outcome = cli(*arguments)
        assert outcome.exit_code == 0, outcome.stderr
        return outcome.stdout

    return printed


def test_the_knowledge_base_is_found_by_every_name(run):
    assert [kb.name for kb in sameas.list_kbs()] == ["things"]
    named = {"Lugdunum": "lyon", "C sharp": "csharp", "TNF-α": "tnfa", "TNF-beta": "tnfb", "C++": "cpp", "C#": "csharp"}
    for name, key in (named | {"C": "c"}).items():
        assert THING + key in [match.iri for match in sameas.search_kb(name) if match.exact], name
    assert sameas.get_entity(f"{THING}lyon").description == "A city on the Rhône"
    assert sameas.find_paths("Lyon", "France")
    run("doctor")


def test_links_in_text_and_their_corrections(run, folder):
    stored = json.loads(run("text", "show", "note.txt", "--format", "jsonl"))["mentions"]
    assert {each["text"]: each["entity"] for each in stored} == MENTIONS | {"Lyon": f"{THING}lyon"}
    assert {each["text"] for each in stored if each["confirmed"]} == set(MENTIONS)
    [again] = sameas.link_files(folder / "note.txt")
    assert {each.text: each.entity for each in again.mentions if each.confirmed} == MENTIONS


def test_links_in_a_table_and_their_corrections(run, folder):
    stored = {
        (each["row"], each["column"]): each for each in json.loads(run("table", "show", "tools", "--json"))["cells"]
    }
    assert (len(stored), stored[2, 1]["entity"]) == (8, f"{THING}lyon")
    assert {place: each["entity"] for place, each in stored.items() if each["confirmed"]} == CELLS
    again = sameas.annotate_table(folder / "tools.csv")
    assert {(each.row, each.column): each.entity for each in again.cells if each.confirmed} == CELLS


def clusters(run, collection):
    found = {}
    for row in csv.DictReader(run("profiles", "export", "-c", collection).splitlines()):
        found.setdefault(row["cluster"], []).append(f"{row['source']}:{row['id']}")
    return {" ".join(sorted(members)): cluster for cluster, members in found.items()}


def test_profiles_keep_their_scores_and_take_changes(run):
    explained = sameas.explain_pair("1", "2", collection="staff")
    assert (round(explained.simsc, 1), round(explained.threshold, 1), explained.same) == (20.4, 8.7, True)
    assert sum(each.score for each in explained.contributions) == pytest.approx(explained.simsc, abs=0.01)
    for query, ref in {"Dick Okafor": "staff:2", "skill C++": "staff:1", "TNF-α": "staff:5", "C#": "staff:3"}.items():
        assert ref in [hit.found.ref for hit in sameas.search_profiles(query, collection="staff")], query
    record = {"name": "Tomasz Nowak", "born": "1990-01-25", "email": "tn@example.com", "skill": "TNF-α"}
    [identity] = sameas.add_profiles([record], collection="staff")
    assert [member.ref for member in identity.members if member.profile.source == "staff"] == ["staff:5"]
    run("profiles", "review", "-c", "staff", "--list")
    assert {"staff:3", "staff:4", "staff:1 staff:2"} <= set(clusters(run, "staff"))


def test_decisions_settings_and_cluster_ids_outlive_a_reload(run, folder):
    before = clusters(run, "people")
    assert (sorted(before), before["staff:1 staff:2"]) == (PEOPLE, "c59ce3b03501c")
    resolution = sameas.resolve_profiles(folder / "staff.csv", folder / "guests.csv", collection="people")
    assert (resolution.unique, clusters(run, "people")) == (("staff",), before)
    decisions = map(json.loads, run("profiles", "decisions", "-c", "people", "--json").splitlines())
    assert [(each["same"], each["by"]) for each in decisions] == [(True, "someone")] * 2 + [(False, "someone")]
    assert sameas.explain_pair("staff:5", "staff:6", collection="people").cfm


def test_a_paper_gains_a_salience(folder):
    paper = sameas.get_paper("tides.md")
    assert all(0 < concept.salience < 1 for concept in paper.concepts)
    assert [(relation.predicate, relation.words) for relation in paper.relations] == [
        ("stands in", "stands in"),
        ("measures", "measures"),
    ]


def test_a_paper_keeps_its_split(folder):
    def parts(paper):
        return {concept.label: concept.entity for concept in paper.concepts}

    expected = {"TG": None, "tide gauge (TG)": None, "Lyon": f"{THING}lyon", "TNF-α": f"{THING}tnfa"}
    assert parts(sameas.get_paper("tides.md")) == expected | {"wave buoy (WB)": None}
    assert parts(sameas.build_papers(folder / "tides.md", kb="things").papers[0]).items() >= expected.items()


def test_a_job_remembers_its_runs_and_its_files(run, folder):
    [earlier] = json.loads(run("jobs", "status", folder / "jobs.toml", "--json"))
    assert (earlier["job"], earlier["status"], earlier["processed"]) == ("news", "done", 1)
    assert "Lyon" in run("text", "show", "news.txt")
    [again] = sameas.run_jobs(folder / "jobs.toml")
    assert (again.processed, again.unchanged) == (0, 1)


def test_names_that_had_one_key_are_told_apart(folder):
    for name, key in {"C": "c", "C++": "cpp", "C#": "csharp", "TNF-alpha": "tnfa", "TNF-β": "tnfb"}.items():
        assert [match.iri for match in sameas.search_kb(name) if match.exact] == [THING + key]
