import pytest

import sameas
from sameas.errors import NotFound, UsageError
from sameas.profiles import api
from sameas.util.resources import CYPHER


def merged(resolution):
    groups = (sorted(each.ref for each in members) for members in resolution.clusters.values())
    return sorted(group for group in groups if len(group) > 1)


def test_namesakes_are_told_apart_by_their_neighbours(cli, office, same_as):
    done = cli("profiles", "resolve", "--label", "Person", "--format", "jsonl")
    assert "left out as vectors or long lists of numbers: embedding" in done.stderr
    assert "0.14" not in done.stdout
    assert merged(api.stored_resolution(collection="Person")) == [["Person:a", "Person:b"]]
    assert same_as() == []

    same, other = (sameas.explain_pair("a", ref, collection="Person") for ref in "bc")
    [sharing], [apart] = ([each for each in pair.contributions if each.field == "neighbours"] for pair in (same, other))
    assert all(name in sharing.agreement for name in ("Acme Tools Ltd", "Ann Lee", "Carlos Diaz"))
    assert "Ann Lee" in sharing.right  # Her relationship comes in.
    assert (apart.agreement, other.reason) == ("none shared", "they share too few neighbours")
    assert sharing.score > 0 > apart.score
    assert sum(each.score for each in other.contributions) == pytest.approx(other.simsc, abs=0.01)
    assert api.review_queue(collection="Person")[0].left.name == "J. Smith"


def test_edges_are_written_replaced_and_removed(cli, cypher, office, same_as):
    cypher("MATCH (x:Company {id: 2}), (y:Company {id: 3}) CREATE (x)-[:SAME_AS]->(y)")
    theirs = [(2, 3)]

    def ours():
        return [edge for edge in sorted(same_as_rows(cypher), key=str) if edge not in theirs]

    for _ in range(2):
        assert "Wrote 1 SAME_AS edge." in cli("profiles", "resolve", "--label", "Person", "--write").stderr
        assert ours() == [("b", "a")]  # The one with more relationships survives.
    assert len(cypher((CYPHER / "browser/21-your-duplicate-nodes.cypher").read_text())) == 1
    assert 0.5 < cypher("MATCH (:Person)-[e:SAME_AS]->() RETURN e.score AS score")[0]["score"] <= 1

    cli("profiles", "confirm", "c", "b", "-c", "Person")
    assert "still those of an earlier run" in cli("profiles", "resolve", "-c", "Person").stderr
    cli("profiles", "resolve", "-c", "Person", "--write")
    assert ours() == [("b", "a"), ("c", "a")]
    assert "Removed 2 SAME_AS edges" in cli("profiles", "unwrite", "-c", "Person").stderr
    assert same_as() == theirs
    cli("profiles", "resolve", "-c", "Person", "--write")
    cli("profiles", "remove", "Person")
    assert same_as() == theirs


def same_as_rows(cypher):
    return [(row["a"], row["b"]) for row in cypher("MATCH (a)-[:SAME_AS]->(b) RETURN a.id AS a, b.id AS b")]


def test_a_decision_holds_by_the_key_when_the_nodes_are_made_anew(cypher, create, office):
    sameas.resolve_profiles(labels="Person")
    sameas.decide_pair("a", "b", False, collection="Person")
    assert "Ann Lee" in str(
        [each.agreement for each in sameas.explain_pair("a", "b", collection="Person").contributions]
    )
    sameas.decide_pair("c", "d", True, collection="Person")
    cypher("MATCH (n:Person {id: 'c'}) DETACH DELETE n")
    create("CREATE (:Person {id: 'new', name: 'J. Smith'}), (:Person {id: 'c', name: 'Joanna Weiss'})")
    assert merged(sameas.resolve_profiles(collection="Person")) == [["Person:c", "Person:d"]]


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_match_in_one_label_feeds_the_other(create):
    firms = ["Baltic Cranes", "Nordic Timber", "Delta Pumps", "Summit Glass", "Harbour Steel", "Pioneer Seeds"]
    create(
        """UNWIND range(0, size($firms) - 1) AS n
        CREATE (:Person {id: 'p' + n, name: 'J. Smith'})
          -[:WORKS_AT]->(:Company {id: n, name: $firms[n], vat: 'GB90' + n * 7919})
        WITH n WHERE n = 2
        CREATE (:Person {id: 'twin', name: 'J. Smith'})
          -[:WORKS_AT]->(:Company {id: 9, name: 'Delta Pumps Ltd', vat: 'GB90' + n * 7919})""",
        firms=firms,
    )
    assert merged(sameas.resolve_profiles(labels="Person", save=False)) == []
    together = sameas.resolve_profiles(labels=["Person", "Company"])
    assert merged(together) == [["Company:2", "Company:9"], ["Person:p2", "Person:twin"]]
    kinds = {column.source: column.kind for column in together.columns if column.name == "name"}
    assert kinds == {"Person": "person", "Company": "title"}

    name = together.collection
    assert sameas.explain_pair("Company:2", "Company:9", collection=name).same
    assert "different sorts" in sameas.explain_pair("Company:2", "p2", collection=name).reason
    with pytest.raises(UsageError, match="different sorts of thing"):
        sameas.decide_pair("Company:2", "p2", True, collection=name)
    sameas.decide_pair("Company:2", "Company:9", False, collection=name)
    assert merged(api.learn_rules(collection=name)) == []
    [added] = sameas.add_profiles([{"name": "Summit Glass", "vat": "GB9023757"}], collection=name)
    assert "Company:3" in [member.ref for member in added.members]


def test_labels_of_one_sort_match_each_other_and_value_nodes_are_values(create):
    create(
        """CREATE (:Customer {customerId: 1, name: 'Robert Okafor', born: date('1971-03-14')})
          -[:HAS_PHONE]->(:Phone {number: '0113 496 0101'}),
        (:Customer {customerId: 2, name: 'Mary Jones', born: date('1980-01-02')})
          -[:LIVES_AT]->(:Address {street: '4 Elm Road', city: 'York', size: 3}),
        (:Lead {uuid: 'x', name: 'Bob Okafor', born: date('1971-03-14')})
          -[:HAS_PHONE]->(:Phone {number: '+44 113 496 0101'}),
        (:Lead {uuid: 'y', name: 'Peter Novak', at: point({x: 1, y: 2}), took: duration('P1D'), raw: $raw})""",
        raw=b"\x00\x01",
    )
    found = sameas.resolve_profiles(labels=["Customer", "Lead"], save=False)
    assert merged(found) == [["Customer:1", "Lead:x"]]
    values = {each.ref: {value.attribute: value.text for value in each.profile.attributes} for each in found.profiles}
    assert values["Customer:2"] == {"name": "Mary Jones", "born": "1980-01-02", "street": "4 Elm Road", "city": "York"}
    assert values["Lead:x"]["Phone"] == "+44 113 496 0101"
    assert values["Lead:y"] == {"name": "Peter Novak", "at": "1.0 2.0", "took": "P1D"}


def test_a_graph_that_an_llm_extracted_has_its_names_in_id_and_may_use_our_labels(create, encyclopedia, same_as):
    create(
        """CREATE (d:Document {text: 'A chunk.'}), (a:__Entity__:Entity {id: 'Marie Curie'}),
        (b:__Entity__:Entity {id: 'Curie, Marie'}),
        (p:__Entity__:Entity {id: 'Pierre Curie'}), (r:__Entity__:Entity {id: 'Henri Becquerel'}), (d)-[:MENTIONS]->(a),
        (a)-[:SPOUSE]->(p), (b)-[:MARRIED_TO]->(p), (a)-[:KNEW]->(r), (b)-[:KNEW]->(r)"""
    )
    found = sameas.resolve_profiles(labels="Entity", write=True)
    assert len(found.profiles) == 4
    assert same_as() == [("Curie, Marie", "Marie Curie")]
    with pytest.raises(NotFound, match="no node of yours with the label 'Identity'"):
        sameas.resolve_profiles(labels="Identity")


def test_nodes_without_a_key_keep_their_ids_and_decisions(cli, cypher, office):
    cypher("MATCH (n:Person) REMOVE n.id")
    assert "no property tells its nodes apart" in cli("profiles", "resolve", "--label", "Person", "--write").stderr
    [[one, other]] = merged(api.stored_resolution(collection="Person"))
    assert cypher("MATCH (a)-[:SAME_AS]->(b)-[:OWNS]->() RETURN a.name AS name") == [{"name": "J. Smith"}]
    sameas.decide_pair(one, other, False, collection="Person")
    assert merged(sameas.resolve_profiles(labels="Person")) == []


def test_one_label_may_hold_several_systems(cli, create):
    people = ["Ann Lee", "Carlos Diaz", "Priya Roy", "Nils Berg", "Grace Okafor", "Tom Hardy", "Eva Novak", "Omar Aziz"]
    create(
        """UNWIND ['crm', 'shop'] AS source UNWIND range(0, 7) AS n
        CREATE (:Client {id: source + n, source: source, name: $people[n], phone: '0113 496 01' + n + n})""",
        people=people,
    )
    assert "the records of 2 systems, by source: crm, shop" in cli("profiles", "resolve", "--label", "Client").stderr
    found = sameas.resolve_profiles(collection="Client")
    assert (found.inferred_unique, len(found.clusters)) == (("Client/crm", "Client/shop"), 8)
    sameas.resolve_profiles(collection="Client", unique=["Client/crm"])
    assert sameas.explain_pair("crm1", "crm2", collection="Client").reason == "Client/crm has no duplicates"


def test_a_query_stands_in_for_a_label(cypher, office, same_as):
    nodes = sameas.resolve_profiles(query="MATCH (p:Person) WHERE p.name ENDS WITH 'Smith' RETURN p", write=True)
    assert (len(nodes.profiles), merged(nodes), same_as()) == (4, [["Person:a", "Person:b"]], [("b", "a")])
    rows = "MATCH (p:Person)-[:WORKS_AT]->(c) RETURN p.id, p.name, c.name AS employer"
    first = sameas.resolve_profiles(query=rows, save=False).profiles[0].profile
    assert (first.ref, [value.attribute for value in first.attributes]) == ("query:a", ["employer", "name"])
    with pytest.raises(UsageError, match="a --query that returns nodes"):
        sameas.resolve_profiles(query=rows, write=True)
    with pytest.raises(UsageError, match="must only read"):
        sameas.resolve_profiles(query="MATCH (p:Person) SET p.seen = true RETURN p")
    assert cypher("MATCH (p:Person) WHERE p.seen RETURN p") == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--label", "person"], "Did you mean Person?"),
        (["--label", "Person`) DETACH DELETE node //"], "has no node of yours with the label"),
        (["--label", ""], "has no node of yours with the label"),
        (["--label", "Person", "--id", "name"], "4 nodes have the value 'J. Smith'"),
        (["--label", "Person", "--id", "ID"], "No node has a property 'ID'"),
        (["--label", "Person", "--write", "--no-save"], "Leave out --no-save"),
        (["--query", "MATCH (p:Person RETURN p"], "Neo4j refused the query: Invalid input"),
        (["--query", "MATCH (p:Person)-->(c) RETURN p, c"], "column c holds more of the graph"),
        (["--query", "MATCH (p:Nobody) RETURN p"], "returns nothing of yours"),
    ],
)
def test_mistakes_are_explained(cli, office, arguments, message):
    done = cli("profiles", "resolve", *arguments)
    assert done.exit_code != 0
    assert message in " ".join(done.stderr.split())
