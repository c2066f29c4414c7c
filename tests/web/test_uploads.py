"""The routes behind the workbench, where a page cannot show it."""

import pytest

import sameas
from sameas.tables.api import get_table
from sameas.web.jobs import Job
from sameas.web.uploads import Upload
from sameas.web.work import kbs


def test_a_sheet_follows_corrections_from_elsewhere_and_is_listed_once(client, name, towns, tmp_path):
    (tmp_path / f"{name}.csv").write_text(towns)
    sameas.annotate_table(tmp_path / f"{name}.csv", "web")
    [stored] = [each for each in client.ok("GET", "/api/sheets") if each["name"] == name]
    bare = client.ok("GET", "/api/sheet", params={"table": stored["table"]})
    assert (bare["has_file"], bare["rows"][0]["cells"]) == (False, ["Paris", "Texas", ""])
    assert "urn:t:Dallas" in client.post("/api/sheet/download", params={"table": stored["table"], "format": "csv"}).text

    which = {"table": client.ok("POST", "/api/sheets", files={"file": (f"{name}.csv", towns)})["table"]}
    assert [each["has_file"] for each in client.ok("GET", "/api/sheets") if each["name"] == name] == [True]
    sameas.correct_cell(name, 1, 0, "urn:t:Paris", "web")
    [row] = client.ok("GET", "/api/sheet", params=which | {"state": "decided"})["rows"]
    assert (row["cells"], row["links"][0]["entity"]) == (["Paris", "Texas", "24000"], "urn:t:Paris")
    client.ok("POST", "/api/sheet/undo", params=which, json={"cells": [[1, 0]]})
    assert get_table(name, "web").cells[0].entity == "urn:t:Paris_Texas"
    found = client.ok("GET", "/api/sheet", params=which | {"q": "france", "order": "surest", "limit": 1})
    assert (found["passing"], len(found["rows"])) == (2, 1)


@pytest.mark.parametrize("route", ["match", "sheets", "kbs", "text/files", "text/columns"])
def test_a_name_is_never_a_path_on_the_servers_disk(client, route, tmp_path):
    secret = tmp_path / "secret.csv"
    secret.write_text("id,name\n1,Hunter Two\n")
    fields = ("file", "list") if route == "match" else ("file",)
    for options in (
        {"json": dict.fromkeys(fields, str(secret))},
        {"data": dict.fromkeys(fields, str(secret))},
        {"files": dict.fromkeys(fields, (None, str(secret)))},
    ):
        assert client.post(f"/api/{route}", **options).status_code == 400
    own = client.post(f"/api/{route}", files=dict.fromkeys(fields, (str(secret), "id,name\n1,Lyon\n2,Dallas\n")))
    assert own.ok, own.text
    assert str(tmp_path) not in own.text
    shown = ("text/links?source=upload/secret.csv", "kb/things?kb=secret", "sheet?table=secret")
    assert "Hunter" not in own.text + "".join(client.get(f"/api/{each}").text for each in shown)
    client.delete("/api/kbs/secret")


def test_a_knowledge_base_is_replaced_only_on_request(client, name):
    files = {"file": (f"{name}.ttl", '<urn:a> <urn:p:caption> "Avalon" .')}
    assert client.ok("POST", "/api/kbs", files=files)["columns"][0] == {
        "name": "urn:p:caption",
        "role": "facts",
        "examples": [],
        "is_header": False,
    }
    assert client.post("/api/kbs", files=files).status_code == 409
    client.ok("POST", f"/api/kb/roles?kb={name}", json={"roles": {"urn:p:caption": "names"}})
    client.ok("POST", "/api/kbs?replace=true", files=files)
    assert [each["name"] for each in client.ok("GET", f"/api/kb/things?kb={name}")] == ["Avalon"]
    assert client.post("/api/kb/roles", json={"roles": {"code": "names"}}).status_code == 400


def test_a_cancelled_load_leaves_nothing(cypher, name, monkeypatch):
    job = Job()
    monkeypatch.setattr("sameas.kb.catalog.write_predicates", lambda *_: setattr(job, "cancelled", True))
    job.run(lambda: kbs.upload([Upload(f"{name}.csv", b"id,name\n1,Avalon\n")], None, False, False))
    assert job.state == "cancelled"
    assert cypher("MATCH (n:Entity|KnowledgeBase) WHERE $name IN [n.kb, n.name] RETURN n", name=name) == []
