"""From an empty home to a download, in a browser."""

import pytest
from playwright.sync_api import expect

from apart import own_server
from sameas.graph import connect
from sameas.web.pages import STATIC
from web.conftest import serving

pytestmark = pytest.mark.apart
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with own_server(tmp_path_factory.mktemp("journeys") / "home"), serving() as client:
        assert [client.ok("GET", f"/api/{kind}") for kind in ("kbs", "collections", "sheets")] == [[], [], []]
        yield client


def example(name, more=""):
    content = (STATIC / "examples" / name).read_text(encoding="utf-8") + more
    return {"name": name, "mimeType": "text/csv", "buffer": content.encode()}


def key(page, pressed):
    page.keyboard.press(pressed)
    expect(page.locator("[aria-busy=true]")).to_have_count(0)


def answer(page, invoice):
    return page.locator("tr", has_text=invoice).locator("td[data-place]")


def test_matching(page, client, visit, serious, downloaded):
    visit()
    assert serious() == []
    page.get_by_role("region", name="Match a list against another").get_by_role("link").click()
    invoices = example("invoices.csv", f"=1+1,{MARKUP},,1\n")
    for _ in range(2):
        page.locator(".zones input").nth(0).set_input_files(invoices)
        page.locator(".zones input").nth(1).set_input_files(example("suppliers.csv"))
        expect(page.locator(".grid")).to_contain_text(MARKUP)
        expect(page.locator(".stored li")).to_have_count(1)
        page.get_by_role("button", name="New").click()
    page.locator(".stored a").click()
    expect(page.get_by_label("Match", exact=True)).to_have_value("1")

    # From here on, the review is by keyboard alone.
    key(page, "r")
    while "I-104" not in page.locator("tr:has(.selected)").inner_text():
        key(page, "ArrowUp")
    assert serious() == []
    key(page, "e")
    names = page.locator(".candidate a").all_inner_texts()
    key(page, str(names.index("Brightwater Logistics Ltd") + 1))
    expect(page.locator("td.decided")).to_have_text(["Brightwater Logistics Ltdyou"] * 2)
    expect(answer(page, "I-105")).to_be_focused()
    key(page, "n")
    expect(answer(page, "I-105")).to_contain_text("no match")
    key(page, "u")
    expect(answer(page, "I-105")).to_contain_text("Kestrel Office Supplies")
    key(page, "ArrowDown")
    key(page, "n")

    page.get_by_role("button", name="Accept").click()
    expect(answer(page, "I-101")).to_have_text("Orvane Optics Limitedyou")
    expect(page.get_by_role("button", name="Accept 0")).to_be_disabled()
    page.get_by_role("status").get_by_role("button", name="Undo").click()
    expect(page.locator("td.decided")).to_have_count(3)
    page.get_by_label("Add a column").select_option(label="Sells")
    expect(page.locator("td.added").first).to_have_text("Lenses")
    page.get_by_role("button", name="Decided").click()
    expect(page.locator("tbody tr")).to_have_count(3)

    page.reload()
    expect(page.locator("td.added")).to_have_text(["Haulage", "", "Haulage"])
    rows = {row["Invoice"]: row for row in downloaded("With matches, as xlsx")}
    assert [rows[invoice]["match_No"] for invoice in ("I-101", "I-104", "I-114", "I-106")] == [
        "S01",
        "S03",
        "S03",
        None,
    ]
    assert (rows["I-104"]["match_score"], rows["=1+1"]["Vendor"], len(rows)) == (1, MARKUP, 17)

    page.get_by_label("against").select_option("Town")
    expect(page.locator("thead th").nth(2)).to_contain_text("Town")
    client.ok("DELETE", "/api/tables/invoices")
    assert connect().driver.execute_query("MATCH (n:SameasUpload) RETURN n").records == []


def test_duplicates(page, visit, serious, downloaded):
    visit()
    page.get_by_role("region", name="Find duplicates").get_by_role("link").click()
    twice = f"90,{MARKUP},=Zed,2001-01-01,,,z@example.org\n91,{MARKUP},=Zed,2001-01-01,,,z@example.org\n"
    page.set_input_files("input[type=file]", [example("shop.csv", twice), example("newsletter.csv")])
    page.locator(".picks a", has_text=MARKUP).click()
    expect(page.locator(".records")).to_contain_text(MARKUP)
    page.get_by_label("Order").select_option(label="Most doubtful first")
    expect(page.locator(".picks a").first).to_contain_text("Moss")
    expect(page.locator(".records mark")).to_have_text(["90 High Street", "2 Quay Lane"])
    expect(page.locator(".graph .concept")).to_have_count(3)
    assert serious() == []
    page.get_by_label("Does not belong: shop:9").click()
    expect(page.locator(".records tbody tr")).to_have_count(2)

    page.get_by_role("link", name="Review").click()
    expect(page.locator(".pair")).to_be_visible()
    assert serious() == []
    left, decisions = int(page.locator(".count").inner_text()), page.locator(".summary").inner_text()
    key(page, "n")
    expect(page.locator(".count")).to_have_text(str(left - 1))
    key(page, "u")
    expect(page.locator(".summary")).to_have_text(decisions)
    key(page, "y")
    asked = page.url.replace("view=review", "left=shop:4&right=shop:5")
    page.goto(asked)
    expect(page.locator(".pair")).to_contain_text("7 Abbey Walk")
    key(page, "n")
    # Kate is still likely to be this record, which has gone to the other cluster.
    page.goto(asked.replace("left=shop:4", "left=newsletter:n2"))
    expect(page.locator("main")).to_contain_text("different all the same")
    expect(page.locator(".explaining .records")).to_have_count(2)
    expect(page.locator(".chip")).to_have_count(0)

    page.get_by_role("link", name="Threshold").click()
    things = page.locator(".summary").inner_text()
    page.get_by_label("A match needs a chance of").fill("99")
    expect(page.locator("main strong")).to_contain_text("would be undone")
    expect(page.locator(".lines li", has_text="Sofia Marino")).to_be_visible()
    assert (serious(), page.locator(".summary").inner_text()) == ([], things)
    page.get_by_role("button", name="Apply").click()
    expect(page.locator("main")).to_contain_text("now, at 99%")

    page.get_by_role("link", name="Columns").click()
    page.get_by_label("Kind of Street of shop").select_option(label="Do not compare")
    assert serious() == []
    with page.expect_response("**/api/collection?*"):
        page.get_by_role("button", name="Find duplicates again").click()
    page.reload()
    expect(page.get_by_label("Kind of Street of shop")).to_have_value("ignore")

    rows = downloaded("Every record with its cluster, as xlsx")
    cluster = {f"{row['source']}:{row['id']}": row["cluster"] for row in rows}
    assert cluster["shop:1"] == cluster["shop:2"]
    assert cluster["shop:8"] != cluster["shop:9"]
    assert cluster["shop:4"] != cluster["shop:5"]
    assert cluster["shop:12"] != cluster["newsletter:n8"]
    assert len(downloaded("One record for each thing, as xlsx")) == len(set(cluster.values()))
    with page.expect_download() as report:
        page.get_by_role("button", name="Report").click()
    assert "A match needs 99%" in report.value.path().read_text(encoding="utf-8")
