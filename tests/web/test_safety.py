import gzip
import io
import socket
import subprocess
import sys
import zipfile

import pandas as pd
import pytest
import requests

from sameas.web import limits

TOKEN = "a-token-of-these-tests"
OTHER_SITE = "https://other.example"


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:1"}, 200),
        ({"Host": "[::1]:1"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "localhost.other.example"}, 403),
        ({"Origin": OTHER_SITE}, 403),
        ({"Origin": "http://127.0.0.1:3333"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ],
)
def test_host_and_origin(client, headers, status):
    for path in ("/api/kbs", "/rest/annotate?text=Lyon"):
        response = client.get(path, headers=headers)
        assert (response.status_code, response.headers.get("Access-Control-Allow-Origin")) == (status, None)


def test_only_reconciliation_is_shared_with_other_pages(client, serve):
    def shared_with(server, origin, method="GET", path="/reconcile/web"):
        response = server.request(method, path, headers={"Origin": origin})
        return response.status_code, response.headers.get("Access-Control-Allow-Origin")

    openrefine = "http://127.0.0.1:3333"
    assert shared_with(client, openrefine) == (200, openrefine)
    assert shared_with(client, openrefine, "OPTIONS") == (204, openrefine)
    assert shared_with(client, openrefine, path="/reconcile/nope") == (404, openrefine)
    assert shared_with(client, OTHER_SITE) == (403, None)
    allowing = serve(allowed_origins=(OTHER_SITE,))
    assert shared_with(allowing, OTHER_SITE) == (200, OTHER_SITE)
    assert shared_with(allowing, OTHER_SITE, path="/api/kbs") == (403, None)


def test_a_token_guards_every_route(serve):
    server = serve(token=TOKEN, allowed_hosts=("links.example",))
    for path in ("/", "/api/kbs", "/reconcile/web", "/openapi.json", "/static/icon.svg"):
        assert server.get(path).status_code == 401
        assert server.get(path, headers={"Authorization": "Bearer wröng"}).status_code == 401
        assert server.get(f"/token/{TOKEN[:-1]}{path}").status_code == 401
        assert server.get(path, headers={"Authorization": f"Bearer {TOKEN}"}).status_code == 200
        assert server.get(f"/token/{TOKEN}{path}").status_code == 200
    manifest = server.ok("GET", f"/token/{TOKEN}/reconcile/web", headers={"Host": "links.example"})
    assert manifest["suggest"]["entity"]["service_url"] == f"http://links.example/token/{TOKEN}/reconcile/web"
    assert server.get(f"/token/{TOKEN}/", headers={"Host": "other.example"}).status_code == 403
    assert server.get(f"/token/{TOKEN}", allow_redirects=False).headers["Location"] == f"/token/{TOKEN}/"


def test_large_bodies_and_archives_are_refused(client, monkeypatch):
    monkeypatch.setattr(limits, "BODY_BYTES", 100_000)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 200_000)
    json = {"Content-Type": "application/json"}
    assert client.post("/api/text/link", data=b" " * 100_001, headers=json).status_code == 413
    assert client.post("/api/text/link", data=iter([b" " * 60_000] * 2), headers=json).status_code == 413

    with zipfile.ZipFile(book := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sheet.xml", b" " * 200_001)
    alike = ("a.parquet", pd.DataFrame({"a": ["x"] * 200_001}).to_parquet())
    for upload in (("a.csv.gz", gzip.compress(b"a" * 200_001)), ("a.xlsx", book.getvalue()), alike):
        for path in ("/api/tables/annotate", "/api/profiles/resolve", "/api/papers"):
            response = client.post(path, files={"file": upload})
            assert (response.status_code, f"{upload[0]} unpacks" in response.text) == (413, True)


def test_an_uploaded_paper_cannot_include_a_file_of_the_server(client, tmp_path):
    (tmp_path / "private.tex").write_text("The private sentence.")
    latex = rf"\begin{{document}}A parser reads text. \input{{{tmp_path.as_posix()}/private}}\end{{document}}"
    [paper] = client.ok("POST", "/api/papers?save=false", files={"file": ("a.tex", latex)})
    assert paper["text"].strip() == "A parser reads text."


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["--host", "0.0.0.0"], 2, "needs a token"),
        (["--allow-host", "links.example"], 2, "needs a token"),
        (["--allow-origin", "other.example"], 2, "not an origin"),
        (["--port", 0, "--kb", "nope"], 1, "no knowledge base 'nope'"),
        (["--port", 0, "--cert", __file__], 1, "Cannot use the certificate"),
    ],
)
def test_serve_refuses_to_start(cli, kb, arguments, code, words):
    outcome = cli("serve", *arguments)
    assert (outcome.exit_code, words in outcome.stderr) == (code, True)


def test_serve_says_that_its_port_is_taken(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "is in use" in cli("serve", "--port", taken.getsockname()[1]).stderr


def test_the_command_prints_its_address_and_serves(kb):
    command = [sys.executable, "-m", "sameas", "serve", "--port", "0", "--kb", kb]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            url = process.stdout.readline().split()[-1]
            assert url.startswith("http://127.0.0.1:")
            assert requests.get(f"{url}api/entities?q=Lyon", timeout=60).json()[0]["iri"] == "urn:t:Lyon"
        finally:
            process.terminate()
