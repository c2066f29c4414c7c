"""What keeps the jobs fast on a large graph, checked on a small one: plans, and trips to Neo4j."""

import json
import random
from contextlib import contextmanager
from unittest import mock

import pytest

import sameas
from sameas.explore.bloom import search_phrases
from sameas.graph import Transaction
from sameas.graph.queries import query_text
from sameas.papers.api import remove_paper
from sameas.profiles import api as profiles
from sameas.reconciliation.api import reconcile
from sameas.reconciliation.model import Query
from sameas.tables.api import remove_table
from sameas.text.api import list_documents, remove_document

SCANS = ("AllNodesScan", "LabelScan", "LabelsScan", "AllRelationshipsScan", "RelationshipTypeScan", "TypesScan")
SYLLABLES = [consonant + vowel for consonant in "bdklmnrst" for vowel in "aeiou"]
TOWNS = [f"{first}{second}ville".capitalize() for first in SYLLABLES[:20] for second in SYLLABLES[20:]]


@contextmanager
def recorded():
    queries, run = [], Transaction.run

    def record(transaction, query, parameters=None, /, **identifiers):
        queries.append((query, query_text(query, **identifiers), dict(parameters or {})))
        return run(transaction, query, parameters, **identifiers)

    with mock.patch.object(Transaction, "run", record):
        yield queries


@pytest.fixture(scope="module")
def kb(graph, tmp_path_factory):
    path = tmp_path_factory.mktemp("towns") / "towns.csv"
    rows = [f"t{number},{name},Town,r{number % 5},{1_000 + number}" for number, name in enumerate(TOWNS)]
    regions = [f"r{number},Region {name},Region,," for number, name in enumerate(TOWNS[:5])]
    path.write_text("\n".join(["id,name,type,parent,population", *rows, *regions]))
    yield sameas.load_kb(path, "towns", force=True).kb.name
    sameas.drop_kb("towns")


def misspelt(count):
    return [name + "e" * (number % 10 == 9) for number, name in enumerate(TOWNS[:count])]


def link(kb, count, folder, method="auto"):
    texts = [f"From {name} to {TOWNS[number + 5]}." for number, name in enumerate(misspelt(count))]
    lines = [json.dumps({"id": str(number), "text": text}) for number, text in enumerate(texts)]
    (folder / "trips.jsonl").write_text("\n".join(lines))
    linked = sameas.link_files(folder / "trips.jsonl", kb, method=method, explain=True)
    assert sum(bool(mention.entity) for document in linked for mention in document.mentions) > count
    return lambda: [remove_document(document.key) for document in list_documents() if "trips" in document.key]


def annotate(kb, count, _):
    rows = [[name, 1_000 + number] for number, name in enumerate(misspelt(count))]
    assert len(sameas.annotate_table([["Town", "People"], *rows], kb, name="many towns").cells) == count
    return lambda: remove_table("many towns")


def person(number):
    chance = random.Random(number)
    given, family, mailbox = ("".join(chance.choices(SYLLABLES, k=4)) for _ in range(3))
    return f"{given} {family}".title(), f"{mailbox}@x.test"


def resolve(_, count, folder):
    rows = [f"{2 * n + copy},{','.join(person(n))}" for n in range(count) for copy in (0, 1)]
    (folder / "many.csv").write_text("\n".join(["id,name,email", *rows]))
    assert len(sameas.resolve_profiles(folder / "many.csv").clusters) == count
    return lambda: profiles.remove_collection("many")


def build(kb, count, _):
    text = " ".join(f"The {name} model uses a parser." for name in TOWNS[:count])
    assert len(sameas.build_papers([{"id": "many", "text": text}], kb=kb).papers[0].mentions) >= count
    return lambda: remove_paper("many")


@pytest.mark.parametrize("job", [link, annotate, resolve, build])
def test_ten_times_the_input_takes_no_more_round_trips(kb, job, tmp_path):
    trips = []
    for count in (10, 10, 100):  # The first run fills what a process keeps of a knowledge base.
        with recorded() as queries:
            remove = job(kb, count, tmp_path)
        remove()
        trips.append(len(queries))
    assert 0 < trips[2] <= trips[1] + 10


def operators(plan):
    yield plan["operatorType"].partition("@")[0]
    for child in plan.get("children", []):
        yield from operators(child)


def scans(graph, text, parameters):
    with graph.driver.session(database=graph.address.database) as session:
        plan = session.run(f"EXPLAIN {text}", parameters).consume().plan
    return [operator for operator in operators(plan) if operator.endswith(SCANS)]


def test_a_scan_would_be_noticed(graph):
    assert scans(graph, "MATCH (e:Entity {name: $name}) RETURN e", {"name": "Bree"}) == ["NodeByLabelScan"]
    assert scans(graph, "MATCH (e) RETURN e", {}) == ["AllNodesScan"]


def test_no_hot_query_plans_a_scan(graph, kb, tmp_path):
    sameas.link_text("Bamiville", kb, method="neighborhood", save=False)  # Writes NEAR edges, once for each load.
    with recorded() as queries:
        link(kb, 10, tmp_path, "paths")
        link(kb, 10, tmp_path, "neighborhood")
        removals = [job(kb, 10, tmp_path) for job in (link, annotate, resolve, build)]
        sameas.add_profiles([{"name": person(0)[0], "email": person(0)[1]}], collection="many")
        sameas.search_profiles(person(0)[0], collection="many")
        profiles.explain_pair("many:0", "many:1", collection="many")
        reconcile([Query(TOWNS[0])], kb)
        sameas.about(TOWNS[0], kb)
    for remove in removals:
        remove()
    distinct = {name: (text, parameters) for name, text, parameters in queries}
    assert len(distinct) > 40
    assert {name: found for name, query in distinct.items() if (found := scans(graph, *query))} == {}


@pytest.mark.parametrize("phrase", [each for each in search_phrases() if each["params"]], ids=lambda each: each["name"])
def test_blooms_phrases_look_their_names_up_in_an_index(graph, demo, phrase):
    with graph.driver.session(database=graph.address.database) as session:
        plan = session.run(f"EXPLAIN {phrase['cypher']}", name="Paris", title="Paris").consume().plan
    assert [name for name in operators(plan) if name.endswith(("Scan", "IndexSeek"))] in (
        ["NodeIndexSeek"],
        ["NodeUniqueIndexSeek"],
    )
