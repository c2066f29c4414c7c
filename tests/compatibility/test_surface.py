"""All that the first release offered is still offered. Add lines to what is pinned here, but change none."""

import re
from pathlib import Path

import pytest

import sameas
from compatibility.surface import surface
from sameas.jobs.plan import read_plan
from sameas.kb.settings import read_settings
from sameas.profiles.columns.config import read_config
from sameas.text.word_lists import read_words

ROOT = Path(__file__).parents[2]
PINNED = dict(
    line.partition(" :: ")[::2]
    for line in (ROOT / "tests/compatibility/first_release/surface.txt").read_text(encoding="utf-8").splitlines()
)
VARIABLES = (
    "NEO4J_URI NEO4J_USERNAME NEO4J_PASSWORD NEO4J_DATABASE OPENAI_BASE_URL OPENAI_API_KEY "
    "SAMEAS_HOME SAMEAS_CACHE SAMEAS_HEAP SAMEAS_MAVEN_MIRROR SAMEAS_TOKEN"
)
KB_ROLES = (
    "names aliases descriptions popularity types subclasses parents categories redirects disambiguations links facts "
    "ignore"
)
COLUMN_KINDS = (
    "person given middle family title street place postcode date identifier phone email gender number category list "
    "text relation ignore"
)
READING = {"sheet": '"s"', "header": "true", "separator": '";"', "encoding": '"utf-8"'}
JOB_KEYS = {
    "kb": {"kb": '"k"', "settings": '"s.toml"', "skip_bad": "true", "encoding": '"utf-8"'},
    "text": {"kb": '"k"', "method": '"paths"', "centrality": '"hits"', "min_score": "0.5", "words": '"w.toml"'}
    | {"ner": '"model"', "encoding": '"utf-8"'},
    "table": {"kb": '"k"', "subject": '"a"', "multi_subject": "true", "min_score": "0.5", **READING},
    "profiles": {"kb": '"k"', "collection": '"c"', "unique": '["a"]', "config": '"c.toml"', "id_column": '"n"'}
    | READING,
    "paper": {"kb": '"k"', "llm": '"model"', "threshold": "0.8", "max_calls": "3"},
}


def broken(pinned: list[str], today: list[str] | None) -> list[str]:
    if today is None:
        return ["all of it"]

    def needs(facts):
        return {name for fact in facts if fact.startswith("needs:") for name in fact[6:].split(",") if name}

    # What had no default may have gained one.
    kept = {*today, *(fact.partition("=")[0] for fact in today if not fact.startswith("-"))}
    lost = [fact for fact in pinned if fact not in kept and not fact.startswith("needs:")]
    return lost + [f"now needs {name}" for name in sorted(needs(today) - needs(pinned))]


def test_every_name_command_and_route_is_kept():
    today = surface()
    found = {subject: broken(facts.split(), today.get(subject)) for subject, facts in PINNED.items()}
    assert {subject: lost for subject, lost in found.items() if lost} == {}
    assert "link_text" in dir(sameas)


@pytest.mark.parametrize(
    ("today", "lost"),
    [
        ("text@0 kb@1=None save=True more=1 needs:text", []),
        ("text@0='' kb@1=None save=True needs:", []),
        ("text@0 kb@1=None needs:text", ["save=True"]),
        ("text@0 kb=None save=True needs:text", ["kb@1=None"]),
        ("text@0 kb@1=None save=False needs:text", ["save=True"]),
        ("text@0 kb@1=None save=True more needs:text,more", ["now needs more"]),
    ],
)
def test_additions_pass_and_changes_do_not(today, lost):
    assert broken(["text@0", "kb@1=None", "save=True", "needs:text"], today.split()) == lost


def test_every_environment_variable_is_still_read():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "app").rglob("*.py"))
    assert set(VARIABLES.split()) <= set(re.findall(r'environ\.get\("(\w+)"', source))


@pytest.fixture
def toml(tmp_path):
    def written(*lines):
        (tmp_path / "file.toml").write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / "file.toml"

    return written


@pytest.mark.parametrize(("kind", "keys"), JOB_KEYS.items())
def test_every_key_of_a_jobs_file_is_kept(toml, kind, keys):
    common = (f'[a]\nkind = "{kind}"', 'files = ["f"]', "after = []", 'schedule = "30 2 * * *"')
    job = read_plan(toml(*common, *(f"{key} = {value}" for key, value in keys.items()))).jobs["a"]
    assert (job.kind, job.schedule, set(job.options) >= set(keys)) == (kind, "30 2 * * *", True)


def test_every_key_of_a_knowledge_bases_settings_is_kept(toml):
    roles = (f'{key} = ["p-{key}"]' for key in KB_ROLES.split())
    read = read_settings(toml(*roles, 'languages = ["en"]', 'walk = ["w"]', 'base_iri = "urn:x:"', "[weights]\np = 2"))
    assert len(set(read.roles.values())) == len(KB_ROLES.split())
    assert (read.languages, read.walk, read.base_iri, read.weights) == (("en",), ("w",), "urn:x:", {"p": 2})


def test_every_key_of_a_word_list_is_kept(toml):
    read = read_words(
        toml('sports = ["polo"]', 'proper_types = ["ship"]', '[names]\nx = "y"', '[cues]\nopera = "aria"')
    )
    assert ("polo" in read.sports, "ship" in read.proper_types) == (True, True)
    assert (read.names["x"], read.cues["opera"]) == (("y",), {"aria"})


def test_every_key_and_kind_of_a_column_is_kept(toml):
    full = 'a = { kind = "date", field = "f", key = true, separator = ";", day_first = true, decimal_comma = true }'
    first, *others = read_config(toml("[s]", full, *(f'{kind} = "{kind}"' for kind in COLUMN_KINDS.split())))
    assert (first.field, first.key, first.separator, first.day_first, first.decimal_comma) == (
        "f",
        True,
        ";",
        True,
        True,
    )
    assert [column.kind for column in others] == COLUMN_KINDS.split()
