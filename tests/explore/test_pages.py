"""Neo4j Browser and the pictures, in a real browser. SAMEAS_TEST_PICTURES names a folder for screenshots."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

import sameas
from browser import browser, page  # noqa: F401
from sameas.cli.show.database import show_login
from sameas.demo.samples import QUERY
from sameas.util.resources import CYPHER

DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    const target = document.querySelector('[data-testid=main]') ?? document.querySelector('#mount > div');
    for (const type of ['dragenter', 'dragover', 'drop']) {
        target.dispatchEvent(new DragEvent(type, {dataTransfer, bubbles: true, cancelable: true}));
    }
}"""


def keep_picture(tab, name):
    if folder := os.environ.get("SAMEAS_TEST_PICTURES"):
        tab.wait_for_timeout(3_000)
        tab.screenshot(path=Path(folder, f"{name}.png"))


def show(tab, path):
    tab.route("http://localhost/picture", lambda route: route.fulfill(path=path))
    tab.goto("http://localhost/picture")


def test_neo4j_browser_shows_the_demos_query_with_telling_captions(demo, graph, page):  # noqa: F811
    if not graph.address.local:
        pytest.skip("only the local server's Browser address is known")
    page.goto(show_login())
    page.locator("[data-testid=password]").fill(graph.address.password)
    page.locator("[data-testid=connect]").click()
    expect(page.get_by_text("You are connected")).to_be_visible()
    page.evaluate(DROP, ["style.grass", (CYPHER / "browser/style.grass").read_text()])
    page.locator("[data-testid=activeEditor] [role=code]").click()
    page.keyboard.insert_text(" ".join(QUERY.split()))
    page.locator("[data-testid=editor-Run]").click()
    nodes = page.locator("g.node")
    expect(nodes).to_have_count(10)
    keep_picture(page, "browser")
    assert sum("paris" in caption.lower() for caption in nodes.all_text_contents()) == 7
    assert {"REFERS_TO", "BELONGS_TO", "HAS_CELL"} <= set(page.locator("g.relationship text").all_text_contents())
    expect(page.locator("g.node circle[fill='#4C8EDA']")).to_have_count(1)


@pytest.mark.parametrize("command", [("about", "Paris"), ("path", "Dallas", "Texarkana")])
def test_a_picture_draws_without_the_network(demo, cli, page, tmp_path, command):  # noqa: F811
    cli(*command, "--kb", "demo", "--html", tmp_path / "picture.html")
    show(page, tmp_path / "picture.html")
    expect(page.locator("canvas").first).to_be_attached()
    keep_picture(page, command[0])
    assert (page.errors, page.elsewhere) == ([], [])


def test_a_label_stays_text_in_a_picture(make_kb, cli, page, tmp_path):  # noqa: F811
    label = "</script><script>window.ran = true</script>"
    make_kb(f':a rdfs:label "{label}" .')
    assert sameas.about("urn:t:a").entity.name == label
    cli("about", "urn:t:a", "--html", tmp_path / "picture.html")
    show(page, tmp_path / "picture.html")
    expect(page.locator("canvas").first).to_be_attached()
    page.evaluate("void picture.nodes().select()")
    expect(page.locator("#details")).to_contain_text(label)
    assert page.evaluate("window.ran") is None
