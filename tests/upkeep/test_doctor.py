import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import sameas
from sameas.localdb.settings import Memory
from sameas.upkeep.doctor import judge_memory


def findings(done):
    return {finding["check"]: (finding["status"], finding["message"]) for finding in json.loads(done.stdout)}


class Models(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200 if self.path == "/v1/models" else 404)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(b'{"data": [{"id": "small:latest"}]}')

    def do_POST(self):
        self.send_error(404)


def test_a_sound_installation(cli):
    done = cli("doctor", "--json")
    assert done.exit_code == 0
    assert {check: findings(done)[check][0] for check in ("server", "gds", "schema", "indexes", "llm")} == {
        "server": "ok",
        "gds": "ok",
        "schema": "ok",
        "indexes": "ok",
        "llm": "ok",
    }


def test_a_server_without_gds_is_only_a_warning(cli, monkeypatch):
    monkeypatch.setattr("sameas.graph.gds._has_plugin", lambda graph: False)
    done = cli("doctor", "--json")
    assert (done.exit_code, findings(done)["gds"][0]) == (0, "warning")


def test_a_wrong_password_and_links_without_entity(cli, graph, make_kb, monkeypatch):
    make_kb(':a rdfs:label "Avalon" .')
    sameas.link_text("Avalon", "scratch", id="doctor")
    make_kb(':b rdfs:label "Bree" .')
    status, message = findings(cli("doctor", "--json"))["links"]
    assert (status, "Avalon (scratch)" in message) == ("warning", True)
    cli("text", "remove", "doctor")
    with monkeypatch.context() as elsewhere:
        elsewhere.setenv("NEO4J_URI", graph.address.uri)
        elsewhere.setenv("NEO4J_PASSWORD", "wrong")
        done = cli("doctor")
    assert (done.exit_code, "Check NEO4J_USERNAME" in done.stdout) == (1, True)


@pytest.mark.parametrize(
    ("path", "model", "status", "words"),
    [
        ("/v1", "small", "ok", "has small"),
        ("/v1", "big", "problem", "one of: small:latest"),
        ("", "small", "problem", "/v1"),
    ],
)
def test_the_llm_endpoint(cli, monkeypatch, path, model, status, words):
    with HTTPServer(("127.0.0.1", 0), Models) as server:
        threading.Thread(target=server.serve_forever).start()
        monkeypatch.setenv("OPENAI_BASE_URL", f"http://127.0.0.1:{server.server_port}{path}")
        found = findings(cli("doctor", "--llm", model, "--json"))["llm"]
        server.shutdown()
    assert (found[0], words in found[1]) == (status, True)


@pytest.mark.parametrize(
    ("machine", "stored", "free", "words"),
    [(16_000, 500, 900, "disk is free"), (2_000, 5, 90_000, "SAMEAS_HEAP"), (16_000, 9_000, 90_000, "pagecache")],
)
def test_memory_and_disk(machine, stored, free, words):
    status, message = judge_memory(machine, Memory(2_000, 2_000), stored, free)
    assert (status, words in message) == ("warning", True)
