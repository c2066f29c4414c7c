"""Headless Chromium, for the tests of pages. Import `browser` and `page` into a conftest.py or a test module.

SAMEAS_TEST_CHROMIUM names the program. Otherwise it is looked for on PATH, and then among Playwright's own.
"""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
)
TIMEOUT_MS = 30_000


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        on_path = next(filter(None, map(shutil.which, NAMES)), None)
        program = os.environ.get("SAMEAS_TEST_CHROMIUM") or on_path or playwright.chromium.executable_path
        if not Path(program).exists():
            pytest.fail(
                "No Chromium was found. Install it, run `playwright install chromium`, or set SAMEAS_TEST_CHROMIUM."
            )
        launched = playwright.chromium.launch(executable_path=program, args=FLAGS)
        try:
            yield launched
        finally:
            launched.close()


@pytest.fixture(scope="module")  # Playwright keeps an event loop running in this thread, which would trouble others.
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def page(browser):
    """A new tab. `page.elsewhere` lists its aborted requests to other hosts, and `page.errors` its faults."""
    expect.set_options(timeout=TIMEOUT_MS)
    context = browser.new_context(viewport={"width": 1360, "height": 800}, ignore_https_errors=True)
    context.set_default_timeout(TIMEOUT_MS)
    tab = context.new_page()
    tab.elsewhere, tab.errors = [], []

    def abort(route):
        tab.elsewhere.append(route.request.url)
        route.abort()

    context.route(
        lambda url: urlsplit(url).scheme != "file" and urlsplit(url).hostname not in ("127.0.0.1", "localhost"), abort
    )
    tab.on("pageerror", lambda error: tab.errors.append(str(error)))
    tab.on("console", lambda message: "Content Security Policy" in message.text and tab.errors.append(message.text))
    yield tab
    context.close()
