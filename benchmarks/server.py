"""The server's latency, its answers under load and across a restart of Neo4j, fuzzing, and reconciliation's accuracy.

It stops Neo4j and sends random DELETE requests, so it always uses a home of its own, in the temporary folder.
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import cycle, islice
from pathlib import Path
from statistics import median, quantiles

import requests
from measuring import arguments, kb_of, print_table

from sameas.localdb import server
from sameas.localdb.home import current_home

WORDS, ROWS, SAMPLES = 200, 20, 49
CLIENTS, LOAD_SECONDS = 16, 60
QUERIES_IN_A_BATCH = 10  # As OpenRefine sends them.
FUZZ_SECONDS = 120
CITY = "https://schema.org/City"
GEO, GEONAMES = "http://www.w3.org/2003/01/geo/wgs84_pos#", "https://www.geonames.org/ontology#"
PROPERTIES = {
    "country": f"{GEONAMES}parentCountry",
    "population": f"{GEONAMES}population",
    "latitude": f"{GEO}lat",
    "longitude": f"{GEO}long",
}


@dataclass(frozen=True)
class Request:
    url: str
    options: dict

    def answer(self, session: requests.Session) -> tuple[int, bytes]:
        response = session.post(self.url, timeout=300, **self.options)
        return response.status_code, response.content


@contextmanager
def serving() -> Iterator[str]:
    command = [sys.executable, "-m", "sameas", "serve", "--port", "0", "--kb", "geoplaces"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().split()[-1].rstrip("/")
        finally:
            process.terminate()


def read_csv(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def tables_of(data: Path) -> dict[str, list[list[str]]]:
    return {path.stem: read_csv(path) for path in sorted((data / "tables/geoplaces/tables").glob("*.csv"))}


def query_of(header: list[str], row: list[str], with_properties: bool) -> dict:
    stated = [{"pid": PROPERTIES[name], "v": v} for name, v in zip(header, row, strict=True) if name in PROPERTIES]
    return {"query": row[0], "type": CITY, "type_strict": "should", "properties": stated if with_properties else []}


def batch_of(url: str, queries: list[dict]) -> Request:
    return Request(f"{url}/reconcile/geoplaces", {"data": {"queries": json.dumps(dict(enumerate(queries)))}})


def samples(data: Path, url: str) -> dict[str, list[Request]]:
    """Real news and real tables, all different. Texts and tables are stored, as they are by default."""
    with (data / "text/toponyms/docs.jsonl").open(encoding="utf-8") as lines:
        words = [json.loads(line)["text"].split() for line in lines]
    texts = [" ".join(own[:WORDS]) for own in words if len(own) >= WORDS][: 2 * SAMPLES]
    tables = [rows[: ROWS + 1] for rows in tables_of(data).values() if len(rows) > ROWS]
    batches = [[query_of(header, row, True) for row in rows[:QUERIES_IN_A_BATCH]] for header, *rows in tables]
    return {
        f"Text of {WORDS} words": [Request(f"{url}/api/text/link?kb=toponyms", {"json": {"text": t}}) for t in texts],
        f"Table of {ROWS} rows": [Request(f"{url}/api/tables/annotate", {"json": {"rows": rows}}) for rows in tables],
        f"Reconciling {QUERIES_IN_A_BATCH} queries": [batch_of(url, batch) for batch in batches],
    }


def mixed(data: Path, url: str) -> list[Request]:
    return [request for kind in samples(data, url).values() for request in kind[:: len(kind) // 10][:10]]


def latency(data: Path, url: str) -> None:
    """Half the samples warm the server up, and the other half, which it has never seen, are timed."""

    def row(kind: str, asked: list[Request]) -> list[object]:
        times = []
        with requests.Session() as session:
            for request in [*asked[::2], *asked[::2], *asked[1::2]]:
                start = time.perf_counter()
                assert request.answer(session)[0] == 200
                times.append(1000 * (time.perf_counter() - start))
        timed = times[-len(asked[1::2]) :]
        return [kind, len(timed), round(median(timed)), round(quantiles(timed, n=10)[-1])]

    columns = ("Request", "Timed", "Median ms", "90th percentile ms")
    print_table("Latency", columns, (row(kind, asked) for kind, asked in samples(data, url).items()))


def load(data: Path, url: str) -> None:
    asked = mixed(data, url)
    with requests.Session() as session:
        alone = [request.answer(session) for request in asked]
    deadline = time.monotonic() + LOAD_SECONDS

    def client(number: int) -> list[tuple[bool, bool]]:
        outcomes = []
        with requests.Session() as session:
            for request, expected in islice(cycle(zip(asked, alone, strict=True)), 2 * number, None):
                answer = request.answer(session)
                outcomes.append((answer[0] != 200, answer != expected))
                if time.monotonic() > deadline:
                    break
        return outcomes

    with ThreadPoolExecutor(CLIENTS) as pool:
        outcomes = [outcome for own in pool.map(client, range(CLIENTS)) for outcome in own]
    row = [CLIENTS, LOAD_SECONDS, len(outcomes), *map(sum, zip(*outcomes, strict=True))]
    print_table("Load", ("Clients", "Seconds", "Requests", "Errors", "Answers unlike one client's"), [row])


def restart(data: Path, url: str) -> None:
    asked = mixed(data, url)
    with requests.Session() as session:
        before = [request.answer(session) for request in asked]
        server.stop(current_home())
        start = time.perf_counter()
        after = [asked[0].answer(session)]
        seconds = time.perf_counter() - start
        after += [request.answer(session) for request in asked[1:]]
    errors, unlike = sum(status != 200 for status, _ in after), sum(a != b for a, b in zip(before, after, strict=True))
    columns = ("First answer after s", "Requests", "Errors", "Answers unlike those before")
    print_table("After Neo4j was stopped", columns, [[f"{seconds:.0f}", len(after), errors, unlike]])


def fuzz(_: Path, url: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        # Random names of knowledge bases would get no further than a 404, and a job would hide its failure.
        Path(folder, "schemathesis.toml").write_text('[parameters]\nkb = "geoplaces"\nbackground = "false"\n')
        options = f"--checks not_a_server_error --seed 1 --max-time {FUZZ_SECONDS} --request-timeout 120 --warnings off"
        program = Path(sys.executable).with_name("schemathesis")
        subprocess.run([program, "run", f"{url}/openapi.json", *options.split()], cwd=folder, check=False)


def reconciliation(data: Path, url: str) -> None:
    tables = tables_of(data)
    gold = [(t, int(r), iris.split()) for t, r, c, iris in read_csv(data / "tables/geoplaces/gold/cea.csv") if c == "0"]

    def row(label: str, with_properties: bool) -> list[object]:
        queries = [query_of(tables[table][0], tables[table][number], with_properties) for table, number, _ in gold]
        with requests.Session() as session:
            batches = (batch_of(url, queries[start : start + 200]) for start in range(0, len(queries), 200))
            found = [own["result"] for batch in batches for own in json.loads(batch.answer(session)[1]).values()]
        firsts = [(own[0]["id"] in iris, own[0]["match"]) for own, (*_, iris) in zip(found, gold, strict=True) if own]
        matches = [is_right for is_right, is_match in firsts if is_match]
        right = sum(is_right for is_right, _ in firsts)
        return [label, len(gold), right / len(gold), len(matches) / len(gold), sum(matches) / len(matches)]

    columns = ("Query", "Cells", "First is right", "Flagged as match", "Of those, right")
    print_table("Reconciliation", columns, (row(*each) for each in (("Name and type", False), ("And the row", True))))


# Fuzzing comes last, since it replaces and removes knowledge bases.
PARTS = {part.__name__: part for part in (latency, load, restart, reconciliation, fuzz)}


def main() -> None:
    given = arguments(__doc__, list(PARTS))
    os.environ["SAMEAS_HOME"] = str(Path(tempfile.gettempdir(), "sameas-server-benchmark"))
    for name in ("NEO4J_URI", "SAMEAS_TOKEN"):
        os.environ.pop(name, None)
    try:
        for folder in ("tables/geoplaces", "text/toponyms"):
            kb_of(given.data / folder)
        with serving() as url:
            for part in given.parts:
                PARTS[part](given.data, url)
    finally:
        server.stop(current_home())


if __name__ == "__main__":
    main()
