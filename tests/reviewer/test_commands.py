"""Each command's doubtful cases go to the model, and its verdicts are stored as its own."""

import csv
import json
import uuid

import pytest

import sameas
from easy_answers import passing
from llm_server import questions_in, serving
from sameas.profiles import api as profiles
from sameas.tables.api import correct_cell, get_table, remove_table
from sameas.text.api import correct_mention

TOWNS = (
    "id,name,description\nm1,Marlow,a port in the north\nm2,Marlow,a spa in the south\n"
    "k,Kelso,a market town\nd,Dunmore,a village\n"
)


def southern(question, request):
    """Of the namesakes it takes the spa, and otherwise the one of that name."""
    name = question["item"].get("text")
    fitting = (n for n, shown in question["candidates"].items() if shown["name"] == name and "port" not in str(shown))
    return {"choice": int(next(fitting, 0)), "reason": "it has a spa"}


@pytest.fixture
def model(monkeypatch):
    with serving(passing(southern), monkeypatch) as served:
        yield served


@pytest.fixture
def kb(graph, tmp_path, cypher):
    name = f"towns-{uuid.uuid4().hex[:8]}"
    (tmp_path / "towns.csv").write_text(TOWNS)
    yield sameas.load_kb(tmp_path / "towns.csv", name).kb.name
    sameas.drop_kb(name)
    assert cypher(f"MATCH (answer:LLMAnswer {{sameas_owner: 'kb:{name}'}}) RETURN answer") == []


def methods(cypher, kb):
    links = f"MATCH ({{text: 'Marlow'}})-[link:REFERS_TO {{sameas_kb: '{kb}'}}]->()"
    query = f"{links} RETURN link.method AS method, link.confirmed AS confirmed"
    return {(row["method"], row["confirmed"]) for row in cypher(query)}


def test_tables_are_reviewed_together_and_a_person_has_the_last_word(model, kb, cli, cypher, tmp_path):
    files = [tmp_path / f"{name}.csv" for name in ("visits", "trips")]
    for file in files:
        file.write_text("Town\nMarlow\nKelso\nDunmore\n")
    command = ("table", "annotate", *files, "--kb", kb, "--llm", "small")
    dry = cli(*command, "--dry-run", "--out", tmp_path / "out.jsonl")
    assert (dry.exit_code, "Nothing was sent" in dry.stdout, model.requests) == (0, True, [])
    assert (methods(cypher, kb), (tmp_path / "out.jsonl").exists()) == (set(), False)

    done = cli(*command)
    assert "leaves this machine" in " ".join(done.stderr.split())
    assert "LLM 0." in done.stdout
    [marlow, *_] = get_table("visits", kb).cells
    assert (marlow.entity[-2:], marlow.confirmed, marlow.review) == ("m2", False, "small: it has a spa")
    assert methods(cypher, kb) == {("llm:small", False)}

    correct_cell("visits", 1, 0, f"urn:sameas:{kb}:m1", kb)
    calls = len(model.requests)
    cli(*command)
    [marlow, *_] = get_table("visits", kb).cells
    assert (marlow.entity[-2:], marlow.confirmed, marlow.review, len(model.requests)) == ("m1", True, None, calls)
    for file in files:
        remove_table(file.stem)


def test_text_is_reviewed_and_a_person_has_the_last_word(model, kb, cli, cypher, tmp_path):
    story = tmp_path / f"{kb}.txt"
    story.write_text("We drove to Marlow. Then we left Marlow for Kelso.")
    command = ("text", "link", story, "--kb", kb, "--llm", "small", "--format", "jsonl")

    def marlows(done):
        mentions = json.loads(done.stdout)["mentions"]
        return [(m["entity"][-2:], m["confirmed"], m.get("review")) for m in mentions if m["text"] == "Marlow"]

    assert "Nothing was sent" in cli(*command, "--dry-run").stdout
    assert (methods(cypher, kb), model.requests) == (set(), [])
    assert marlows(cli(*command)) == [("m2", False, "small: it has a spa")] * 2
    assert methods(cypher, kb) == {("llm:small", False)}
    assert "[[Marlow]]" in json.dumps(model.requests)
    assert "LLM 0." in cli("text", "show", story, "--kb", kb).stdout
    correct_mention(story.name, 12, 18, f"urn:sameas:{kb}:m1", kb)
    assert marlows(cli(*command))[0] == ("m1", True, None)
    assert cli("text", "remove", story).exit_code == 0


def test_match(model, cli, tmp_path):
    (tmp_path / "towns.csv").write_text(TOWNS)
    (tmp_path / "visits.csv").write_text("name,guests\nMarlow,3\nKelso,4\nDunmore,2\n")
    kb, out = f"towns-{uuid.uuid4().hex[:8]}", tmp_path / "out.csv"
    done = cli(
        "match", tmp_path / "visits.csv", tmp_path / "towns.csv", "--kb", kb, "--llm", "small", "--no-save", "-o", out
    )
    sameas.drop_kb(kb)
    assert "sure cases right, reviewed" in " ".join(done.stderr.split())
    assert [row["match_id"] for row in csv.DictReader(out.read_text("utf-8-sig").splitlines())] == ["m2", "k", "d"]


def test_profiles_keep_a_verdict_through_later_changes_until_a_person_decides(model, cli, tmp_path):
    name = uuid.uuid4().hex
    (tmp_path / "people.csv").write_text(PEOPLE)

    def by_family_name(question, request):
        families = {shown["name"].split()[-1] for shown in (question["item"], question["candidates"]["1"])}
        return {"choice": int(len(families) == 1), "reason": "one family name"}

    def explained():
        pair = json.loads(cli("profiles", "explain", "1", "2", "-c", name, "--json").stdout)
        return pair["same"], pair["cfm"], pair["reason"]

    model.answer = passing(by_family_name)
    cli("profiles", "resolve", tmp_path / "people.csv", "-c", name)
    assert not explained()[0]
    cli("profiles", "resolve", "-c", name, "--llm", "small")
    assert explained() == (True, False, "an LLM decided so (small: one family name)")
    assert profiles.list_decisions(collection=name) == []
    cli("profiles", "add", "name=Ann Quarrel", "town=Leeds", "-c", name)
    assert explained()[0]
    cli("profiles", "reject", "1", "2", "-c", name)
    model.requests.clear()
    cli("profiles", "resolve", "-c", name, "--llm", "small")
    assert explained() == (False, True, "a person decided so")
    assert not any("Leeds" in str(q["item"]) and "York" in str(q) for r in model.requests for q in questions_in(r))
    profiles.remove_collection(name)


PEOPLE = "id,name,town\n1,Ann Quarrel,Leeds\n2,A. Quarrel,York\n3,Bo Chen,Bath\n4,Ida Moss,Hull\n5,Tom Reed,Ely\n"


@pytest.mark.parametrize("options", [["--dry-run"], ["--max-calls", "3"], ["--llm", "small", "--workers", "2"]])
def test_wrong_usage(cli, tmp_path, options):
    (tmp_path / "a.csv").write_text("Town\nMarlow\n")
    done = cli("table", "annotate", tmp_path / "a.csv", *options)
    assert (done.exit_code, "--llm" in done.stderr) == (2, True)
