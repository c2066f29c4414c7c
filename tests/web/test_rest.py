import gzip
import io
import threading
from pathlib import Path
from urllib.parse import quote

import openpyxl
import pytest
from fastapi import Response

import sameas
from sameas.util.progress import progress, warn
from sameas.web import limits
from sameas.web.jobs import Job

RODEO = "🤠 The rodeo left Dallas and Houston for Paris, in Texas."
RECORDS = Path(__file__).parents[1] / "profiles/data"
PAPER = "# Fast parsing\n\nWe present a dependency parser. The dependency parser uses a beam search.\n"


def links(document):
    return {mention["text"]: mention["entity"] for mention in document["mentions"]}


def cell(table, row, column):
    return next(each for each in table["cells"] if (each["row"], each["column"]) == (row, column))


def test_search_and_about(client, name):
    assert client.ok("GET", "/api/kbs")[0]["name"] == "web"
    assert client.ok("GET", "/api/entities?q=Marseile")[0]["iri"] == "urn:t:Marseille"
    client.ok("POST", "/api/text/link", json={"id": name, "text": "It rains. Marseille is in France."})
    about = client.ok("GET", "/api/about?entity=urn:t:Marseille")
    assert (name, "Marseille is in France.") in [(each["source"], each["context"]) for each in about["sentences"]]


def test_text_gets_the_answer_of_the_python_api(client):
    answer = client.ok("POST", "/api/text/link?save=false&explain=true", json={"text": RODEO})
    expected = sameas.link_text(RODEO, "web", save=False)
    assert [(m["start"], m["entity"], m["score"]) for m in answer["mentions"]] == [
        (m.start, m.entity, m.score) for m in expected.mentions
    ]
    assert links(answer)["Paris"] == "urn:t:Paris_Texas"
    assert client.get(f"/api/documents/{answer['id']}").status_code == 404
    topics = [topic["name"] for topic in client.ok("POST", "/api/text/topics", json=answer)]
    assert topics == [topic.name for topic in sameas.find_topics(expected)]
    assert "Texas" in topics


def test_corrections_outlive_a_rerun_and_a_reload(client, name, towns, places_file):
    key = f"news/{name} #1?"
    path, start = quote(key, safe=""), RODEO.index("Paris")
    span = {"start": start, "end": start + 5}

    def rerun():
        document = client.ok("POST", "/api/text/link", json={"id": key, "text": RODEO})
        return links(document), client.ok("POST", "/api/tables/annotate", files={"file": (f"{name}.csv", towns)})

    rerun()
    client.ok("PUT", f"/api/corrections/documents/{path}", json=span | {"entity": "urn:t:Paris"})
    client.ok("PUT", f"/api/corrections/tables/{name}", json={"row": 2, "column": 0, "entity": None})
    sameas.load_kb(places_file, "web", force=True)
    linked, table = rerun()
    assert linked["Paris"] == "urn:t:Paris"
    assert (cell(table, 2, 0)["entity"], cell(table, 2, 0)["confirmed"]) == (None, True)

    client.ok("DELETE", f"/api/corrections/documents/{path}", params=span)
    client.ok("DELETE", f"/api/corrections/tables/{name}?row=2&column=0")
    linked, table = rerun()
    assert (linked["Paris"], cell(table, 2, 0)["entity"]) == ("urn:t:Paris_Texas", "urn:t:Dallas")


def test_an_upload_is_stored_under_its_own_name(client, name, towns):
    upload = {"file": (f"C:\\Users\\ann\\{name}.csv.gz", gzip.compress(towns.encode("utf-16")))}
    table = client.ok("POST", "/api/tables/annotate?rows=true", files=upload)
    assert (table["name"], table["source"], cell(table, 1, 0)["entity"]) == (name, None, "urn:t:Paris_Texas")
    assert table["rows"][0] == {"number": 1, "cells": ["Paris", "Texas", "24000"]}
    assert [each["key"] for each in client.ok("GET", "/api/tables") if each["name"] == name] == [name]
    client.ok("DELETE", f"/api/tables/{name}")
    assert client.get(f"/api/tables/{name}").status_code == 404


def test_fill_and_check_take_rows(client, towns):
    rows = {"rows": [line.split(",") for line in towns.splitlines()]}
    filled = client.ok("POST", "/api/tables/fill?add=code&add=area", json=rows)
    assert [(c["row"], c["column"], c["value"]) for c in filled["cells"]] == [(1, 4, "115.5"), (4, 1, "Texas")]
    [wrong] = client.ok("POST", "/api/tables/check", json=rows)["disagreements"]
    assert (wrong["row"], wrong["expected"]) == (5, ["500000"])


def test_downloads_keep_the_workbook_and_run_nothing(client, towns):
    book = openpyxl.Workbook()
    for line in [*towns.splitlines(), "Markupton,,"]:
        book.active.append([value or None for value in line.split(",")])
    book.create_sheet("Notes").append(["kept"])
    book.save(content := io.BytesIO())
    upload = {"file": ("Städte.xlsx", content.getvalue())}

    response = client.post("/api/tables/fill?format=xlsx", files=upload)
    copy = openpyxl.load_workbook(io.BytesIO(response.content))
    assert (copy.sheetnames, copy.active["B8"].value, copy.active["B8"].data_type) == (["Sheet", "Notes"], "=1+1", "s")
    assert "St%C3%A4dte" in response.headers["Content-Disposition"]
    assert "Markupton,'=1+1," in client.post("/api/tables/fill?format=csv", files=upload).text
    assert "urn:t:Paris_Texas,Paris" in client.post("/api/tables/annotate?format=csv&save=false", files=upload).text


def test_profiles(client, name):
    collection = {"collection": name}
    files = [("file", (file, (RECORDS / file).read_bytes())) for file in ("customers.csv", "members.csv")]
    resolved = client.ok("POST", "/api/profiles/resolve", params=collection, files=files)
    assert any({"customers:1", "customers:2"} <= set(refs) for refs in resolved["clusters"].values())

    def refs():
        return {each["ref"] for each in client.ok("GET", "/api/profiles/customers:1", params=collection)["members"]}

    twin = {"id": "x", "first_name": "Richard", "last_name": "Okafor", "email": "r.okafor@example.org"}
    client.ok("POST", "/api/profiles", params=collection, json=[twin | {"date_of_birth": "1971-03-14"}])
    assert "manual:x" in refs()
    client.ok("PUT", "/api/profiles/manual:x", params=collection, json={"first_name": "Zed", "last_name": "Quill"})
    assert "manual:x" not in refs()
    assert client.ok("GET", "/api/profiles", params=collection | {"q": "quill"})[0]["profile"]["ref"] == "manual:x"

    pair = {"left": "customers:1", "right": "customers:2"}
    assert client.ok("GET", "/api/pair", params=collection | pair)["contributions"][0]["score"] > 0
    decision = client.ok("POST", "/api/decisions", params=collection, json=pair | {"same": False})
    assert "customers:2" not in refs()
    client.ok("DELETE", f"/api/decisions/{decision['number']}", params=collection)
    assert "customers:2" in refs()


def test_papers_with_a_common_name_are_told_apart_by_title(client, name):
    files = [("file", ("main.md", PAPER.replace("Fast", f"{name} {word}"))) for word in ("Fast", "Slow")]
    built = client.ok("POST", "/api/papers", files=files)
    assert [paper["id"] for paper in built] == [f"{name} {word} parsing/main.md" for word in ("Fast", "Slow")]
    paper = client.ok("GET", f"/api/papers/{built[0]['id']}")
    assert paper["source"] == "main.md"
    assert "dependency parser" in [concept["label"] for concept in paper["concepts"]]


def test_a_job_gives_what_the_request_would(client, towns):
    def through_a_job(**options):
        started = client.post("/api/tables/annotate?background=true&save=false", **options)
        assert started.status_code == 202
        return client.ok("GET", started.headers["Location"] + "?wait=60"), client.get(
            started.headers["Location"] + "/result"
        )

    upload = {"file": ("towns.csv", towns)}
    job, result = through_a_job(files=upload)
    assert (job["state"], result.json()) == ("done", client.ok("POST", "/api/tables/annotate?save=false", files=upload))
    job, result = through_a_job(files={"file": ("towns.xlsx", b"PK\x03\x04 broken")})
    assert (job["state"], result.status_code, result.json()) == ("failed", 400, job["error"])
    assert job["error"]["message"].startswith("towns.xlsx: this is not a workbook")


def test_a_job_shows_progress_and_can_be_cancelled(client):
    job, halfway, go_on = Job(), threading.Event(), threading.Event()

    def work():
        with progress("Counting", 10) as advance:
            advance(5)
            warn("It is slow.")
            halfway.set()
            go_on.wait()
            advance(5)
        return Response()

    thread = threading.Thread(target=job.run, args=[work])
    thread.start()
    halfway.wait()
    status, job.cancelled = job.status(), True
    go_on.set()
    thread.join()
    assert (status.state, vars(status.progress)) == ("running", {"label": "Counting", "done": 5, "total": 10})
    assert (status.messages, job.state) == (["It is slow."], "cancelled")


@pytest.mark.parametrize(
    ("method", "path", "options", "status", "words"),
    [
        ("GET", "/api/entities?q=a&kb=nope", {}, 404, "no knowledge base 'nope'"),
        ("GET", "/api/entities", {}, 400, "q: Field required"),
        ("GET", "/api/nothing", {}, 404, "no route GET /api/nothing"),
        ("GET", "/api/jobs/1", {}, 404, "no job '1'"),
        ("POST", "/api/text/link", {"data": '{"text": "a"}'}, 400, "Content-Type: application/json"),
        ("POST", "/api/text/link", {"data": "{", "headers": {"Content-Type": "application/json"}}, 400, "not JSON"),
        ("POST", "/api/text/link", {"json": {"text": "a", "mentions": [{"start": 0, "end": 9}]}}, 400, "not within"),
        ("POST", "/api/text/link", {"json": {"text": "a" * (limits.TEXT_CHARACTERS + 1)}}, 413, "1000000 characters"),
        ("POST", "/api/tables/annotate", {"json": {"rows": "towns.csv"}}, 400, "rows: Input should be"),
        ("POST", "/api/tables/annotate", {"data": "a,b"}, 415, "Upload a file"),
        ("POST", "/api/tables/annotate", {"files": {"table": ("a.csv", "a")}}, 400, "form field `file`"),
        ("POST", "/api/tables/annotate", {"files": {"file": ("a.csv", "a")}, "data": {"kb": "x"}}, 400, "the address"),
        ("POST", "/api/tables/check", {"json": {"rows": [["a"]] * (limits.TABLE_ROWS + 2)}}, 413, "rows"),
        (
            "POST",
            "/api/tables/check",
            {"files": {"file": ("a.csv", "1\n" * (limits.TABLE_ROWS + 2))}},
            413,
            "a.csv has",
        ),
        ("POST", "/api/profiles/resolve", {"files": [("file", ("a.csv", "id,x\n1,b"))] * 2}, 400, "a.csv: a.csv is"),
    ],
)
def test_errors_name_the_cause(client, method, path, options, status, words):
    response = client.request(method, path, **options)
    assert (response.status_code, set(response.json())) == (status, {"error", "message"})
    assert words in response.json()["message"]
    assert "sameas-upload" not in response.text


def test_a_warning_about_an_upload_comes_with_the_answer(client):
    response = client.post(
        "/api/tables/annotate?save=false", files={"file": ("č.csv", "Town,Size\nLyon,5\nDallas,6,7\n")}
    )
    assert response.headers["Sameas-Message"].startswith("%C4%8D.csv, row 3: more cells than the header's 2")
