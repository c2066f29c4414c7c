"""A user's graph, beside ours in the one database. Each of its nodes also has the label _Yours."""

import pytest

import sameas
from sameas.profiles import api

OFFICE = """
CREATE (acme:Company {id: 1, name: 'Acme Tools Ltd'}), (zenith:Company {id: 2, name: 'Zenith Foods'}),
  (orbit:Company {id: 3, name: 'Orbit Travel', founded: date('1999-04-01'), aliases: ['Orbit', 'OT Holidays']}),
  (lee:Person {id: 'lee', name: 'Ann Lee'}), (diaz:Person {id: 'diaz', name: 'Carlos Diaz'}),
  (roy:Person {id: 'roy', name: 'Priya Roy'}), (berg:Person {id: 'berg', name: 'Nils Berg'}),
  (a:Person {id: 'a', name: 'J. Smith', embedding: [x IN range(1, 64) | x / 7.0]}),
  (b:Person {id: 'b', name: 'J. Smith', embedding: [x IN range(1, 64) | x / 9.0]}),
  (c:Person {id: 'c', name: 'J. Smith'}), (d:Person {id: 'd', name: 'J. Smith'}),
  (drill:Product {sku: 'D-1', title: 'Hammer drill', price: 89.5}), (acme)-[:MAKES {since: 2001}]->(drill),
  (a)-[:WORKS_AT]->(acme), (b)-[:WORKS_AT]->(acme), (c)-[:WORKS_AT]->(zenith), (d)-[:WORKS_AT]->(orbit),
  (a)-[:CO_AUTHOR]->(lee), (lee)-[:CO_AUTHOR]->(b), (a)-[:CO_AUTHOR]->(diaz), (b)-[:CO_AUTHOR]->(diaz),
  (a)-[:OWNS]->(drill), (c)-[:CO_AUTHOR]->(roy), (d)-[:CO_AUTHOR]->(berg)
"""


@pytest.fixture
def create(cypher):
    """Run a CREATE, and clear away its nodes and what was made of them afterwards."""
    before = {each.name for each in api.list_collections()}, {kb.name for kb in sameas.list_kbs()}

    def run(text, **parameters):
        last = cypher("MATCH (n) RETURN collect(elementId(n)) AS known")[0]["known"]
        cypher(text, **parameters)
        new = set(cypher("MATCH (n) RETURN collect(elementId(n)) AS known")[0]["known"]) - set(last)
        cypher("UNWIND $new AS new MATCH (n) WHERE elementId(n) = new SET n:_Yours", new=list(new))

    yield run
    for name in {each.name for each in api.list_collections()} - before[0]:
        api.remove_collection(name)
    for name in {kb.name for kb in sameas.list_kbs()} - before[1]:
        sameas.drop_kb(name)
    cypher("MATCH (n:_Yours) DETACH DELETE n")


@pytest.fixture
def office(create):
    """Four J. Smith, of whom a and b share an employer and two co-authors."""
    create(OFFICE)


@pytest.fixture
def same_as(cypher):
    def edges():
        rows = cypher("MATCH (a)-[:SAME_AS]->(b) RETURN coalesce(a.id, a.name) AS a, coalesce(b.id, b.name) AS b")
        return sorted((row["a"], row["b"]) for row in rows)

    return edges
