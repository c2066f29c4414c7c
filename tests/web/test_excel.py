"""Excel is not needed: the pane runs in Chromium against a stand-in for Office.js."""

import json
import struct
import uuid
from pathlib import Path
from xml.etree import ElementTree

import pytest
import trustme
from playwright.sync_api import expect

TOKEN = "a-token-of-these-tests"
OFFICE = "{http://schemas.microsoft.com/office/appforoffice/1.1}"
# The order that Office's schema demands.
SEQUENCE = (
    "Id Version ProviderName DefaultLocale DisplayName Description IconUrl HighResolutionIconUrl SupportUrl Hosts "
    "Requirements DefaultSettings Permissions VersionOverrides"
)
TOP, LEFT = 2, 1
ROWS = [
    ["Town", "Region", "Population", "Founded"],
    ["Paris", "Texas", 24000, ""],
    ["Dallas", "Texas", 1300000, ""],
    ["Lyon", "France", 520000, ""],
    ["Houston", "", 2300000, ""],
    ["Atlanta", "Georgia", 90, ""],
    ["Markupton", "", "", ""],
    ["Marseille", "", 870000, ""],
]


@pytest.fixture
def secure(serve, tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(tmp_path / "server.pem")
    client = serve(certificate=tmp_path / "server.pem", token=TOKEN)
    client.verify, client.url = str(tmp_path / "authority.pem"), f"{client.url}/token/{TOKEN}"
    return client


def test_the_manifest_needs_https(client):
    assert "only over HTTPS" in client.get("/excel/manifest.xml").json()["message"]


def test_the_manifest_is_in_order_and_its_addresses_answer(secure):
    root = ElementTree.fromstring(secure.get("/excel/manifest.xml").content)
    assert [child.tag.partition("}")[2] for child in root] == SEQUENCE.split()
    assert uuid.UUID(root.find(f"{OFFICE}Id").text)
    resources = {each.get("id"): each.get("DefaultValue") for each in root.iter() if each.get("id")}

    def fetched(url):
        assert url.startswith("https://")
        response = secure.get(url.removeprefix(secure.url))
        assert response.ok
        return response.content

    for each in root.iter():
        value = resources[each.get("resid")] if each.get("resid") else each.get("DefaultValue", "")
        content = fetched(value) if "://" in value else None
        if each.get("size"):
            assert struct.unpack(">II", content[16:24]) == (int(each.get("size")),) * 2


def test_the_pane_links_fills_and_checks(secure, page):
    cells = {f"{TOP + r} {LEFT + c}": {"value": value} for r, row in enumerate(ROWS) for c, value in enumerate(row)}
    cells["5 1"]["formula"], cells["9 2"]["formula"] = "=A1", '=""'
    used = {"top": TOP, "left": LEFT, "height": len(ROWS), "width": len(ROWS[0])}
    sheet = {"name": "Towns", "cells": cells, "used": used, "selected": used | {"height": 1, "width": 1}}
    page.add_init_script(f"window.sheet = {json.dumps(sheet)}")
    page.route("**/hosted/office.js", lambda route: route.fulfill(path=Path(__file__).with_name("office_stand_in.js")))
    page.set_viewport_size({"width": 340, "height": 700})
    page.goto(f"{secure.url}/excel/pane")

    def press(button, summary):
        page.get_by_role("button", name=button, exact=True).click()
        expect(page.locator("h3")).to_contain_text(summary)
        return page.evaluate("sheet.cells")

    cells = press("Link", "11 of 11 names linked")
    assert cells["3 1"]["value"] == "Paris"
    assert cells["3 1"]["address"].endswith("/#entity?kb=web&iri=urn%3At%3AParis_Texas")
    assert TOKEN not in cells["3 1"]["address"]
    assert cells["5 1"] == {"value": "Lyon", "formula": "=A1"}
    expect(page.locator("dl").last).to_contain_text("Town → Regionlocated in")

    cells = press("Check", "checked cells disagrees")
    assert [place for place, cell in cells.items() if "colour" in cell] == ["7 3"]
    page.get_by_role("button", name="D8").click()
    assert page.evaluate("[sheet.selected.top, sheet.selected.left]") == [7, 3]

    cells = press("Fill", "filled")
    assert (cells["6 2"]["value"], cells["8 2"]["value"], cells["8 2"].get("formula")) == ("Texas", "=1+1", None)
    assert cells["9 2"]["formula"] == '=""'
    assert (page.errors, page.elsewhere) == ([], [])
