import json
import shutil

import pytest

from sameas.errors import NotFound, SameasError, UsageError
from sameas.graph import Transaction
from sameas.profiles import api
from sameas.profiles.store import writing
from sameas_loaders.errors import InputError

PEOPLE = {"1 2", "4 5", "6 a", "7 b", "10 c"}
EDGES = """MATCH (a:Profile {collection: $name})-[s:SIMILAR_TO]->(b)
           RETURN a.id + ' ' + b.id AS pair, elementId(s) AS edge, s.decision AS decision, s.cfm AS cfm"""


def cluster_ids(name):
    return {stored.ref: stored.cluster for stored in api.list_profiles(collection=name)}


def test_the_papers_table_2_round_trips(certus, data, cypher, groups):
    for line in (data / "certus.jsonl").read_text().splitlines():
        given = json.loads(line, parse_int=str)
        stored = api.get_profile(given["id"], collection=certus).profile.as_object()
        assert (stored["attributes"], stored["relations"]) == (given["A"], given.get("R", []))
    assert groups(certus) == set()
    assert cypher(
        """MATCH (p:Profile {collection: $name, id: 'P1'})-[named:HAS_VALUE]->({text: 'Peter'}),
                 (p)-[home:RELATED_TO {relation: 'lives_at'}]->(place)
           RETURN named.attribute AS attribute, named.to AS until, [home.from, home.to, place.id] AS home""",
        name=certus,
    ) == [{"attribute": "name", "until": "1991", "home": ["1989", "1995", "L1"]}]


def found(query, name):
    return [hit.found.profile.id for hit in api.search_profiles(query, collection=name)]


def test_adding_changing_and_deleting_touch_only_their_own_edges(people, groups, cypher):
    assert groups(people) == PEOPLE
    ids, edges = cluster_ids(people), cypher(EDGES, name=people)
    record = {"id": "n", "First Name": "Sam", "last_name": "Whitaker", "email": "sam.w@example.com"}
    [identity] = api.add_profiles([record], collection=people)
    assert (identity.cluster, groups(people)) == (ids["customers:8"], PEOPLE | {"8 n"})
    with pytest.raises(UsageError, match="manual:n exists already"):
        api.add_profiles([record], collection=people)

    api.update_profile("n", {"email": "whitaker88@example.com", "city": "Zennor"}, collection=people, keep_others=True)
    assert (groups(people), found("Zennor", people)) == (PEOPLE | {"9 n"}, ["n"])

    api.delete_profiles(["n"], collection=people)
    assert (cluster_ids(people), found("Zennor", people)) == (ids, [])
    assert all(edge in cypher(EDGES, name=people) for edge in edges)
    assert cypher("MATCH (v:Value {text: 'Zennor'}) RETURN v") == []


def test_a_collection_grown_one_by_one_equals_one_resolved_at_once(people, groups):
    grown = f"{people} grown"
    for stored in api.list_profiles(collection=people):
        api.add_profiles([stored.profile], collection=grown)
    assert groups(grown) == PEOPLE


def test_decisions_take_effect_and_outlive_reloads(people, data, groups, cypher):
    ids = cluster_ids(people)
    api.decide_pair("1", "2", False, collection=people)
    api.decide_pair("members:d", "9", True, collection=people, by="reviewer")
    expected = PEOPLE - {"1 2"} | {"9 d"}
    assert groups(people) == expected
    api.resolve_profiles(data / "customers.csv", collection=people, only_these=True)
    api.resolve_profiles(data / "members.csv", collection=people)
    assert groups(people) == expected
    confirmed = {edge["pair"]: edge["decision"] for edge in cypher(EDGES, name=people) if edge["cfm"]}
    assert confirmed == {"1 2": "different", "9 d": "same"}
    assert cluster_ids(people)["members:a"] == ids["members:a"]

    assert api.undo_decision(collection=people).by == "reviewer"
    api.undo_decision(collection=people)
    assert groups(people) == PEOPLE
    with pytest.raises(NotFound, match="no decision to undo"):
        api.undo_decision(collection=people)


def test_a_new_record_never_joins_a_rejected_pair(people):
    api.decide_pair("1", "2", False, collection=people)
    twin = api.get_profile("1", collection=people).profile.as_object() | {"id": "twin"}
    [identity] = api.add_profiles([twin], collection=people)
    assert [member.profile.id for member in identity.members] == ["1", "twin"]
    api.decide_pair("1", "twin", True, collection=people)
    with pytest.raises(UsageError, match="contradicts"):
        api.decide_pair("2", "twin", True, collection=people)


def test_decisions_follow_rows_that_have_no_ids(name, tmp_path, groups):
    rows = ["Ann Lee,Leeds,555 0101", "Robert Kay,York,555 7702", "Mary Oduya,Bath,555 3393"]
    file = tmp_path / "list.csv"
    file.write_text("\n".join(["name,city,phone", *rows]))
    api.resolve_profiles(file, collection=name)
    api.decide_pair("1", "2", True, collection=name)
    file.write_text("\n".join(["name,city,phone", rows[2], rows[1].replace("York", "Hull"), rows[0]]))
    api.resolve_profiles(file, collection=name)
    assert groups(name) == {"2 3"}


def test_require_confirmation_links_only_what_a_person_confirmed(name, data, groups):
    api.resolve_profiles(data / "customers.csv", collection=name, require_confirmation=True)
    queue = api.review_queue(collection=name)
    assert groups(name) == set()
    assert {(pair.left.profile.id, pair.right.profile.id) for pair in queue} >= {("1", "2"), ("4", "5")}
    api.decide_pair("4", "5", True, collection=name)
    api.resolve_profiles(collection=name)
    assert groups(name) == {"4 5"}
    assert len(api.review_queue(collection=name)) == len(queue) - 1


def test_explanations_add_up_for_matches_and_others(people):
    match, relatives, strangers = (api.explain_pair("1", other, collection=people) for other in ("2", "3", "d"))
    for pair in (match, relatives, strangers):
        assert sum(each.score for each in pair.contributions) == pytest.approx(pair.simsc, abs=0.01)
    assert (match.same, relatives.same, strangers.same, relatives.rejsc) == (True, False, False, 1)
    given = next(each for each in match.contributions if each.field == "given name")
    assert (given.left, given.right, given.agreement) == (("richard",), ("dick",), "variant")


def test_a_failed_run_changes_nothing_and_removal_leaves_nothing(name, data, cypher, groups, monkeypatch):
    def nodes():
        labels = "n:Profile OR n:Value OR n:Identity OR n:PairDecision OR n:Collection"
        return cypher(f"MATCH (n) WHERE {labels} RETURN count(n) AS count")[0]["count"]

    empty = nodes()
    api.resolve_profiles(data / "customers.csv", collection=name)
    api.decide_pair("8", "9", True, collection=name)
    full = nodes()
    with monkeypatch.context() as patch:
        patch.setattr(writing, "write_identities", lambda *_: (_ for _ in ()).throw(KeyboardInterrupt))
        with pytest.raises(KeyboardInterrupt):
            api.resolve_profiles(data / "members.csv", collection=name)
    assert groups(name) == {"1 2", "4 5", "8 9"}
    api.resolve_profiles(data / "members.csv", collection=name, save=False)
    api.resolve_profiles(collection=name)
    assert nodes() == full
    api.remove_collection(name)
    assert nodes() == empty
    with pytest.raises(NotFound):
        api.remove_collection(name)


@pytest.mark.parametrize("failing", ["profiles/create_profiles", "profiles/create_edges"])
@pytest.mark.parametrize("at_once", [2, 1000])
def test_a_write_that_fails_in_the_background_fails_the_run(people, groups, monkeypatch, failing, at_once):
    run = Transaction.run

    def refusing(tx, query, *parameters, **named):
        if query == failing:
            raise SameasError("The disk is full.")
        return run(tx, query, *parameters, **named)

    monkeypatch.setattr(writing, "PROFILES_AT_ONCE", at_once)
    monkeypatch.setattr(writing, "EDGES_AT_ONCE", at_once)
    api.resolve_profiles(collection=people)
    monkeypatch.setattr(Transaction, "run", refusing)
    with pytest.raises(SameasError, match="disk is full"):
        api.resolve_profiles(collection=people)
    assert groups(people) == PEOPLE


def test_an_identity_keeps_its_link_through_a_rerun(people, cypher):
    cluster = api.get_profile("7", collection=people).cluster
    identity = "(:Identity {collection: $name, cluster: $cluster})"
    cypher(f"MATCH (i{identity[1:]} CREATE (i)-[:REFERS_TO {{score: 1}}]->(:Elsewhere)", name=people, cluster=cluster)
    api.resolve_profiles(collection=people)
    links = cypher(
        f"MATCH {identity}-[r:REFERS_TO]->(e) WITH e, r.score AS score DETACH DELETE e RETURN score",
        name=people,
        cluster=cluster,
    )
    assert links == [{"score": 1}]


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("a.csv", "id,name\nx,Ann\nx,Bob\n", r"a\.csv, row 3: the id 'x' is also in row 2"),
        ("a.csv", "id,name\nx,Ann\n,Bob\n", "row 3: the id is empty"),
        ("a.jsonl", '{"id": 1}\n{"id": 2, "attributes": ["Ann"]}', "line 2: attributes holds something"),
    ],
)
def test_bad_files_name_the_place(name, tmp_path, file, text, message):
    (tmp_path / file).write_text(text)
    with pytest.raises(InputError, match=message):
        api.resolve_profiles(tmp_path / file, collection=name)


def test_two_files_cannot_be_one_source(name, data, tmp_path):
    with pytest.raises(InputError, match="also the source 'members'"):
        api.resolve_profiles(data / "members.csv", shutil.copy(data / "members.csv", tmp_path), collection=name)
