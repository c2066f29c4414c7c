"""How long each page of the workbench takes in a browser, with a large collection and a large match.

The first page, which asks the server nothing, is the baseline.
"""

import csv
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import generated
import requests
from measuring import Part, main

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from browser import chromium

RECORDS, ROWS, REPEATS = 50_000, 10_000, 5
COLLECTION, TABLE, KB = "bench-people", "bench-invoices", "bench-firms"


def write_match(folder: Path) -> None:
    chance = random.Random(0)
    firms = [
        (f"F{n}", f"{generated.word(50_000 + n)} {generated.word(n % 300)} Ltd", generated.word(n % 500))
        for n in range(ROWS)
    ]
    invoices = []
    for number in range(ROWS):
        _, name, town = chance.choice(firms)
        invoices.append((number, chance.choice([name, name[:-4], name[:3] + name[4:], name.split()[0]]), town))
    for name, header, rows in ((KB, ("id", "name", "town"), firms), (TABLE, ("invoice", "vendor", "town"), invoices)):
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([header, *rows])


def upload(url: str, folder: Path) -> None:
    generated.write_people(folder / f"{COLLECTION}.csv", folder / "gold.csv", RECORDS)
    write_match(folder)
    for route, names in (("profiles/resolve", {"file": COLLECTION}), ("match", {"file": TABLE, "list": KB})):
        files = {field: (f"{name}.csv", (folder / f"{name}.csv").read_bytes()) for field, name in names.items()}
        requests.post(f"{url}/api/{route}", files=files, timeout=3_600).raise_for_status()


def timings(url: str):
    people, match = f"#profiles?collection={COLLECTION}", f"#match?kb={KB}&table={TABLE}"
    pages = {
        "The first page": ("", ".task"),
        "Match": (match, ".grid td"),
        "Match, filtered and sorted": (f"{match}&max_score=0.99&order=least+sure", ".grid td"),
        "Knowledge base": (f"#kbs?kb={KB}", ".roles"),
        "Clusters, largest first": (people, ".records"),
        "Clusters, most doubtful first": (f"{people}&order=doubtful", ".records"),
        "Review": (f"{people}&view=review", ".pair"),
        "Threshold": (f"{people}&view=threshold", ".histogram svg"),
        "Columns": (f"{people}&view=columns", ".roles"),
    }
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)

        def row(title: str, act: Callable[[], object], ready: str, before: Callable[[], object] = lambda: None):
            seconds = []
            for _ in range(1 + REPEATS):
                before()
                began = time.perf_counter()
                act()
                page.wait_for_function("selector => document.querySelector(selector)", arg=ready, polling=10)
                seconds.append(time.perf_counter() - began)
                page.wait_for_load_state("networkidle")
            return [title, *(f"{each:.2f}" for each in (seconds[0], median(seconds[1:]), max(seconds[1:])))]

        for title, (address, ready) in pages.items():
            yield row(title, lambda to=address: page.goto(f"{url}/{to}"), ready, lambda: page.goto("about:blank"))
        for title, address, ready in (("A match", match, ".grid td"), ("A pair", f"{people}&view=review", ".pair")):
            page.goto(f"{url}/{address}")
            page.locator(ready).first.wait_for()
            page.keyboard.press("r")
            yield row(
                f"{title} decided, and the next shown",
                lambda: page.keyboard.press("y"),
                "body:not(:has([aria-busy=true]))",
            )


def pages(_: Path):
    command = [sys.executable, "-m", "sameas", "serve", "--port", "0"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server,
        tempfile.TemporaryDirectory() as folder,
    ):
        url = server.stdout.readline().split()[-1].rstrip("/")
        try:
            upload(url, Path(folder))
            yield from timings(url)
        finally:
            for route in (f"collections/{COLLECTION}", f"tables/{TABLE}", f"kbs/{KB}"):
                requests.delete(f"{url}/api/{route}", timeout=600)
            server.terminate()


PARTS = {
    "pages": Part(f"{RECORDS:,} records and {ROWS:,} matched rows", ["Page", "First s", "Median s", "Slowest s"], pages)
}

if __name__ == "__main__":
    main(__doc__, PARTS)
