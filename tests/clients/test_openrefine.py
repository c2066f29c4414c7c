"""OpenRefine itself against the server: by its own commands, and in a browser. On Debian: apt install openrefine."""

import csv
import json
import os
import shutil
import socket
import subprocess
import time
from contextlib import suppress

import psutil
import pytest
import requests
from playwright.sync_api import expect

import sameas
from browser import browser, page  # noqa: F401
from web.conftest import Client, serving

PLACES = """
@prefix : <http://x.test/o#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
:Texas a :Region ; rdfs:label "Texas" . :France a :Region ; rdfs:label "France" .
:Paris a :City ; rdfs:label "Paris" ; rdfs:comment "On the Seine" ; :in :France ; :visitors 8100000000 ; :capital true .
:Paris_TX a :City ; rdfs:label "Paris" ; rdfs:comment "In Lamar County" ; :in :Texas ; :visitors 24000 ;
    :founded "1844-02-03"^^xsd:date .
<http://x.test/A&M+> a :City ; rdfs:label "College Station" ; rdfs:comment "A campus town" ; :in :Texas .
"""
TOWNS = "City,Region\nParis,Texas\nParis,France\nCollege Station,Texas\nNowhereville,\n"
ONTOLOGY = "http://x.test/o#"
ALL_ROWS = {"facets": [], "mode": "row-based"}


@pytest.fixture(scope="module")
def service(graph, tmp_path_factory):
    path = tmp_path_factory.mktemp("kb") / "refined.ttl"
    path.write_text(PLACES)
    sameas.load_kb(path, force=True)
    with serving() as client:
        yield f"{client.url}/reconcile/refined"
    sameas.drop_kb("refined")


@pytest.fixture(scope="module")
def refine(tmp_path_factory):
    program = shutil.which("openrefine") or shutil.which("refine") or pytest.fail("Put openrefine on PATH.")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    folder = tmp_path_factory.mktemp("refine")
    command = [program, "-i", "127.0.0.1", "-p", str(port), "-m", "400M", "-d", folder, "-x", "refine.headless=true"]
    with (folder / "log.txt").open("w") as log:
        process = psutil.Popen(command, stdout=log, stderr=subprocess.STDOUT, env=os.environ | {"HOME": str(folder)})
    try:
        with Client(f"http://127.0.0.1:{port}") as client:
            wait_for(lambda: client.get("/command/core/get-version").ok)
            client.params = {"csrf_token": client.ok("GET", "/command/core/get-csrf-token")["token"]}
            yield client
    finally:
        for each in [*process.children(recursive=True), process]:
            each.kill()


def wait_for(is_done):
    for _ in range(400):
        with suppress(requests.ConnectionError):
            if is_done():
                return
        time.sleep(0.5)
    pytest.fail("OpenRefine has not answered, or has not finished.")


@pytest.fixture
def project(refine):
    options = {"format": "text/line-based/*sv", "options": json.dumps({"separator": ",", "encoding": "UTF-8"})}
    created = refine.post(
        "/command/core/create-project-from-upload",
        files={"project-file": ("towns.csv", TOWNS)},
        data=options,
        allow_redirects=False,
    )
    return {"project": created.headers["Location"].rpartition("=")[2]}


def apply(refine, project, **operation):
    operations = json.dumps([operation | {"engineConfig": ALL_ROWS}])
    answer = refine.ok("POST", "/command/core/apply-operations", params=project, data={"operations": operations})
    assert answer["code"] != "error", answer
    wait_for(lambda: not refine.ok("GET", "/command/core/get-processes", params=project)["processes"])


def reconcile(refine, project, service, details):
    manifest = requests.get(service, timeout=60).json()
    spaces = {key: manifest[key] for key in ("identifierSpace", "schemaSpace")}
    config = {"mode": "standard-service", "service": service, "autoMatch": True, "limit": 0, "columnDetails": details}
    kind = {"id": f"{ONTOLOGY}City", "name": "City"}
    apply(refine, project, op="core/recon", columnName="City", config=config | spaces | {"type": kind})
    return spaces


def test_reconciling_and_adding_columns(refine, project, service):
    by_region = [{"column": "Region", "propertyName": "in", "propertyID": f"{ONTOLOGY}in"}]
    spaces = reconcile(refine, project, service, by_region)
    properties = [
        {"id": ONTOLOGY + name, "name": name, "settings": {"limit": ""}}
        for name in ("visitors", "capital", "founded", "in")
    ]
    apply(
        refine,
        project,
        op="core/extend-reconciled-data",
        baseColumnName="City",
        endpoint=service,
        columnInsertIndex=2,
        extension={"properties": properties},
        **spaces,
    )
    exported = refine.post("/command/core/export-rows/out.csv", data=project | {"format": "csv"}).text
    texas, france, college, nowhere = list(csv.DictReader(exported.splitlines()))
    assert (texas["visitors"], texas["founded"][:10], texas["in"]) == ("24000", "1844-02-03", "Texas")
    assert (float(france["visitors"]), france["capital"]) == (8_100_000_000, "true")
    assert (college["in"], nowhere["in"]) == ("Texas", "")


def test_a_person_adds_the_service_sees_previews_and_gets_proposals(refine, project, service, page):  # noqa: F811
    failed = []
    page.on("response", lambda answer: answer.url.startswith(service) and not answer.ok and failed.append(answer.url))
    page.goto(f"{refine.url}/project?project={project['project']}")

    def choose(*items):
        page.locator("th", has_text="City").locator(".column-header-menu").click()
        for item in items:
            page.locator(".menu-item", has_text=item).last.click()

    choose("Reconcile", "Start reconciling")
    page.get_by_role("button", name="Add standard service").click()
    page.locator(".dialog-frame").last.locator("input").fill(service)
    page.get_by_role("button", name="Add service").click()
    page.get_by_text(f"{ONTOLOGY}City").wait_for()
    page.get_by_role("button", name="Start reconciling").click()

    for name, description in {"Paris": "On the Seine", "College Station": "A campus town"}.items():
        page.locator(".data-table a", has_text=name).first.hover()
        expect(page.frame_locator(".data-table-topic-popup:visible iframe").last.locator("body")).to_contain_text(
            description
        )

    choose("Edit column", "Add columns from reconciled values")
    expect(page.locator(".suggested-property", has_text="visitors")).to_be_visible()
    page.locator(".dialog-frame input").first.press_sequentially("vis")
    with page.expect_response(lambda answer: "/flyout" in answer.url):
        page.locator(".fbs-item", has_text="visitors").hover()
    assert failed == []
