import re
from pathlib import Path

import sameas
from sameas.jobs.api import forget_jobs
from sameas.text.api import remove_document
from sameas.util.resources import CYPHER

DOCS = (Path(__file__).parents[2] / "docs/your-graph.md").read_text(encoding="utf-8")


def test_nodes_become_a_knowledge_base_whose_links_lead_back(cli, cypher, office):
    load = ("kb", "load", "--label", "Company", "--label", "Product", "--kb", "firms")
    assert "from :Company, :Product" in cli(*load).stdout
    assert "its nodes have not changed" in cli(*load).stdout
    facts = {(fact.predicate_name, fact.value) for fact in sameas.get_entity("Company/1", "firms").facts}
    assert facts >= {("makes", "Hammer drill"), ("type", "Company")}
    assert ("founded", "1999-04-01") in {
        (f.predicate_name, f.value) for f in sameas.get_entity("OT Holidays", "firms").facts
    }
    assert sameas.search_kb("Ann Lee", "firms") == []

    sameas.link_text("Acme Tools Ltd sells well.", "firms", id="sale")
    try:
        cypher("MATCH (c:Company {id: 1}) SET c.name = 'Acme Power Tools'")
        assert sameas.load_kb(kb="firms", labels=["Company", "Product"]).links_moved == 1
        [documented] = re.findall(r"```cypher\n(MATCH \(mention.*?)```", DOCS, re.DOTALL)
        assert [row["company"] for row in cypher(documented)] == [{"id": 1, "name": "Acme Power Tools"}]
        [row] = cypher((CYPHER / "browser/20-links-to-your-own-nodes.cypher").read_text())
        assert (row["yours"]["id"], row["written"]) == (1, ["Acme Tools Ltd"])
    finally:
        remove_document("sale")


def test_names_are_found_in_their_parts_in_the_key_and_by_the_settings(create, tmp_path):
    create(
        """CREATE (:Staff {staffId: 'a b/ü', firstName: 'Ann', lastName: 'Lee', title: 'Manager'}),
        (:`Odd: label` {id: 'Radium'}), (:Part {code: 'X1', bezeichnung: 'Dichtring'}),
        (:Site {name: 'Depot'}), (:Site {name: 'Depot'})"""
    )
    (tmp_path / "kb.toml").write_text('names = ["bezeichnung"]')
    sameas.load_kb(kb="mixed", labels=["Staff", "Odd: label", "Part", "Site"], settings=tmp_path / "kb.toml")
    found = {
        name: [hit.iri for hit in sameas.search_kb(name, "mixed") if hit.exact]
        for name in ("Ann Lee", "Radium", "Dichtring", "Depot", "Manager")
    }
    assert found["Ann Lee"] == ["urn:sameas:mixed:Staff/a%20b%2Fü"]
    assert [len(iris) for iris in found.values()] == [1, 1, 1, 2, 0]


def test_jobs_skip_a_graph_that_has_not_changed(cypher, office, same_as, tmp_path):
    jobs = tmp_path / "jobs.toml"
    jobs.write_text(
        '[firms]\nkind = "kb"\nlabels = ["Company"]\n[people]\nkind = "profiles"\nlabels = ["Person"]\nwrite = true\n'
    )

    def statuses():
        return [(run.status, *run.errors) for run in sameas.run_jobs(jobs)]

    try:
        assert (statuses(), same_as()) == ([("done",), ("done",)], [("b", "a")])
        cypher("MATCH (p:Person {id: 'a'}) SET p.embedding = [x IN range(1, 64) | 0.5]")
        assert statuses() == [("unchanged",), ("unchanged",)]
        cypher("MATCH (p:Person {id: 'c'}), (q:Person {id: 'lee'}) CREATE (p)-[:KNOWS]->(q)")
        assert statuses() == [("unchanged",), ("done",)]
        sameas.decide_pair("a", "b", False, collection="people")
        cypher("MATCH (c:Company {id: 2}) SET c.city = 'Leeds'")
        assert statuses() == [("done",), ("done",)]
        assert ("b", "a") not in same_as()
    finally:
        forget_jobs(jobs)
