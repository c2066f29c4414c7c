"""Short forms of the checks in benchmarks/server.py."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
import schemathesis
from hypothesis import Phase, given, settings, strategies
from schemathesis import GenerationMode

from sameas.localdb import server

CLIENTS = 16
schemathesis.serializer.alias("application/x-turtle", "text/plain")


@pytest.fixture
def ask_all(client, towns):
    def ask(number=0):
        asked = [
            ("/api/text/link", {"json": {"id": "web-load", "text": "From Dallas to Paris, in Texas."}}),
            ("/api/tables/annotate", {"files": {"file": (f"web-load-{number % 4}.csv", towns)}}),
            ("/reconcile/web", {"data": {"queries": json.dumps({"q": {"query": "Paris", "type": "City"}})}}),
            ("/rest/annotate", {"data": {"text": "Lyon is in France."}}),
        ]
        responses = [requests.post(client.url + path, timeout=180, **options) for path, options in asked]
        assert [response.status_code for response in responses] == [200] * len(asked)
        return [response.json() | {"name": None} for response in responses]

    return ask


def test_schemathesis_finds_no_server_error(client):
    schema = schemathesis.openapi.from_url(f"{client.url}/openapi.json")
    client.ok("POST", "/api/profiles?collection=web-fuzzed", json=[{"name": "Ann Lee"}])
    operations = [result.ok() for result in schema.get_all_operations()]
    assert len(operations) > 30
    for operation in operations:
        try_at_random(operation)


def try_at_random(operation):
    # Other tests' data is in the same graph, so the requests are kept to this module's own.
    own = {"kb": "web", "collection": "web-fuzzed", "background": "false"}
    declared = {parameter.name for parameter in operation.query}

    @settings(max_examples=4, phases=[Phase.generate])
    @given(strategies.one_of(operation.as_strategy(generation_mode=mode) for mode in GenerationMode))
    def check(case):
        case.query = (case.query or {}) | {name: value for name, value in own.items() if name in declared}
        case.path_parameters = {
            n: own["kb"] if n == "kb" else f"web-{v}" for n, v in (case.path_parameters or {}).items()
        }
        case.call_and_validate(checks=[schemathesis.checks.not_a_server_error], timeout=180)

    check()


def test_concurrent_clients_get_the_answers_of_one(ask_all):
    alone = ask_all()
    with ThreadPoolExecutor(CLIENTS) as pool:
        assert list(pool.map(ask_all, range(CLIENTS))) == [alone] * CLIENTS


def test_the_server_survives_a_restart_of_neo4j(ask_all, graph, home):
    if not graph.address.local:
        pytest.skip("Only the local server can be restarted from here.")
    before, process = ask_all(), server.running(home).pid
    server.stop(home)
    assert ask_all() == before
    assert server.running(home).pid != process
