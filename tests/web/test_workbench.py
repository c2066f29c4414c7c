from pathlib import Path

import pytest
from playwright.sync_api import expect

RECORDS = Path(__file__).parents[1] / "profiles/data"


@pytest.fixture
def visit(page, client):
    """Open a page of the workbench. It must work offline, and without a fault."""
    yield lambda address="": page.goto(f"{client.url}/{address}")
    assert (page.errors, page.elsewhere) == ([], [])


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def upload(page, name, content):
    page.set_input_files("input[type=file]", {"name": name, "mimeType": "text/plain", "buffer": content.encode()})


def test_link_a_text_correct_it_and_open_an_entity(page, visit, name):
    visit()
    page.get_by_label("Text").fill("🤠 <b>From</b> Dallas and Houston to Paris, in Texas, then to Markupton or home.")
    page.get_by_label("Name", exact=True).fill(name)
    press(page, "Link")
    page.locator("mark", has_text="Paris").click()
    expect(page.locator(".chosen")).to_contain_text("Paris –located in→ Texas ←located in–")
    page.locator(".candidate", has_text="Capital of France").get_by_role("button", name="Choose").click()
    expect(page.locator("mark.decided")).to_have_text("Paris")

    page.reload()
    page.locator("mark.decided").click()
    expect(page.locator(".chosen")).to_contain_text("Capital of France")
    expect(page.locator(".candidate", has_text="Town in Texas")).to_be_visible()
    press(page, "Undo my decision")
    expect(page.locator(".chosen")).to_contain_text("Town in Texas")

    page.evaluate("""() => {
        const last = document.querySelector(".reading").lastChild;
        getSelection().setBaseAndExtent(last, last.length - 6, last, last.length - 1);
    }""")
    page.locator(".reading").dispatch_event("mouseup")
    page.get_by_label("Search for another entity").fill("Lyon")
    page.locator(".candidate", has_text="urn:t:Lyon").get_by_role("button", name="Choose").click()
    expect(page.locator("mark.decided")).to_have_text("home")

    page.locator("mark", has_text="Markupton").click()
    page.locator(".chosen a").click()
    expect(page.locator(".halves")).to_contain_text("<b>From</b> Dallas")
    expect(page.locator("main")).to_contain_text("<b>bold</b> & <i>more</i>")
    page.get_by_role("link", name=name).click()
    expect(page.locator("mark.decided")).to_have_text("home")


def test_drop_a_table_correct_a_cell_and_download_it(page, visit, name, towns):
    visit("#tables")
    dropped = page.evaluate_handle(
        "([name, text]) => { const data = new DataTransfer(); data.items.add(new File([text], name)); return data; }",
        [f"{name}.csv", towns],
    )
    page.locator(".drop").dispatch_event("drop", {"dataTransfer": dropped})
    expect(page.locator("thead")).to_contain_text("Town → located in")
    page.locator("td", has_text="Dallas").click()
    page.keyboard.press("ArrowUp")
    page.locator(".candidate", has_text="Capital of France").get_by_role("button", name="Choose").click()
    expect(page.locator("td.decided")).to_contain_text("Capital of France")
    with page.expect_download() as download:
        page.get_by_label("Download").select_option(label="With links, as csv")
    assert download.value.suggested_filename == f"{name}-linked.csv"
    assert "Paris,Texas,24000,urn:t:Paris,Paris,1.0" in Path(download.value.path()).read_text(encoding="utf-8")

    press(page, "Fill")
    expect(page.locator("td.filled")).to_contain_text("Texas")
    press(page, "Check")
    expect(page.locator("td.wrong").last).to_contain_text("web says 500000")

    page.reload()
    expect(page.locator("td.decided")).to_contain_text("Paris")
    page.on("dialog", lambda dialog: dialog.accept())
    page.locator(".stored .current").hover()
    press(page, f"Remove {name}")
    upload(page, "broken.xlsx", "PK\x03\x04")
    expect(page.get_by_role("alert")).to_contain_text("broken.xlsx: this is not a workbook")


def test_review_from_the_keyboard_and_edit_a_profile(page, visit, client, name):
    visit("#profiles?new=collection")
    upload(page, f"{name}.csv", (RECORDS / "customers.csv").read_text(encoding="utf-8"))
    expect(page.locator("h1").first).to_have_text(name)
    page.get_by_label("Search profiles").fill("Dick Okafor")
    page.keyboard.press("Enter")
    page.locator(".lines a").first.click()
    page.get_by_role("button", name="Why?").first.click()
    expect(page.locator(".pair")).to_contain_text("1971-03-14")
    assert page.locator(".pair .bar").first.bounding_box()["width"] > 50

    for key, decisions in (("n", "1 decision"), ("u", "0 decisions"), ("y", "1 decision")):
        page.keyboard.press(key)
        expect(page.locator(".ruled")).to_contain_text(decisions)
        expect(page.locator("[aria-busy=true]")).to_have_count(0)
    pair = client.ok("GET", "/api/pair", params={"collection": name, "left": "1", "right": "2"})
    assert (pair["same"], pair["cfm"]) == (True, True)

    press(page, "New profile")
    page.get_by_label("Value", exact=True).first.fill("Zed")
    page.get_by_label("From").first.fill("1990")
    press(page, "Save")
    expect(page.locator(".members dd")).to_have_text("Zed from 1990")
    press(page, "Edit")
    page.get_by_label("Value", exact=True).fill("Zoe")
    press(page, "Save")
    expect(page.locator(".members dd")).to_have_text("Zoe from 1990")


def test_browse_a_paper(page, visit, name):
    visit("#papers")
    upload(page, f"{name}.md", "# Parsing\n\nWe present a dependency parser. The dependency parser uses a beam search.")
    expect(page.locator(".graph .predicate")).to_have_text("uses")
    page.locator(".concept", has_text="beam search").click()
    expect(page.locator(".detail mark")).to_have_text("beam search")
    page.go_back()
    expect(page.get_by_label("Find a concept")).to_be_visible()


def test_without_a_knowledge_base_it_says_how_to_get_one(page, visit):
    page.route("**/api/kbs*", lambda route: route.fulfill(json=[]))
    visit()
    expect(page.locator(".empty")).to_contain_text("sameas demo")


def test_the_workbench_and_the_docs_work_behind_a_token(page, visit, serve):
    base = serve(token="a-token-of-these-tests").url + "/token/a-token-of-these-tests"
    page.goto(f"{base}/#connect")
    expect(page.locator("main")).to_contain_text(f"{base}/reconcile/web")
    page.get_by_role("link", name="Read and try the routes").click()
    page.locator(".opblock", has_text="/api/kbs").locator("button").first.click()
    press(page, "Execute")
    expect(page.locator(".live-responses-table")).to_contain_text('"name": "web"')
