"""Every job, run by the Python at SAMEAS_TEST_PYTHON, which has the oldest dependencies that are allowed."""

import json
import os
import socket
import subprocess
import time
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import requests

from llm_server import serving
from pdf_writer import column, write_pdf
from sources.people import frame, write_sqlite
from web.conftest import Client

TOWNS = "id,name,parent,area (km2)\ntx,Texas,,695662\ndallas,Dallas,tx,999\naustin,Austin,tx,845\nvr,Věra Dvořáková,,\n"
TEXT = "Tide gauges (TG) record the sea level between Dallas and Austin."
JOBS = '[lowest]\nkind = "text"\nfiles = ["scheduled.txt"]\nkb = "lowest"\nschedule = "* * * * *"\n'


def command(*arguments):
    return [Path(os.environ["SAMEAS_TEST_PYTHON"]).absolute(), "-m", "sameas", "--debug", *map(str, arguments)]


@pytest.fixture(scope="module")
def run(graph, tmp_path_factory):
    def printed(*arguments):
        done = subprocess.run(command(*arguments), capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return done.stdout

    path = tmp_path_factory.mktemp("lowest") / "lowest.csv"
    path.write_text(TOWNS, "cp1250")
    printed("kb", "load", path, "--force")
    yield printed
    printed("kb", "drop", "lowest")


def test_every_module_can_be_imported():
    script = (
        "import importlib, pkgutil, sameas, sameas_loaders\n"
        "for top in sameas, sameas_loaders:\n"
        "    for module in pkgutil.walk_packages(top.__path__, top.__name__ + '.'):\n"
        "        module.name.endswith('__main__') or importlib.import_module(module.name)"
    )
    subprocess.run([command()[0], "-c", script], check=True)


def test_every_language_has_its_stemmer():
    script = (
        "from sameas.language.languages import _STEMMERS, Language\n[Language(code).stem('a') for code in _STEMMERS]"
    )
    subprocess.run([command()[0], "-c", script], check=True)


def test_the_demo(run):
    assert "Paris" in run("demo")


def test_text(run, tmp_path):
    pdf = write_pdf(tmp_path / "a.pdf", [column(72, 700, [TEXT])])
    assert "lowest:dallas" in run("text", "link", pdf, "--kb", "lowest", "--format", "nif", "--no-save", "--workers", 2)
    run("about", "Dallas", "--kb", "lowest", "--html", tmp_path / "a.html")


def test_tables(run, tmp_path):
    book = openpyxl.Workbook()
    for row in [("Town", "State", "Area"), ("Dallas", "Texas", "386 sq mi"), ("Austin", None, "845 km2")]:
        book.active.append(row)
    book.active.merge_cells("B2:B3")
    book.save(tmp_path / "a.xlsx")
    printed = run("table", "annotate", tmp_path / "a.xlsx", "--kb", "lowest", "--format", "csv", "--no-save")
    assert printed.count("lowest:tx") == 2


def test_parquet_and_addresses(run, tmp_path):
    frame().to_parquet(tmp_path / "a.parquet")
    run("profiles", "resolve", tmp_path / "a.parquet", "--no-save", "--out", tmp_path / "b.parquet")
    assert "00042" in pd.read_parquet(tmp_path / "b.parquet").zip.tolist()
    address = f"sqlite:///{write_sqlite(tmp_path / 'a.db', people=frame())}#people"
    assert "00042" in run("profiles", "resolve", address, "--no-save", "--format", "csv")


def test_profiles(run):
    data = Path(__file__).parents[1] / "profiles/data"
    assert "customers,1," in run("profiles", "resolve", data / "customers.csv", "--no-save", "--format", "csv")


@pytest.mark.parametrize("suffix", ["md", "tex"])
def test_papers(run, tmp_path, suffix):
    (tmp_path / f"a.{suffix}").write_text(TEXT)
    assert "gauge" in run("paper", "build", tmp_path / f"a.{suffix}", "--no-save", "--format", "turtle")


def test_an_llm_is_asked(run, tmp_path, monkeypatch):
    (tmp_path / "scheduled.txt").write_text(TEXT)
    with serving(lambda question, request: {"mentions": []}, monkeypatch) as model:
        run("paper", "build", tmp_path / "scheduled.txt", "--llm", "any", "--no-save")
    assert model.requests


def test_jobs_and_the_server(run, tmp_path):
    (tmp_path / "scheduled.txt").write_text(TEXT)
    (tmp_path / "jobs.toml").write_text(JOBS)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    started = [
        subprocess.Popen(command("serve", "--port", port, "--kb", "lowest")),
        subprocess.Popen(command("jobs", "schedule", tmp_path / "jobs.toml")),
    ]
    try:
        with Client(f"http://127.0.0.1:{port}") as client:
            deadline = time.monotonic() + 300
            while "scheduled.txt" not in run("text", "list") or not is_up(client):
                assert [each.poll() for each in started] == [None, None]
                assert time.monotonic() < deadline, run("jobs", "status")
                time.sleep(1)
            answer = client.ok(
                "POST", "/reconcile/lowest", data={"queries": json.dumps({"q": {"query": "Věra Dvořáková"}})}
            )
            assert answer["q"]["result"][0]["name"] == "Věra Dvořáková"
            assert client.ok("GET", "/reconcile/lowest/properties?limit=")["properties"]
            assert client.ok("GET", "/openapi.json")["paths"]
            client.ok("POST", "/api/tables/annotate?save=false", files={"file": ("a.csv", "Town\nDallas\n")})
    finally:
        for each in started:
            each.terminate()
            each.wait()
    run("text", "remove", tmp_path / "scheduled.txt")


def is_up(client):
    try:
        return client.get("/").ok
    except requests.ConnectionError:
        return False
