import json
import logging
import random

import pytest

import sameas
from sameas.kb import catalog, lookup
from sameas.kb.loading import derived

DBR, DBO = "http://dbpedia.org/resource/", "http://dbpedia.org/ontology/"


def facts(entity):
    return {(fact.predicate_name, fact.value) for fact in entity.facts}


def test_literals_keep_every_value_and_its_datatype(encyclopedia):
    paris = sameas.get_entity(DBR + "Paris", encyclopedia)
    assert {(f.value, f.datatype.rpartition("/")[2]) for f in paris.facts if f.datatype} == {
        (2100000, "XMLSchema#integer"),
        (2200000, "XMLSchema#integer"),
        ("about two million", "XMLSchema#integer"),
        (900, "XMLSchema#integer"),
        (105.4, "squareKilometre"),
        ("-0250", "XMLSchema#gYear"),
    }
    assert (paris.name, paris.description, paris.names) == ("Paris", "Capital of France", ["Paris", "巴黎"])


def test_facts_read_well_in_cypher(encyclopedia, cypher):
    assert cypher(
        "MATCH (e:Entity {kb: $kb, name: 'Paris, Texas'})-[:IS_PART_OF]->(state) "
        "MATCH (p:Predicate {kb: $kb, edge_type: 'IS_PART_OF'}) "
        "RETURN e.population_total AS n, state.name AS s, p.iri AS p",
        kb=encyclopedia,
    ) == [{"n": 24000, "s": "Texas", "p": DBO + "isPartOf"}]


def test_predicates_may_have_the_names_of_our_own(encyclopedia, cypher):
    thing = sameas.get_entity(DBR + "Unlabelled_thing", encyclopedia)
    assert facts(thing) == {("near", "Lyon"), ("names", "Dallas"), ("iri", "x"), ("kind", "odd")}
    edges = cypher("MATCH (:Entity {iri: $iri})-[r]->() WHERE r.weight IS NULL RETURN type(r) AS t", iri=thing.iri)
    assert {edge["t"] for edge in edges} == {"NEAR_2", "NAMES_2"}


def test_a_predicate_is_named_by_its_label_whatever_that_holds(make_kb):
    make_kb(':a rdfs:label "A" ; :P1 :b ; :P2 "v" . :P1 rdfs:label "x`]->() DELETE (a" . :P2 rdfs:label "出生地" .')
    assert facts(sameas.get_entity("A", "scratch")) == {("x`]->() DELETE (a", "b"), ("出生地", "v")}


def test_the_order_of_triples_does_not_matter(make_kb):
    triples = [f':e{n % 7} {p} "{n}" .' for n in range(30) for p in ("rdfs:label", ":size")]
    triples += [f":e{n % 7} :next :e{n % 5} ." for n in range(30)]
    results = []
    for seed in (1, 2):
        random.Random(seed).shuffle(triples)
        make_kb("\n".join(triples))
        results.append([sameas.get_entity(f"urn:t:e{n}", "scratch") for n in range(7)])
    assert results[0] == results[1]


def test_unchanged_files_are_not_loaded_again_and_changed_ones_replace_all(make_kb, cypher):
    first = make_kb(':a rdfs:label "Old" .')
    assert not first.unchanged
    assert make_kb(':a rdfs:label "Old" .').unchanged
    indexes = cypher("SHOW INDEXES YIELD name RETURN count(*) AS n")
    make_kb(':b rdfs:label "New" .')
    assert cypher("MATCH (e:Entity {kb: 'scratch'}) RETURN e.name AS name") == [{"name": "New"}]
    assert cypher("SHOW INDEXES YIELD name RETURN count(*) AS n") == indexes


def test_a_failed_load_leaves_the_knowledge_base_as_it_was(make_kb, cypher, monkeypatch):
    make_kb(':a rdfs:label "Old" .')
    with pytest.raises(sameas.InputError, match=r"scratch\.ttl, line 3"):
        make_kb(':a rdfs:label "New" .\n:b rdfs:label .')
    monkeypatch.setattr(derived, "index_paths", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        make_kb(':a rdfs:label "New" .')
    assert cypher("MATCH (e:Entity {kb: 'scratch'}) RETURN e.name AS name") == [{"name": "Old"}]


def test_a_path_index_of_node_ids_gives_way_to_one_of_numbers(make_kb, cypher, graph):
    make_kb(":a skos:broader :b . :b skos:broader :c . :c skos:broader :d .")
    cypher("MATCH (e:Entity {kb: 'scratch', name: 'b'}) SET e.sameas_ancestors = [1]")
    cypher("MATCH (e:Entity {kb: 'scratch'}) REMOVE e.sameas_above, e.sameas_number")
    cypher("MATCH (kb:KnowledgeBase {name: 'scratch'}) REMOVE kb.sameas_numbered")
    catalog._renew_old_paths.cache_clear()
    catalog.open_kb(graph, "scratch")
    assert cypher(
        "MATCH (b:Entity {kb: 'scratch', name: 'b'}) WHERE b.sameas_ancestors IS NULL UNWIND b.sameas_above AS reached "
        "MATCH (above:Entity {kb: 'scratch', sameas_number: reached / 4}) "
        "RETURN above.name AS name, reached % 4 AS steps ORDER BY steps"
    ) == [{"name": "c", "steps": 1}, {"name": "d", "steps": 2}]


def test_links_follow_their_iris_through_reloads(make_kb, cypher):
    def targets():
        query = "MATCH (:Document {name: 'moving'})-->()-[:REFERS_TO]->(e) RETURN e.name AS name, labels(e) AS labels"
        return {row["name"]: "MissingEntity" in row["labels"] for row in cypher(query)}

    make_kb(':a rdfs:label "Alpha" . :b rdfs:label "Beta" .')
    sameas.link_text("Alpha, Beta", "scratch", spans=[(0, 5), (7, 11)], id="moving")
    reload = make_kb(':a rdfs:label "Alef" .')
    assert (reload.links_moved, reload.links_without_entity) == (1, 1)
    assert targets() == {"Alef": False, "Beta": True}
    make_kb(':a rdfs:label "Alef" . :b rdfs:label "Bet" .')
    assert targets() == {"Alef": False, "Bet": False}
    assert cypher("MATCH (m:MissingEntity {kb: 'scratch'}) RETURN m") == []


def test_a_reader_whose_generation_is_replaced_reads_the_new_one(graph, make_kb):
    make_kb(':a rdfs:label "Name" .')
    generations = []

    def read(kb):
        generations.append(kb.number)
        make_kb(':b rdfs:label "Name" .')
        return [hit.entity.iri for hit in lookup.search(graph, kb, ["Name"])["Name"]]

    assert catalog.with_kb(graph, "scratch", read) == ["urn:t:b"]
    assert len(generations) == 2


def test_dropping_leaves_nothing_and_spares_the_users_own_nodes(make_kb, cypher):
    def everything():
        return cypher("MATCH (n) RETURN count(n) AS n") + cypher("SHOW INDEXES YIELD name RETURN count(*) AS n")

    cypher("CREATE (:Entity:Mine {kb: 'scratch', iri: 'urn:t:a'})<-[:NAMES]-(:Name:Mine {key: 'a'})")
    before = everything()
    make_kb(':a rdfs:label "A" ; :p :b .')
    assert len(sameas.search_kb("a", "scratch")) == 1
    sameas.drop_kb("scratch")
    assert everything() == before
    assert cypher("MATCH (n:Mine) DETACH DELETE n RETURN count(n) AS n") == [{"n": 2}]


def test_settings_say_what_predicates_mean(make_kb, tmp_path, caplog):
    turtle = ':1 :called "Eins"@de, "One"@en, "Un"@fr ; :fame 50 ; :secret "x" ; :within :2 .'
    with caplog.at_level(logging.WARNING):
        assert make_kb(turtle).kb.named == 0
    assert "No entity of scratch has a name" in caplog.text
    settings = tmp_path / "kb.toml"
    settings.write_text(
        'names = ["called"]\npopularity = "urn:t:fame"\nparents = ["within"]\nignore = ["secret", "typo"]\n'
        'languages = ["de", "en"]'
    )
    loaded = make_kb(turtle, settings=settings).kb
    one = sameas.get_entity("One", "scratch")
    assert (one.name, one.names, one.popularity) == ("Eins", ["Eins", "One"], 51)
    assert sameas.get_entity("urn:t:2", "scratch").popularity == 51  # Inherited from its child.
    assert loaded.predicates["parent"] == ["urn:t:within"]
    assert "secret" not in dict(facts(one))
    assert "The settings name typo" in caplog.text


def test_the_commands(cli, tmp_path):
    (tmp_path / "parts.csv").write_text("id,name,weight,parent\nb1,Bolt [red]M8,12,\nn1,Nut,3,b1\n,Lost,1,\n")
    refused = cli("kb", "load", tmp_path / "parts.csv")
    assert (refused.exit_code, refused.stdout) == (1, "")
    assert "parts.csv, row 4" in refused.stderr
    loaded = cli("kb", "load", tmp_path / "parts.csv", "--skip-bad")
    assert "1 bad line skipped" in loaded.stdout
    assert "parts" in cli("kb", "list").stdout
    assert "Bolt [red]M8" in cli("kb", "search", "bolt", "--kb", "parts").stdout
    assert json.loads(cli("kb", "show", "n1", "--kb", "parts", "--json").stdout)["name"] == "Nut"
    assert "Bolt" in cli("kb", "show", "Nut", "--kb", "parts").stdout
    assert "nearest names are: Nut" in cli("kb", "show", "Nuts", "--kb", "parts").stderr
    assert cli("kb", "load", tmp_path / "parts.csv", "--kb", "a b").exit_code == 2
    assert cli("kb", "drop", "parts").exit_code == 0
    assert cli("kb", "show", "--kb", "parts").exit_code == 1


def test_a_label_that_is_too_long_for_an_index_is_cut(make_kb):
    make_kb(f':a rdfs:label "{"語" * 9_000}" .')
    assert sameas.get_entity("urn:t:a", "scratch").name == "語" * 1_500
