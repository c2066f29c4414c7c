import csv
import io
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest

import sameas
from sameas.errors import UsageError
from sameas.jobs import api as jobs
from sameas.profiles.api import list_profiles, remove_collection
from sameas.profiles.output.confidence import confidences
from sameas.profiles.results import StoredProfile
from sameas.text.api import list_documents, remove_document
from sameas_loaders.profiles import Profile, Value
from sources.people import CSV, DICTS, frame, write_sqlite

CUSTOMERS = Path(__file__).parents[1] / "profiles/data/customers.csv"
TOWNS = """
@prefix : <urn:t:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:a a :Town ; rdfs:label "Avalon" ; :people 120 ; :in :n . :b a :Town ; rdfs:label "Brigadoon" ; :people 45 ; :in :n .
:c a :Town ; rdfs:label "Camelot" ; :people 900 ; :in :n . :d a :Town ; rdfs:label "Dunwich" ; :people 77 ; :in :n .
:n rdfs:label "Northland" .
"""


@pytest.fixture(scope="module")
def kb(graph, tmp_path_factory):
    path = tmp_path_factory.mktemp("kb") / "northland.ttl"
    path.write_text(TOWNS, encoding="utf-8")
    yield sameas.load_kb(path).kb.name
    sameas.drop_kb("northland")


@pytest.fixture
def towns():
    names = ["Avalon", None, "Brigadoon", "Camelot", "Dunwich"]
    return pd.DataFrame({"town": names, "people": pd.array([120, None, 45, None, 78], "Int64")}, index=list("qxqrs"))


def test_results_of_a_frame_keep_its_index_and_types(kb, towns):
    changed = towns.copy()
    annotated = sameas.annotate_table(changed, kb, save=False)
    changed.index = list("later")
    found = annotated.to_pandas()
    assert (list(found.index), found.people.dtype) == (list("qxqrs"), "Int64")
    assert found["town IRI"].fillna("").tolist() == ["urn:t:a", "", "urn:t:b", "urn:t:c", "urn:t:d"]
    filled = sameas.fill_table(towns, kb, add="in").to_pandas()
    assert (filled.people["r"], filled.people.dtype, filled.iloc[0, -1]) == (900, "Int64", "Northland")
    assert sameas.check_table(towns, kb).to_pandas().expected.to_dict() == {"s": "77"}


def test_match_takes_every_form_on_both_sides(cli, tmp_path):
    firms = pd.DataFrame(
        {"no": [2**60 + 1, 2, 3], "name": ["Acme Corporation", "Globex Ltd", "Initech"], "zip": ["007", "1", None]}
    )
    bills = pd.DataFrame({"firm": ["GLOBEX LIMITED", "Zzyzx Quarry", "Acme Corp."]}, index=list("bab"))
    found = sameas.match(bills, firms.set_index("no"), kb="firms", save=False).to_pandas()
    assert (list(found.index), list(found.columns)) == (
        list("bab"),
        ["firm", "match_name", "match_zip", "match_no", "match_score"],
    )
    assert (found.match_no.fillna(0).tolist(), found.match_zip.fillna("").tolist()) == (
        [2, 0, 2**60 + 1],
        ["1", "", "007"],
    )
    database = write_sqlite(tmp_path / "shop.db", bills=bills, firms=firms.set_index("no").assign(no=firms.no.array))
    outcome = cli(
        "match", f"{database}#bills", f"{database}#firms", "--kb", "firms", "--no-save", "-o", tmp_path / "a.parquet"
    )
    sameas.drop_kb("firms")
    assert outcome.exit_code == 0, outcome.stderr
    assert pd.read_parquet(tmp_path / "a.parquet").match_zip.fillna("").tolist() == ["1", "", "007"]


def test_a_notebook_shows_a_table_in_which_text_stays_text(kb):
    rows = pl.DataFrame({"town": ["Avalon", "Camelot", "<script>"]})
    page = sameas.annotate_table(rows, kb, save=False)._repr_html_()
    assert "<td>urn:t:c</td>" in page
    assert "<td>&lt;script&gt;</td>" in page


def test_parquet_comes_out_with_the_types_that_went_in(kb, towns, cli, tmp_path):
    towns.to_parquet(tmp_path / "in.parquet")
    outcome = cli(
        "table",
        "annotate",
        tmp_path / "in.parquet",
        "--kb",
        kb,
        "--no-save",
        "-o",
        tmp_path / "out.parquet",
    )
    assert outcome.exit_code == 0, outcome.stderr
    found = pd.read_parquet(tmp_path / "out.parquet")
    assert (found.people.dropna().tolist(), found["town score"].dtype) == ([120, 45, 78], "float64")
    assert found["town IRI"].fillna("").tolist() == ["urn:t:a", "", "urn:t:b", "urn:t:c", "urn:t:d"]


def test_every_form_gives_one_resolution_and_one_knowledge_base(graph, tmp_path):
    (tmp_path / "people.csv").write_text(CSV, encoding="utf-8")
    frame().to_parquet(tmp_path / "people.parquet")
    database = write_sqlite(tmp_path / "shop.db", other=pd.DataFrame({"a": [1]}), people=pd.DataFrame(DICTS))
    forms = [tmp_path / "people.csv", tmp_path / "people.parquet", f"{database}#people", {"people": frame()}]
    resolutions = [sameas.resolve_profiles(form, collection="forms", save=False) for form in forms]
    assert all(each == resolutions[0] for each in resolutions)
    facts = []
    for form in forms[0], forms[3]:
        sameas.load_kb(form, "forms")
        facts.append(sameas.get_entity(sameas.search_kb("Ann Lee", "forms")[0].iri, "forms").facts)
    sameas.drop_kb("forms")
    assert facts[0] == facts[1]
    assert "00042" in [fact.value for fact in facts[0]]


def test_whole_numbers_that_pandas_wrote_as_floats_are_read_as_its_frame_is(graph, tmp_path):
    people = pd.DataFrame({"name": ["Ann Lee", "A Lee", "Bo Chen"], "born": [19710314, 19710314, None]})
    people.to_csv(tmp_path / "floats.csv", index=False)
    ours, theirs = (sameas.resolve_profiles(each, save=False) for each in ({"floats": people}, tmp_path / "floats.csv"))
    assert (ours.columns, ours.confidence) == (theirs.columns, theirs.confidence)
    assert theirs.columns[1].kind == "date"


def test_many_texts_keep_their_index_and_offsets(kb):
    texts = pd.Series(["  We left Avalon.", None, "Camelot and Dunwich"], index=[7, 8, 9])
    for linked in (
        sameas.link_texts(texts, kb, save=False),
        sameas.link_texts(texts.to_frame("c"), kb, column="c", save=False),
    ):
        found = linked.to_pandas().dropna(subset="entity")
        assert list(zip(found.index, found.start, found.entity, strict=True)) == [
            (7, 10, "urn:t:a"),
            (9, 0, "urn:t:c"),
            (9, 12, "urn:t:d"),
        ]
    with pytest.raises(UsageError, match="column="):
        sameas.link_texts(texts.to_frame(), kb)
    with pytest.raises(UsageError, match="link_texts"):
        sameas.link_text(["Avalon"], kb)


def test_each_row_is_a_document_until_it_leaves_the_file(kb, cli, tmp_path):
    path = tmp_path / "tickets.csv"

    def link(rows):
        path.write_text("id,comment\n" + rows, encoding="utf-8")
        outcome = cli("text", "link", path, "--column", "Comment", "--kb", kb, "--format", "csv")
        return [(row["id"], row["entity"]) for row in csv.DictReader(io.StringIO(outcome.stdout)) if row["entity"]]

    assert link("T1,We left Avalon.\nT2,We saw Camelot.\n") == [("T1", "urn:t:a"), ("T2", "urn:t:c")]
    assert link("T2,We saw Camelot.\n") == [("T2", "urn:t:c")]
    [stored] = [each for each in list_documents() if str(path.resolve()) in each.key]
    remove_document(stored.key)
    assert "one of: id, comment" in cli("text", "link", path, "--column", "remark", "--kb", kb).stderr


def test_a_resolution_stands_beside_the_users_rows(graph):
    customers = pd.read_csv(CUSTOMERS, parse_dates=["date_of_birth"]).sample(frac=1, random_state=1)
    found = sameas.resolve_profiles(customers, save=False).to_pandas()
    pd.testing.assert_frame_equal(found[customers.columns], customers)
    assert (found.cluster[0], found.cluster_size[0]) == (found.cluster[1], 2)
    assert found.cluster[0] != found.cluster[2]


def test_the_workbook_has_the_members_together_and_export_agrees(cli, tmp_path):
    lines = CUSTOMERS.read_text(encoding="utf-8").splitlines()
    (tmp_path / "mixed.csv").write_text("\n".join([*lines[:2], *lines[3:], lines[2]]), encoding="utf-8")
    assert cli("profiles", "resolve", tmp_path / "mixed.csv", "--out", tmp_path / "a.xlsx").exit_code == 0
    exported = {row["id"]: row for row in csv.DictReader(io.StringIO(cli("profiles", "export", "-c", "mixed").stdout))}
    kept = cli("profiles", "export", "-c", "mixed", "--keep", "address=fullest", "--out", tmp_path / "b.parquet")
    remove_collection("mixed")
    header, *rows = openpyxl.load_workbook(tmp_path / "a.xlsx").active.values
    assert header == ("source", "id", "cluster", "name", "cluster_size", "confidence", *lines[0].split(",")[1:])
    assert [(row[1], row[4], row[6]) for row in rows[:2]] == [("1", 2, "Richard"), ("2", 2, "Dick")]
    assert {row[1]: row[5] for row in rows} == {key: float(row["confidence"]) for key, row in exported.items()}
    assert kept.exit_code == 0, kept.stderr
    survivor = pd.read_parquet(tmp_path / "b.parquet").set_index("profiles").loc["mixed:1 mixed:2"]
    assert (survivor.address, survivor.address_from, survivor.cluster_size) == ("12 Maple Boulevard", "mixed:1", 2)


def test_a_cluster_is_as_sure_as_the_weakest_match_that_it_needs():
    left, right, chances = map(np.array, zip((0, 1, 0.99), (1, 2, 0.8), (0, 2, 0.3), (2, 3, 0.25), strict=True))
    assert confidences(list("aaabc"), left, right, chances) == {"a": 0.8, "b": 0.75, "c": 1.0}


RECORDS = {
    "crm:1": {"name": "ANN LEE", "phone": "111", "town": "n/a", "seen": "25/12/2020"},
    "crm:2": {"name": "Ann Lee", "phone": "222", "town": "n/a", "seen": "01/02/2024"},
    "shop:1": {"name": "Annabel Lee", "phone": "3333", "town": "Ely", "seen": "2024-01-15"},
    "shop:2": {"phone": "4", "seen": "2024-01-15 09:30:00"},
}


@pytest.mark.parametrize(
    ("keep", "name", "phone"),
    [
        ([], "crm:2", "shop:1"),
        (["fullest"], "shop:1", "shop:1"),
        (["newest:seen"], "crm:2", "crm:2"),
        (["oldest:Seen"], "crm:1", "crm:1"),
        (["source:shop", "newest:seen"], "shop:1", "shop:2"),
        (["source:shop", "phone=oldest:seen"], "shop:1", "crm:1"),
    ],
)
def test_the_surviving_values(keep, name, phone):
    profiles = tuple(
        StoredProfile(Profile(*ref.split(":"), tuple(Value(*pair) for pair in values.items())), "", "c")
        for ref, values in RECORDS.items()
    )
    resolution = sameas.Resolution("c", profiles, (), (), 0, 0, ())
    [survivor] = resolution.survivors(keep).records
    assert (survivor.origins["name"], survivor.origins["phone"], survivor.values["town"]) == (name, phone, "Ely")
    assert survivor.values["phone"] == RECORDS[phone]["phone"]
    for wrong in ("newest", "fax=fullest", "source:web", "newest:town"):
        with pytest.raises(UsageError):
            resolution.survivors(wrong)


def test_a_job_takes_a_database_table_again_only_when_it_has_changed(graph, tmp_path):
    (tmp_path / "jobs.toml").write_text('[from_sql]\nkind = "profiles"\nfiles = ["shop.db#people"]', encoding="utf-8")
    statuses = []
    for rows in (3, 3, 4):
        (tmp_path / "shop.db").unlink(missing_ok=True)
        write_sqlite(tmp_path / "shop.db", people=frame()[:rows])
        statuses += [run.status for run in sameas.run_jobs(tmp_path / "jobs.toml")]
    assert (statuses, len(list_profiles(collection="from_sql"))) == (["done", "unchanged", "done"], 4)
    remove_collection("from_sql")
    jobs.forget_jobs(tmp_path / "jobs.toml")
