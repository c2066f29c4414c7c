"""--out report.html, opened in a browser with no network."""

import pytest
from axe_playwright_python.sync_playwright import Axe

import sameas
from browser import browser, page  # noqa: F401
from sameas.web.pages import STATIC

MARKUP = "</svg><img src=//example.org/x onerror=alert(1)>"
SECTIONS = [
    "How sure",
    "Sizes of the clusters",
    "What each field contributed",
    "Sure cases",
    "Doubtful cases",
    "Refused cases",
]


@pytest.fixture
def report(cli, page, tmp_path):  # noqa: F811
    def opened(*arguments):
        done = cli(*arguments, "--no-save", "--out", tmp_path / "report.html")
        assert done.exit_code == 0, done.stderr
        asked = []
        page.on("request", lambda request: asked.append(request.url))
        page.goto((tmp_path / "report.html").as_uri())
        assert (len(asked), page.errors, page.locator("img, script, link").count()) == (1, [], 0)
        titles = page.locator("h2").all_inner_texts()
        assert [title[: len(start)] for title, start in zip(titles[2:], SECTIONS, strict=True)] == SECTIONS
        assert page.locator("svg").count() == 3
        assert [
            each["id"] for each in Axe().run(page).response["violations"] if each["impact"] in ("serious", "critical")
        ] == []
        return {title: page.locator("section").nth(place).text_content() for place, title in enumerate(titles)}

    return opened


def copy(folder, name, old, new, more=""):
    text = (STATIC / "examples" / name).read_text(encoding="utf-8")
    (folder / name).write_text(text.replace(old, new) + more, encoding="utf-8")
    return folder / name


def test_of_a_match_and_of_a_table(report, page, tmp_path):  # noqa: F811
    invoices = copy(tmp_path, "invoices.csv", "City", MARKUP, f",,,\nI-117,{MARKUP},Leeds,1\n")
    try:
        found = report("match", invoices, STATIC / "examples/suppliers.csv", "--kb", "reported")
        assert page.locator(".figures strong").all_inner_texts()[0] == "17"
        assert "Skipped, blank1" in found["What was read and skipped"]
        assert f"{MARKUP}Townevidence" in found["What was matched"]
        assert MARKUP[:20] in found["What each field contributed"]
        assert "Orvane Optics Limited" in found["Sure cases"]
        assert "Marlow Taxis" in found["Refused cases"]
        assert "Town of Vendor" in report("table", "annotate", invoices, "--kb", "reported")["What was linked"]
    finally:
        sameas.drop_kb("reported")


def test_of_a_resolution(report, page, cli, tmp_path):  # noqa: F811
    shop = copy(tmp_path, "shop.csv", "Maple", MARKUP)
    found = report("profiles", "resolve", shop, STATIC / "examples/newsletter.csv")
    resolution = sameas.resolve_profiles(shop, STATIC / "examples/newsletter.csv", save=False)
    shown = ["20", str(len(resolution.clusters)), f"{resolution.expected_precision:.0%}"]
    assert [page.locator(".figures strong").nth(place).inner_text() for place in (0, 1, 3)] == shown
    assert MARKUP in found["Sure cases"]
    assert "birth date" in found["What each field contributed"]
    assert (
        "A report is of all clusters"
        in cli("profiles", "resolve", shop, "--survivors", "-o", tmp_path / "r.html").stderr
    )
