import json

import pytest
import rdflib
from rdflib import OWL, PROV, RDF, URIRef

import sameas
from sameas.demo.samples import MEETING_PLACE, QUERY
from sameas.explore.bloom import perspective

ATHENS_IN_GREECE, ATHENS_IN_GEORGIA = "https://sws.geonames.org/264371/", "https://sws.geonames.org/4180386/"
ITS = rdflib.Namespace("http://www.w3.org/2005/11/its/rdf#")


def test_the_demo_tells_namesakes_apart_and_ends_with_a_query_that_works(demo, cypher):
    for meaning in ("Paris: City in Texas", "Paris: City in France", "Athens: City in Greece", "Georgia: State in"):
        assert meaning in demo
    assert "Paris –located in→ Texas ←located in– Dallas" in demo
    assert QUERY in demo
    assert len(cypher(QUERY)) == 5


def test_all_four_jobs_meet_in_one_entity(demo):
    about = sameas.about("paris", "demo")  # Not the most popular of that name, but the one most referred to.
    assert (about.entity.iri, about.totals) == (
        MEETING_PLACE,
        {"sentences": 1, "cells": 1, "profiles": 1, "concepts": 1},
    )
    assert about.sentences[0].context.startswith("The rodeo left")
    assert (about.cells[0].place, about.profiles[0].context) == ("row 1, column 1", "sales:s1, shipping:h1")
    assert about.concepts[0].source == "Shade Trees and Street Temperature"
    assert "City in France" in about.namesakes[0]


def test_about_cuts_out_the_sentence_and_keeps_to_its_limit(make_kb, cli):
    make_kb(':a rdfs:label "Avalon" .')
    sameas.link_text("It rained. " * 50 + "We saw Avalon\nat dawn. Then Avalon sank.", "scratch", id="long")
    about = sameas.about("Avalon", limit=1)
    assert ([found.context for found in about.sentences], about.totals["sentences"]) == (["We saw Avalon at dawn."], 2)
    assert "Sentences (1 of 2)" in cli("about", "Avalon", "--limit", 1).stdout
    assert "nearest names are: Avalon" in cli("about", "Avalom", "--kb", "scratch").stderr
    cli("text", "remove", "long")


def test_paths_through_the_knowledge_base_and_through_the_data(demo, cli):
    in_kb, in_data = sameas.find_paths("Dallas", "Texarkana", "demo")
    assert [(step.relation, step.forwards, step.to.name) for step in in_kb.steps] == [
        ("located in", True, "Texas"),
        ("located in", False, "Texarkana"),
    ]
    assert [step.to.kind for step in in_data.steps] == ["Mention", "Document", "Mention", "Entity"]
    assert "document “demo/rodeo”" in cli("path", "Dallas", "Texarkana", "--kb", "demo").stdout
    assert "No path" in cli("path", "Dallas", "Wellington", "--kb", "demo").stdout
    assert cli("path", "Dallas", "dallas", "--kb", "demo").exit_code == 2


@pytest.mark.parametrize("suffix", ["ttl", "nt", "jsonld"])
def test_the_export_has_every_link_with_its_provenance(demo, cli, cypher, tmp_path, suffix):
    cli("export", "--kb", "demo", "--out", tmp_path / f"links.{suffix}")
    exported = rdflib.Graph().parse(tmp_path / f"links.{suffix}")
    paris = URIRef(MEETING_PLACE)
    assert {str(node).split(":")[2] for node in exported.subjects(OWL.sameAs, paris)} == {"identity", "paper"}
    assert {str(node).partition("#")[2] for node in exported.subjects(ITS.taIdentRef, paris)} == {
        "char=54,59",
        "cell=2,2",
    }
    statements = list(exported.subjects(RDF.type, RDF.Statement))
    assert cypher("MATCH ()-[l:REFERS_TO {sameas_kb: 'demo'}]->() RETURN count(l) AS n") == [{"n": len(statements)}]
    for statement in statements:
        assert tuple(exported.value(statement, part) for part in (RDF.subject, RDF.predicate, RDF.object)) in exported
        assert (exported.value(statement, PROV.wasAttributedTo), RDF.type, PROV.SoftwareAgent) in exported


def test_identities_are_linked_by_their_values_and_links_survive_a_new_resolve(demo, cli, cypher, tmp_path):
    def linked():
        query = "MATCH (i:Identity {collection: 'linked'})-[:REFERS_TO]->(e) RETURN e.iri AS iri ORDER BY iri"
        return [row["iri"] for row in cypher(query)]

    (tmp_path / "towns.csv").write_text("id,name,region\n1,Athens,Greece\n2,Athens,Georgia\n3,Xqzzy,Nowhere\n")
    resolve = ("profiles", "resolve", tmp_path / "towns.csv", "--collection", "linked", "--unique", "towns")
    cli(*resolve)
    for _ in range(2):
        printed = json.loads(cli("profiles", "link", "--kb", "demo", "--collection", "linked", "--json").stdout)
    assert [link["entity"] for link in printed] == [ATHENS_IN_GREECE, ATHENS_IN_GEORGIA, None]
    cli(*resolve)
    assert linked() == [ATHENS_IN_GREECE, ATHENS_IN_GEORGIA]
    cli("profiles", "remove", "linked")
    assert linked() == []


def test_the_bloom_perspective_follows_the_live_schema(demo, cli):
    written = json.loads(cli("bloom").stdout)
    categories = {category["name"]: category for category in written["categories"]}
    hidden = {name for name, category in categories.items() if category["id"] in written["hiddenCategories"]}
    assert {"Entity", "Document", "Mention", "Cell", "Identity", "Concept"} <= categories.keys() - hidden
    assert {"Name", "Predicate", "SameasSchema"} <= hidden
    for name in categories.keys() - hidden:
        assert categories[name]["captions"][0]["key"] in {own["propertyKey"] for own in written["labels"][name]}
    assert {"propertyKey": "population", "type": "Entity", "dataType": "bigint"} in written["labels"]["Entity"]
    assert {"source": "Entity", "relationshipType": "LOCATED_IN", "target": "Entity"} in written["metadata"][
        "pathSegments"
    ]


def test_every_bloom_phrase_finds_something(demo, graph, cypher):
    examples = {"Entity": "Paris", "Document": "demo/rodeo", "Table": "demo/depots", "Identity": "Athens"}
    examples["Paper"] = "Shade Trees and Street Temperature"
    phrases = perspective(graph)["templates"]
    assert len(phrases) == 6
    for phrase in phrases:
        given = {parameter["name"][1:]: examples[parameter["suggestionLabel"]] for parameter in phrase["params"]}
        assert all(f"${name}" in phrase["text"] for name in given)
        assert cypher(phrase["cypher"], **given), phrase["text"]
