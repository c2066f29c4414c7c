import csv
import io
import json

import pytest


@pytest.fixture
def profiles(cli, name):
    def run(*arguments, code=0, stdin=None):
        outcome = cli("profiles", *arguments, "--collection", name, stdin=stdin)
        assert outcome.exit_code == code, outcome.stderr
        return outcome

    return run


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_resolve_writes_a_row_for_every_record(profiles, data, tmp_path):
    out = tmp_path / "clusters.csv"
    outcome = profiles("resolve", data / "customers.csv", data / "members.csv", "--unique", "members.csv", "--out", out)
    clusters = {(row["source"], row["id"]): row["cluster"] for row in rows_of(out.read_text(encoding="utf-8"))}
    assert len(clusters) == 14 and clusters["customers", "6"] == clusters["members", "a"]
    assert outcome.stdout == "" and "birth date" in outcome.stderr and "14 profiles in 9 clusters" in outcome.stderr
    assert "The sources are: customers, members" in profiles("resolve", "--unique", "staff", code=2).stderr


def test_an_edited_config_changes_the_result(profiles, data, tmp_path, name, groups):
    config = tmp_path / "columns.toml"
    profiles("resolve", data / "customers.csv", "--save-config", config)
    kept = ('"first_name"', '"last_name"', "[", "#")
    lines = config.read_text().splitlines()
    config.write_text(
        "\n".join(line if not line or line.startswith(kept) else line.split("=")[0] + '= "ignore"' for line in lines)
    )
    profiles("resolve", "--config", config)
    assert "8 9" in groups(name)
    assert '"email" = { kind = "ignore"' in profiles("columns").stdout


@pytest.mark.parametrize(
    ("text", "count"), [("id,name,empty\n", 0), ("id,name,empty\n1,Ann Lee,\n", 1), ("id\n1\n2\n", 2)]
)
def test_tiny_files_have_ordinary_answers(profiles, tmp_path, text, count):
    (tmp_path / "a.csv").write_text(text)
    assert "No two profiles" in profiles("resolve", tmp_path / "a.csv").stdout
    assert len(rows_of(profiles("export").stdout)) == count
    assert "No pair is in doubt" in profiles("review").stderr
    if count:
        assert "a:1" in profiles("show", "a:1").stdout


def test_review_takes_answers_skips_and_undoes(profiles, data, name, groups):
    profiles("resolve", data / "customers.csv", data / "members.csv", "--require-confirmation")
    queue = [json.loads(line) for line in profiles("review", "--json").stdout.splitlines()]
    assert "no decisions to learn from" in profiles("learn", code=2).stderr
    assert "Kept 2 decisions" in profiles("review", stdin="s\nwhat\nu\nd\nk\ns\nq\n").stderr
    made = [json.loads(line) for line in profiles("decisions", "--json").stdout.splitlines()]
    asked = [f"{pair['left']['source']}:{pair['left']['id']}" for pair in queue]
    assert [(each["left"], each["same"]) for each in made] == [(asked[0], False), (asked[2], True)]
    assert "The threshold is" in profiles("learn").stdout
    assert len(groups(name)) == 1


def test_add_update_explain_and_merged_export(profiles, people, cli):
    added = profiles("add", "id=n", "first_name=Priya", "last_name=Raman", "email=priya@example.com", "note==1+cmd()")
    assert "manual:n is" in added.stdout and "customers:7" in added.stdout
    profiles("update", "n", "email=", "phone=01225 496 444")
    shown = [json.loads(line) for line in profiles("show", "n", "--json").stdout.splitlines()]
    assert [next(iter(value)) for value in shown[1]["attributes"]] == ["first_name", "last_name", "note", "phone"]
    assert "The same thing, because" in profiles("explain", "n", "7").stdout

    merged = next(row for row in rows_of(profiles("export", "--merged").stdout) if "manual:n" in row["profiles"])
    assert (merged["city"], merged["city sources"], merged["note"]) == ("Bath", "customers:7 members:b", "'=1+cmd()")
    profiles("reject", "n", "7")
    assert "a person decided" in profiles("explain", "n", "7").stdout
    assert "has no profile 'zz'" in profiles("delete", "zz", code=1).stderr
    assert people in cli("profiles", "list").stdout
    assert cli("profiles", "remove", people).exit_code == 0
    assert people not in cli("profiles", "list").stdout


def test_an_export_loads_again_as_the_same_profiles(profiles, people, cli, tmp_path):
    profiles("export", "--out", tmp_path / "all.jsonl")
    again = cli("profiles", "resolve", tmp_path / "all.jsonl", "--no-save", "--format", "jsonl")
    assert again.stdout == (tmp_path / "all.jsonl").read_text(encoding="utf-8")
