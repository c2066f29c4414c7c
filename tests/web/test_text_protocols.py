import pytest
import spotlight
from pynif import NIFCollection

TEXT = "From Dallas and Houston to Paris, in Texas, to see Zorblat."


def test_spotlights_json(client):
    answer = client.ok("GET", "/rest/annotate", params={"text": "Lyon is in France.", "confidence": 0.3})
    lyon = answer.pop("Resources")[0]
    assert answer == {
        "@text": "Lyon is in France.",
        "@confidence": "0.3",
        "@support": "0",
        "@types": "",
        "@sparql": "",
        "@policy": "whitelist",
    }
    assert all(isinstance(value, str) for value in lyon.values())
    assert 0.3 <= float(lyon.pop("@similarityScore")) <= 1 and int(lyon.pop("@support")) >= 0
    assert lyon == {
        "@URI": "urn:t:Lyon",
        "@types": "Schema:City,Schema:Place",
        "@surfaceForm": "Lyon",
        "@offset": "0",
        "@percentageOfSecondRank": "0.0",
    }


def test_pyspotlight(client):
    def found(**options):
        return [each["URI"][6:] for each in spotlight.annotate(f"{client.url}/rest/annotate?kb=web", TEXT, **options)]

    assert found() == ["Dallas", "Houston", "Paris_Texas", "Texas"]
    assert found(filters={"types": "Schema:State"}) == ["Texas"]
    assert found(filters={"types": "Schema:State", "policy": "blacklist"}) == ["Dallas", "Houston", "Paris_Texas"]
    for nothing in ({"confidence": 1}, {"support": 10**9}):
        with pytest.raises(spotlight.SpotlightException, match="No Resources"):
            found(**nothing)


@pytest.mark.parametrize("field", ["sparql", "url"])
def test_spotlight_runs_no_query_and_fetches_nothing(client, field):
    assert client.post("/rest/annotate", data={"text": TEXT, field: "x"}).status_code == 400


def through_gerbil(client, *words):
    collection = NIFCollection(uri="http://example.org/c")
    context = collection.add_context(uri=f"http://example.org/request_0#char=0,{len(TEXT)}", mention=TEXT)
    for word in words:
        context.add_phrase(beginIndex=TEXT.index(word), endIndex=TEXT.index(word) + len(word), taIdentRef="urn:t:gold")
    headers = {"Content-Type": "application/x-turtle;charset=UTF-8", "Accept": "application/x-turtle"}
    response = client.post("/nif", data=collection.dumps(format="turtle").encode(), headers=headers)
    assert response.headers["Content-Type"].startswith("application/x-turtle")
    [answered] = NIFCollection.loads(response.text, format="turtle").contexts
    assert (str(answered.uri), answered.mention) == (str(context.uri), TEXT)
    return {TEXT[each.beginIndex : each.endIndex]: each.taIdentRef for each in answered.phrases}


def test_gerbil_gets_its_own_spans_back(client):
    assert through_gerbil(client, "Dallas", "Zorblat") == {
        "Dallas": "urn:t:Dallas",
        "Zorblat": "http://aksw.org/notInWiki/Zorblat",
    }


def test_gerbil_without_spans_has_them_detected(client):
    assert through_gerbil(client)["Paris"] == "urn:t:Paris_Texas"


def test_nif_that_is_not_turtle(client):
    response = client.post("/nif", data="{}")
    assert (response.status_code, "not Turtle" in response.json()["message"]) == (400, True)


def test_tokens_are_no_mentions(client):
    turtle = """@prefix nif: <http://persistence.uni-leipzig.org/nlp2rdf/ontologies/nif-core#> .
        <urn:d#char=0,10> a nif:Context ; nif:isString "We see Lyon" .
        <urn:d#char=0,2> a nif:Word ; nif:beginIndex 0 ; nif:endIndex 2 ; nif:referenceContext <urn:d#char=0,10> ."""
    [answered] = NIFCollection.loads(client.post("/nif", data=turtle).text, format="turtle").contexts
    assert [each.taIdentRef for each in answered.phrases] == ["urn:t:Lyon"]


def test_spotlights_other_routes_count_utf_16_units(client):
    text = "😀 Lyon & more"
    spots = client.ok("POST", "/rest/spot", data={"text": text})["annotation"]["surfaceForm"]
    assert spots == [{"@name": "Lyon", "@offset": "3"}]
    xml = f'<annotation text="{text.replace("&", "&amp;")}"><surfaceForm name="Lyon" offset="3"/></annotation>'
    for route, sent in (("annotate", text), ("disambiguate", xml)):
        answer = client.ok("POST", f"/rest/{route}", data={"text": sent, "confidence": 0})
        assert (answer["@text"], [(each["@URI"], each["@offset"]) for each in answer["Resources"]]) == (
            text,
            [("urn:t:Lyon", "3")],
        )
    for wrong in (text, xml.replace('"3"', '"9"')):
        assert client.post("/rest/disambiguate", data={"text": wrong}).status_code == 400
    paris = spotlight.candidates(f"{client.url}/rest/candidates?kb=web", TEXT)[2]
    assert [each["uri"] for each in paris["resource"]] == ["urn:t:Paris_Texas", "urn:t:Paris"]
