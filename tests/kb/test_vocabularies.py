"""What can be found once a published vocabulary is loaded."""

import sameas


def exact(name):
    return [match.iri for match in sameas.search_kb(name, "scratch") if match.exact]


def test_only_living_terms_of_an_ontology_are_answers(make_kb):
    make_kb("""@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix obo: <http://purl.obolibrary.org/obo/> .
        :leaf rdfs:label "leaf" ; rdfs:comment "See the ticket." ; obo:IAO_0000115 "A flat organ." .
        :blade rdfs:label "blade" ; owl:deprecated true ; obo:IAO_0100001 :leaf .
        :sprig rdfs:label "sprig" ; owl:deprecated true . :twig rdfs:label "twig" ; owl:deprecated false .
        :near a owl:ObjectProperty ; rdfs:label "near" .""")
    assert [exact(name) for name in ("blade", "sprig", "twig", "near")] == [["urn:t:leaf"], [], ["urn:t:twig"], []]
    assert sameas.get_entity("leaf", "scratch").description == "A flat organ."


def test_labels_that_are_nodes_name_their_concepts_and_are_no_entities(make_kb):
    loaded = make_kb("""@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
        :note <http://www.w3.org/1999/02/22-rdf-syntax-ns#value> "A cereal." ; dct:creator :someone .
        :first xl:literalForm "rye"@en ; dct:created "2020" ; a xl:Label .
        :c1 xl:prefLabel :first ; xl:altLabel [ xl:literalForm "Roggen"@de ] ; skos:definition :note .""")
    rye = sameas.get_entity("Roggen", "scratch")
    assert (loaded.kb.entities, rye.name, rye.description, rye.facts) == (1, "rye", "A cereal.", [])


def test_of_wikidatas_rdf_only_the_items_are_entities(make_kb):
    loaded = make_kb("""@base <http://www.wikidata.org/> . @prefix s: <http://schema.org/> .
        @prefix wikibase: <http://wikiba.se/ontology#> .
        <https://www.wikidata.org/wiki/Special:EntityData/Q1> a s:Dataset ; s:about <entity/Q1> ;
            wikibase:sitelinks 40 .
        <entity/Q1> a wikibase:Item ; rdfs:label "Ys"@en ; <prop/direct/P17> <entity/Q2> ;
            <prop/P17> <entity/statement/1> ;
            <prop/direct/P112> <.well-known/genid/0a1b> ; <prop/direct/P41> <http://commons.wikimedia.org/Ys.svg> .
        <entity/statement/1> a wikibase:Statement ; <prop/statement/P17> <entity/Q2> .
        <https://br.wikipedia.org/wiki/Bro_Gerne> s:name "Bro Gerne"@br ; a s:Article ; s:about <entity/Q2> ;
            s:isPartOf <https://br.wikipedia.org/> .""")
    ys = sameas.get_entity("Ys", "scratch")
    assert (loaded.kb.entities, ys.popularity) == (2, 41)
    assert {fact.value for fact in ys.facts} == {"Bro Gerne", "http://commons.wikimedia.org/Ys.svg", 40}


def test_a_load_that_finds_few_labels_says_where_the_names_may_be(make_kb, caplog):
    make_kb(':1 :heading "Ash" . :2 :heading "Yew" . :3 :heading "Elm" ; rdfs:label "Elm" .')
    assert "At most 1 of 3 entities have a label" in caplog.text
    assert 'names = ["urn:t:heading"]' in caplog.text
