"""Sources that have no duplicates of their own, and the weak joints of clusters."""

import random

import pytest

from sameas.profiles import api

KINDS = ("camera", "speaker", "router", "printer", "monitor")


@pytest.fixture
def shops(tmp_path):
    """Two catalogues of the same 60 products, which come in families."""
    chance, first, second = random.Random(4), ["id,title"], ["id,title"]
    for family in range(20):
        brand, kind = "".join(chance.sample("bcdfglmnoaeiu", 6)).title(), chance.choice(KINDS)
        for size in range(3):
            code = f"{'KXMZ'[family % 4]}{100 + 37 * family + size}"
            first.append(f"{code},{brand} {code} wireless {kind} {8 << size} GB")
            second.append(f"{code},{kind} by {brand} model {code} new")
    for name, rows in {"north": first, "south": second}.items():
        (tmp_path / f"{name}.csv").write_text("\n".join(rows))
    return tmp_path / "north.csv", tmp_path / "south.csv"


def pairs(resolution):
    return [[member.profile.id for member in members] for members in resolution.clusters.values() if len(members) > 1]


def test_sources_without_duplicates_are_found_named_and_overruled(shops, name, cli):
    said = cli("profiles", "resolve", *shops, "-c", name).stderr
    assert "few duplicates of their own, or none: north and south" in said and "Expected precision" in said
    found = api.resolve_profiles(collection=name)
    assert (found.unique, found.inferred_unique) == ((), ("north", "south"))
    assert [len(ids) == 2 and ids[0] == ids[1] for ids in pairs(found)] == [True] * 60

    assert api.resolve_profiles(collection=name, unique=["north"]).inferred_unique == ()
    assert "few duplicates" not in cli("profiles", "resolve", "-c", name, "--unique", "none").stderr
    assert api.resolve_profiles(collection=name).inferred_unique == ()
    assert "north and south" in cli("profiles", "resolve", "-c", name, "--unique", "auto").stderr


def test_a_plain_duplicate_is_found_in_a_source_that_seems_to_have_none(shops, name):
    title = shops[0].read_text().splitlines()[1].partition(",")[2]
    shops[0].write_text(f"{shops[0].read_text()}\nagain,{title}")
    found = api.resolve_profiles(*shops, collection=name)
    assert found.inferred_unique == ("north", "south")
    assert ["K100", "again", "K100"] in pairs(found)
    [identity] = api.add_profiles([{"id": "third", "title": title}], collection=name, source="north")
    assert len(identity.members) == 4


def test_sources_with_duplicates_are_not_taken_for_unique(shops):
    for path in shops:
        header, *rows = path.read_text().splitlines()
        path.write_text("\n".join([header, *rows, *(f"b{row}" for row in rows)]))
    assert api.resolve_profiles(*shops, save=False).inferred_unique == ()


def test_review_begins_with_the_match_that_alone_ties_two_groups(people, cypher):
    ann = {"first_name": "Ann", "last_name": "Lee", "email": "ann@example.org", "phone": "0113 496 0999"}
    api.add_profiles([ann | {"id": key} for key in "uvwxyz"], collection=people)
    joint = {"manual:w", "manual:x"}
    assert all({pair.left.ref, pair.right.ref} != joint for pair in api.review_queue(collection=people))
    cypher(
        """MATCH (a:Profile {collection: $name, source: 'manual'})-[edge:SIMILAR_TO]->(b)
           WHERE a.id < 'x' <= b.id AND a.id + b.id <> 'wx' DELETE edge""",
        name=people,
    )
    cypher("MATCH (c:Collection {name: $name}) REMOVE c.sameas_histogram", name=people)  # So they are marked anew.
    first = api.review_queue(collection=people)[0]
    assert {first.left.ref, first.right.ref} == joint


def test_a_decision_and_its_undoing_leave_the_scores_as_they_were(people):
    before = api.explain_pair("customers:1", "customers:2", collection=people)
    api.decide_pair("customers:1", "customers:2", False, collection=people)
    api.undo_decision(collection=people)
    assert api.explain_pair("customers:1", "customers:2", collection=people) == before


def test_an_explanation_names_the_field_that_tells_two_people_apart(people):
    explained = api.explain_pair("customers:1", "customers:3", collection=people)
    scores = {each.field: each.score for each in explained.contributions}
    assert scores["given name"] < -2 and scores["phone"] > 0
    assert explained.reason == "another given name means another person"
