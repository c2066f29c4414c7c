from pathlib import Path

from playwright.sync_api import expect

from sameas.web.limits import BODY_BYTES

RECORDS = Path(__file__).parents[1] / "profiles/data"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def upload(page, name, content):
    page.set_input_files("input[type=file]", {"name": name, "mimeType": "text/plain", "buffer": content.encode()})


def test_link_a_text_correct_it_and_open_an_entity(page, visit, serious, name):
    visit("#text")
    page.get_by_label("Text", exact=True).fill(
        "🤠 <b>From</b> Dallas and Houston to Paris, in Texas, then to Markupton or home."
    )
    page.get_by_label("Name", exact=True).fill(name)
    press(page, "Link")
    page.locator("mark", has_text="Paris").click()
    expect(page.locator(".chosen")).to_contain_text("Paris –located in→ Texas ←located in–")
    page.locator(".candidate", has_text="Capital of France").get_by_role("button", name="Choose").click()
    expect(page.locator("mark.decided")).to_have_text("Paris")
    assert serious() == []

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
    assert serious() == []
    page.get_by_role("link", name=name).click()
    expect(page.locator("mark.decided")).to_have_text("home")
    page.get_by_label("Type").select_option(label="State (1)")
    expect(page.locator(".reading mark")).to_have_text(["Texas"])


def test_tag_a_column_filter_it_and_download(page, visit, serious, downloaded, name):
    visit("#text")
    upload(
        page, f"{name}.csv", "id,by,comment\n=1+1,Al,<i>From</i> Dallas to Texas\nT2,Bo,Lyon is in France\nT3,Cy,No\n"
    )
    press(page, "Link this column")
    expect(page.locator(".lines > li")).to_have_count(3)
    expect(page.locator(".excerpt").first).to_have_text("Lyon is in France")
    expect(page.locator(".stored li", has_text=name)).to_have_count(1)
    page.get_by_label("Type").select_option(label="City (2)")
    expect(page.locator(".lines mark")).to_have_text(["Lyon", "Dallas"])
    assert serious() == []
    assert [(row["id"], row["text"]) for row in downloaded("These links, as xlsx")] == [
        ("T2", "Lyon"),
        ("=1+1", "Dallas"),
    ]
    page.get_by_label("Least chance").fill("100")
    expect(page.locator(".lines mark")).to_have_count(0)


def test_drop_a_table_correct_a_cell_and_download_it(page, visit, serious, downloaded, name, towns):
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
    page.get_by_label("Add a column").select_option(label="code")
    expect(page.locator("td.added").first).to_have_text("FR-75")

    page.reload()
    expect(page.locator("td.decided")).to_contain_text("Paris")
    expect(page.locator("td.wrong").last).to_contain_text("90")
    assert serious() == []
    rows = downloaded("With links, as xlsx")
    assert (rows[0]["code"], rows[3]["Region"]) == ("FR-75", "Texas")
    page.on("dialog", lambda dialog: dialog.accept())
    page.locator(".stored .current").hover()
    press(page, f"Remove {name}")
    upload(page, "broken.xlsx", "PK\x03\x04")
    expect(page.get_by_role("alert")).to_contain_text("broken.xlsx: this is not a workbook")


def test_search_and_edit_a_record(page, visit, name):
    visit("#profiles")
    upload(page, f"{name}.csv", (RECORDS / "customers.csv").read_text(encoding="utf-8"))
    expect(page.locator("h1").first).to_have_text(name)
    page.get_by_label("Search records").fill("Dick Okafor")
    page.keyboard.press("Enter")
    page.locator(".lines a").first.click()
    page.get_by_role("button", name="Why?").first.click()
    expect(page.locator(".pair")).to_contain_text("1971-03-14")
    assert page.locator(".pair .bar").first.bounding_box()["width"] > 50

    press(page, "New record")
    page.get_by_label("Value", exact=True).first.fill("Zed")
    page.get_by_label("From").first.fill("1990")
    press(page, "Save")
    expect(page.locator(".members dd")).to_have_text("Zed from 1990")
    press(page, "Edit")
    page.get_by_label("Value", exact=True).fill("Zoe")
    press(page, "Save")
    expect(page.locator(".members dd")).to_have_text("Zoe from 1990")


def test_browse_papers_split_a_concept_and_download(page, visit, serious, downloaded):
    visit()
    page.get_by_role("region", name="Map papers").get_by_role("button", name="Try an example").click()
    page.locator(".detail button", has_text="TideNet").first.click()
    expect(page.locator(".detail mark").first).to_contain_text("TideNet")
    assert serious() == []
    before = len(downloaded("Concepts, as xlsx"))
    page.get_by_role("button", name="Split off").last.click()
    expect(page.get_by_role("status")).to_contain_text("is now a concept of its own")
    assert len(downloaded("Concepts, as xlsx")) == before + 1
    page.get_by_role("link", name="Across papers").click()
    expect(page.locator(".graph .paper", has_text="coastal floods")).to_be_visible()
    page.locator(".graph .concept", has_text="TideNet").click()
    expect(page.locator(".detail")).to_contain_text("Also in")


def test_upload_a_knowledge_base_change_a_role_and_remove_it(page, visit, serious, name):
    visit("#kbs")
    upload(
        page, f"{name}.csv", "id,name,<b>Short</b>,description\n1,<i>Orvane</i> Optics,OO,Secret\n2,Tessel,TS,Secret\n"
    )
    expect(page.locator(".lines li").first).to_have_text("<i>Orvane</i> OpticsSecret")
    page.get_by_label("Role of <b>Short</b>").select_option(label="Its name")
    page.get_by_label("Role of description").select_option(label="Leave out")
    press(page, "Load again with these roles")
    expect(page.locator(".lines li")).to_have_text(["OO", "TS"])
    expect(page.get_by_label("Role of name")).to_have_value("facts")
    assert serious() == []
    page.on("dialog", lambda dialog: dialog.accept())
    press(page, "Remove")
    expect(page.locator(".drop")).to_be_visible()
    expect(page.locator(".stored")).not_to_contain_text(name)

    page.evaluate("""() => {
        const data = new DataTransfer();
        data.items.add(new File([new Uint8Array(65e6)], "huge.csv"));
        document.querySelector(".drop").dispatchEvent(new DragEvent("drop", { dataTransfer: data, bubbles: true }));
    }""")
    expect(page.get_by_role("alert")).to_contain_text(f"an upload may have {BODY_BYTES // 10**6} MB")


def test_without_a_knowledge_base_it_says_how_to_get_one(page, visit):
    page.route("**/api/kbs*", lambda route: route.fulfill(json=[]))
    visit("#text")
    expect(page.get_by_role("link", name="Upload a knowledge base")).to_be_visible()


def test_the_workbench_and_the_docs_work_behind_a_token(page, visit, serve):
    base = serve(token="a-token-of-these-tests").url + "/token/a-token-of-these-tests"
    page.goto(f"{base}/#connect")
    expect(page.locator("main")).to_contain_text(f"{base}/reconcile/web")
    page.get_by_role("link", name="Read and try the routes").click()
    page.locator(".opblock", has_text="/api/kbs").first.locator("button").first.click()
    press(page, "Execute")
    expect(page.locator(".live-responses-table")).to_contain_text('"name": "web"')
