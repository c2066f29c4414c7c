"""Correcting the links of identities and of concepts."""

import pytest

import sameas
from sameas.papers.api import remove_paper

KB = """:paris rdfs:label "Paris" . :texas rdfs:label "Paris, Texas" . :lyon rdfs:label "Lyon" .
:parser rdfs:label "dependency parser" . :other rdfs:label "chart parser" ."""


def links(cypher, label):
    rows = cypher(f"MATCH (n:{label})-[l:REFERS_TO {{sameas_kb: 'scratch'}}]->(e) RETURN n.name, e.iri, l.confirmed")
    return sorted(tuple(row.values()) for row in rows)


def test_an_identitys_link_outlives_relinking_and_a_file_in_another_order(cli, cypher, create, make_kb, tmp_path):
    make_kb(KB)
    towns = tmp_path / "towns.csv"
    towns.write_text("name,zip\nParis,75460\nLyon,69001\n")
    sameas.resolve_profiles(towns)
    sameas.link_profiles("scratch", collection="towns")
    where = ("--kb", "scratch", "-c", "towns")
    for wanted in ("urn:t:lyon", "urn:t:texas"):
        assert cli("profiles", "correct", "towns:1", wanted, *where).exit_code == 0
    cli("profiles", "correct", "towns:2", "--none", *where)
    assert links(cypher, "Identity") == [("Paris", "urn:t:texas", True)]

    towns.write_text("name,zip\nLyon,69001\nNice,06000\nParis,75460\n")
    sameas.resolve_profiles(towns)
    found = {link.name: (link.entity, link.confirmed) for link in sameas.link_profiles("scratch", collection="towns")}
    assert found == {"Paris": ("urn:t:texas", True), "Lyon": (None, True), "Nice": (None, False)}

    cli("profiles", "correct", "towns:1", "--forget", *where)
    assert "Nobody has decided" in cli("profiles", "correct", "towns:1", "--forget", *where).stderr
    towns.write_text("name,zip\nLyon,69001\nNice,06000\n")
    sameas.resolve_profiles(towns)
    assert "corrections wait" in cli("profiles", "link", *where).stderr
    assert links(cypher, "Identity") == [("Lyon", "urn:t:lyon", False)]
    cli("profiles", "remove", "towns")
    assert cypher("MATCH (d:LinkDecision {sameas_scope: 'collection:towns'}) RETURN d") == []


def test_a_concepts_link_outlives_a_rebuild(cli, cypher, make_kb):
    make_kb(KB)
    text = "We present a dependency parser. The dependency parser uses a beam search."
    sameas.build_papers([{"id": "parsing", "text": text}], kb="scratch")
    try:
        assert links(cypher, "Concept") == [("dependency parser", "urn:t:parser", False)]
        assert cli("paper", "correct", "parsing", "dependency parser", "urn:t:other").exit_code == 0
        sameas.build_papers([{"id": "parsing", "text": f"Parsing is hard. {text}"}], kb="scratch")
        assert links(cypher, "Concept") == [("dependency parser", "urn:t:other", True)]
        sameas.correct_concept("parsing", "dependency parser", None)
        sameas.build_papers([{"id": "parsing", "text": text}], kb="scratch")
        assert links(cypher, "Concept") == []
        with pytest.raises(sameas.NotFound, match="has no entity"):
            sameas.correct_concept("parsing", "dependency parser", "urn:t:absent")
        cli("paper", "correct", "parsing", "dependency parser", "--forget")
        sameas.build_papers([{"id": "parsing", "text": text}], kb="scratch")
        assert links(cypher, "Concept") == [("dependency parser", "urn:t:parser", False)]
    finally:
        remove_paper("parsing")
