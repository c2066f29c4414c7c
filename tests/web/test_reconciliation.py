import json

import pandas
import pytest
import reconciler

SERVICE = "/reconcile/web"
CITY, COUNTRY, PLACE, STATE = (f"http://schema.org/{name}" for name in ("City", "Country", "Place", "State"))
LOCATED_IN = "http://schema.org/containedInPlace"
ODD = """@prefix o: <http://x.test/o#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
o:Earth a o:Planet ; rdfs:label "Earth" ; o:people 8100000000 ;
  o:wet true ; o:seen "2020-01-02T03:04:05+02:00"^^xsd:dateTime .
<http://x.test/AT&T> rdfs:label "Bell" . <http://x.test/C++> rdfs:label "Cfront" .
<http://x.test/AT> rdfs:label "Austria" ."""


def answers(client, query):
    return client.ok("POST", SERVICE, data={"queries": json.dumps({"q": query})})["q"]["result"]


def having(pid, v):
    return {"properties": [{"pid": pid, "v": v}]}


CASES = [
    ({"query": "Lyon"}, "Lyon", True),
    ({"query": "urn:t:Paris_Texas"}, "Paris_Texas", True),
    ({"query": "Marsaille"}, "Marseille", False),
    ({"query": "Marsaille"} | having(LOCATED_IN, "France"), "Marseille", True),
    ({"query": "Georgia", "type": COUNTRY}, "Georgia_country", True),
    ({"query": "Georgia", "type": "state", "type_strict": "should"}, "Georgia", True),
    ({"query": "Georgia", "type": [PLACE, COUNTRY], "type_strict": "all"}, "Georgia_country", True),
    ({"query": "Lyon", "type": PLACE}, "Lyon", True),
    ({"query": "Lyon", "type": STATE, "type_strict": "should"}, "Lyon", False),
    ({"query": "Paris"} | having(LOCATED_IN, "Texas"), "Paris_Texas", True),
    ({"query": "Paris"} | having("located in", {"id": "urn:t:France"}), "Paris", True),
    ({"query": "Paris"} | having(LOCATED_IN, ["Narnia", "United States"]), "Paris_Texas", True),
    ({"query": "Paris"} | having("population", 24100), "Paris_Texas", True),
    ({"query": "Paris"} | having("population", "2,100,000"), "Paris", True),
    ({"query": "Paris"} | having("founded", "3 February 1844"), "Paris_Texas", True),
    ({"query": "Lyon"} | having(LOCATED_IN, "Texas"), "Lyon", False),
    ({"query": "Lyon"} | having(LOCATED_IN, ""), "Lyon", True),
    (having("code", "FR-75"), "Paris", True),
    (having("population", 520000), "Lyon", True),
    (having(LOCATED_IN, "urn:t:Georgia"), "Atlanta", True),
]


@pytest.mark.parametrize(("query", "best", "match"), CASES)
def test_constraints_decide_the_ranking_and_the_match(client, query, best, match):
    first, *others = answers(client, query)
    assert (first["id"], first["match"]) == (f"urn:t:{best}", match)
    assert all(not other["match"] and other["score"] < first["score"] for other in others)


def test_namesakes_are_no_match_even_if_only_one_is_shown(client):
    assert [each["match"] for each in answers(client, {"query": "Paris"})] == [False, False]
    assert [each["match"] for each in answers(client, {"query": "Paris", "limit": 1})] == [False]


@pytest.mark.parametrize("query", [{"query": "Lyon", "type": COUNTRY}, {"query": 'key:(* AND "~'}, {"query": ""}, {}])
def test_nothing_fits(client, query):
    assert answers(client, query) == []


def test_a_batch_by_get_has_the_answers_of_its_queries_alone(client):
    batch = {f"q{number}": query for number, (query, *_) in enumerate(CASES)}
    together = client.ok("GET", SERVICE, params={"queries": json.dumps(batch)})
    assert together == {key: {"result": answers(client, query)} for key, query in batch.items()}


@pytest.mark.parametrize(
    ("queries", "status", "words"),
    [("{", 400, "not JSON"), ('{"q": {"query": "a", "type": "Q5"}}', 404, "no type 'Q5'. Its largest are: City")],
)
def test_bad_queries(client, queries, status, words):
    response = client.post(SERVICE, data={"queries": queries})
    assert (response.status_code, words in response.json()["message"]) == (status, True)


def test_every_service_of_the_manifest_answers(client):
    manifest = client.ok("GET", SERVICE)
    assert "0.2" in manifest["versions"] and manifest["defaultTypes"][0] == {"id": CITY, "name": "City"}

    def ask(service, key, **parameters):
        path = service["service_url"].removeprefix(client.url) + service["service_path"]
        return [each["name"] for each in client.ok("GET", path, params=parameters)[key]]

    assert sorted(ask(manifest["suggest"]["entity"], "result", prefix="MAR")) == ["Markupton", "Marseille"]
    assert len(ask(manifest["suggest"]["entity"], "result", prefix="mar", cursor=1)) == 1
    assert ask(manifest["suggest"]["type"], "result", prefix="cou") == ["Country"]
    assert ask(manifest["suggest"]["property"], "result", prefix="loc") == ["located in"]
    proposed = ask(manifest["extend"]["propose_properties"], "properties", type=STATE)
    assert "located in" in proposed and "population" not in proposed
    preview = client.get(manifest["preview"]["url"].removeprefix(client.url).replace("{{id}}", "urn:t:Markupton"))
    assert "&lt;b&gt;bold&lt;/b&gt;" in preview.text
    assert "frame-ancestors http://127.0.0.1:*" in preview.headers["Content-Security-Policy"]


def test_data_extension(client):
    properties = [LOCATED_IN, "population", "area", "founded", "code"]
    asked = {"ids": ["urn:t:Paris_Texas", "urn:t:gone"], "properties": [{"id": each} for each in properties]}
    extended = client.ok("POST", SERVICE, data={"extend": json.dumps(asked)})
    assert extended["meta"][0] == {"id": LOCATED_IN, "name": "located in"}
    assert list(extended["rows"]["urn:t:Paris_Texas"].values()) == [
        [{"id": "urn:t:Texas", "name": "Texas"}],
        [{"int": 24000}],
        [{"float": 115.5}],
        [{"date": "1844-02-03T00:00:00Z"}],
        [],
    ]
    assert extended["rows"]["urn:t:gone"] == {each: [] for each in properties}


def test_a_third_partys_client(client):
    frame = pandas.DataFrame({"town": ["Paris", "Lyon"], "region": ["Texas", "France"]})
    found = reconciler.reconcile(
        frame["town"],
        CITY,
        property_mapping={LOCATED_IN: frame["region"]},
        reconciliation_endpoint=client.url + SERVICE,
    )
    assert found[["id", "match", "type"]].values.tolist() == [
        ["urn:t:Paris_Texas", True, "City"],
        ["urn:t:Lyon", True, "City"],
    ]


def test_an_unknown_type_or_property_costs_only_its_own_query(client):
    batch = {"a": {"query": "Lyon", "limit": ""}, "b": {"query": "Lyon", "type": "Q5"}, "c": having("colour", "red")}
    answered = client.ok("POST", SERVICE, data={"queries": json.dumps(batch)})
    assert {key: len(own["result"]) for key, own in answered.items()} == {"a": 1, "b": 0, "c": 0}


def test_the_ids_lie_in_the_identifier_space(client):
    assert client.ok("GET", SERVICE)["identifierSpace"] == "urn:t:"


@pytest.fixture
def odd(make_kb):
    """The service of a knowledge base whose IRIs and values are hard on clients."""
    make_kb(ODD, "odd")
    return "/reconcile/odd"


def test_values_go_as_what_they_are(client, odd):
    properties = [{"id": each, "settings": {"limit": ""}} for each in ("people", "wet", "seen")]
    asked = {"ids": ["http://x.test/o#Earth"], "properties": properties}
    [row] = client.ok("POST", odd, data={"extend": json.dumps(asked)})["rows"].values()
    assert list(row.values()) == [[{"float": 8.1e9}], [{"bool": True}], [{"date": "2020-01-02T01:04:05Z"}]]


def test_ids_are_understood_as_openrefine_writes_them(client, odd, page):
    for iri, name in {"o#Earth": "Earth", "AT&T": "Bell", "C++": "Cfront", "C%2B%2B": "Cfront"}.items():
        page.goto(f"{client.url}{odd}/preview?id=http://x.test/{iri}")
        page.get_by_role("heading", name=name).wait_for()
    assert "Bell" in client.ok("GET", f"{odd}/flyout?id=http://x.test/AT&T")["html"]
    proposed = client.ok("GET", f"{odd}/properties?limit=&type=http://x.test/o#Planet")["properties"]
    assert "people" in [each["name"] for each in proposed]
    assert client.get(f"{odd}/preview?id=http://x.test/none").status_code == 404


def test_a_name_that_is_only_loosely_alike_scores_low(client):
    junk, slip = (answers(client, {"query": name})[0] for name in ("Marketsville", "Marsaille"))
    assert junk["score"] < 40 < 80 < slip["score"]
