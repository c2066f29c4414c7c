"""What is kept up to date in place: the review queue, the histogram, and a large file that is loaded again."""

import random

import numpy as np
import pytest

from sameas.errors import SameasError
from sameas.profiles import api, browsing
from sameas.profiles.incremental import reloads
from sameas.profiles.matching import doubts
from sameas.profiles.store import catalog, review, writing

SYLLABLES = [consonant + vowel for consonant in "bdklmnrst" for vowel in "aeiou"]
FORGET = """MATCH (c:Collection {name: $name}) REMOVE c.sameas_histogram
            WITH c MATCH (:Profile {collection: $name})-[e:SIMILAR_TO]->() REMOVE e.sameas_queue, e.sameas_doubt"""


def person(number):
    chance = random.Random(number)
    given, family, mailbox = ("".join(chance.choices(SYLLABLES, k=4)) for _ in range(3))
    return f"{given.title()} {family.title()},{mailbox}@x.test"


def write(path, rows):
    path.write_text("\n".join(["id,name,email", *(f"{key},{row}" for key, row in rows.items())]))
    return path


@pytest.mark.parametrize(
    ("edges", "clusters", "asked", "joints"),
    [
        ({(0, 1): 0.99}, [0, 0], {}, []),
        ({(0, 1): 0.6, (1, 2): 0.9}, [0, 0, 0], {(0, 1): 0.48}, []),
        ({(0, 1): 0.6, (0, 2): 0.99, (1, 2): 0.99}, [0, 0, 0], {}, []),
        ({(0, 1): 1, (0, 2): 0.2, (1, 2): 0.4}, [0, 0, 1], {(1, 2): 0.42}, []),
        ({(0, 1): 1, (0, 2): 0, (1, 2): 0.4}, [0, 0, 1], {}, []),  # A person has kept the two apart.
        ({(0, 1): 0.99, (1, 2): 0.99, (2, 3): 0.99}, [0, 0, 0, 0], {}, [(1, 2)]),
    ],
)
def test_which_pairs_are_in_doubt(edges, clusters, asked, joints):
    ends, chances, clusters = list(edges), np.array(list(edges.values()), float), np.array(clusters)
    sizes = np.bincount(clusters)[clusters]
    pairs = doubts.Pairs(*np.array(ends).T, chances, chances > 0.5, chances % 1 == 0, clusters, sizes)
    assert {ends[place]: round(worth, 2) for place, worth in zip(*doubts.doubtful(pairs), strict=True)} == asked
    assert [ends[place] for place in doubts.possible_joints(pairs)] == joints


def test_the_queue_and_the_histogram_are_as_if_made_anew(name, data, cypher):
    def seen():
        return browsing.pairs_to_review(name, 100), browsing.histogram(name)

    api.resolve_profiles(data / "customers.csv", data / "members.csv", collection=name, require_confirmation=True)
    first = seen()
    cypher(FORGET, name=name)  # As the first release stored it.
    assert seen() == first

    api.decide_pair("4", "5", True, collection=name)
    api.decide_pair("1", "2", False, collection=name)
    api.add_profiles([api.get_profile("4", collection=name).profile.as_object() | {"id": "n"}], collection=name)
    api.delete_profiles(["6"], collection=name)
    kept = seen()
    cypher(FORGET, name=name)
    assert seen() == kept != first
    undecided = "MATCH (:Profile {collection: $name})-[e:SIMILAR_TO {cfm: false}]->() RETURN count(e) AS pairs"
    assert sum(kept[1].matches + kept[1].others) == cypher(undecided, name=name)[0]["pairs"]


def test_a_large_file_with_few_changes_is_changed_in_place(graph, name, tmp_path, groups, monkeypatch, caplog):
    def resolved(rows, **options):
        resolution = api.resolve_profiles(write(tmp_path / "many.csv", rows), collection=name, **options)
        stored = api.stored_resolution(collection=name)
        assert (set(resolution.profiles), resolution.confidence) == (set(stored.profiles), stored.confidence)
        assert [each.profile.id for each in resolution.profiles] == list(rows)
        return catalog.choose(graph, name).generation

    monkeypatch.setattr(reloads, "FEWEST_PROFILES", 100)
    monkeypatch.setattr(reloads, "LARGEST_SHARE", 0.05)
    monkeypatch.setattr(reloads, "STALE_SHARE", 0.06)
    caplog.set_level("INFO", "sameas")
    rows = {f"{number}{copy}": person(number) for number in range(50) for copy in "ab"}
    generation, before = resolved(rows), groups(name)
    rows |= {"0b": person(1), "x": person(99), "y": person(99)}
    del rows["2a"]
    assert resolved(rows) == generation
    assert "3 new or changed and 1 removed" in caplog.text
    assert groups(name) == before - {"0a 0b", "1a 1b", "2a 2b"} | {"0b 1a 1b", "x y"}

    assert resolved(rows) == generation
    rows |= {f"{number}c": person(number) for number in (5, 6, 7)}
    assert (aged := resolved(rows)) != generation
    assert resolved(rows, min_score=0.9) != aged


def test_the_output_does_not_wait_for_the_storing(cli, name, data, tmp_path, monkeypatch):
    def fail(*_):
        raise SameasError("The disk is full.")

    monkeypatch.setattr(writing, "write_identities", fail)
    done = cli("profiles", "resolve", data / "customers.csv", "-c", name, "--out", tmp_path / "out.csv")
    assert (done.exit_code, len((tmp_path / "out.csv").read_text().splitlines())) == (1, 11)
    assert "The disk is full" in done.stderr
    assert name not in [each.name for each in api.list_collections()]


def test_output_that_fails_does_not_cost_the_stored_result(cli, name, data, tmp_path):
    options = "-c", name, "--out", tmp_path / "out.csv", "--keep", "newest:nothing"
    assert cli("profiles", "resolve", data / "customers.csv", *options).exit_code != 0
    assert (api.describe_collection(name).profiles, (tmp_path / "out.csv").exists()) == (10, False)


def test_the_pairs_of_many_clusters_are_read_at_once(graph, cypher, name, data):
    """A query whose memory grows with the square of the pairs would need tens of gigabytes here."""
    api.resolve_profiles(data / "customers.csv", collection=name)
    collection, clusters = catalog.choose(graph, name), [f"c{number}" for number in range(10_000)]
    cypher(
        """UNWIND $clusters AS cluster
        CREATE (identity:Identity {sameas_id: $prefix + cluster, cluster: cluster, size: 2}),
          (identity)<-[:BELONGS_TO]-(one:Profile {sameas_id: $prefix + cluster + ':a'}),
          (identity)<-[:BELONGS_TO]-(other:Profile {sameas_id: $prefix + cluster + ':b'}),
          (one)-[:SIMILAR_TO {probability: 0.9, decision: 'same', cfm: false}]->(other)""",
        clusters=clusters,
        prefix=collection.prefix,
    )
    assert review.counted(graph.read, collection, clusters).sum() == len(clusters)
