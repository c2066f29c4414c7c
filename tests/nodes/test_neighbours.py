"""The evidence of the neighbours, on generated graphs whose truth is known."""

import random
from collections import Counter
from unittest import mock

import numpy as np
import pytest
from scipy import sparse

import sameas
from sameas.errors import SameasError
from sameas.graph import gds
from sameas.papers.coreference.cliques import disjoint_cliques
from sameas.profiles import api
from sameas.profiles.collective import resolve_sorts
from sameas.profiles.neighbours import similarity
from sameas.profiles.settings import NodeSource, Settings
from sameas.text.store import reach
from sameas_loaders.profiles import Profile, Value

SYLLABLES = [consonant + vowel for consonant in "bdklmnrst" for vowel in "aeiou"]


def authors(people, seen_together):
    """Two nodes for each. Every third has one of a few common names. Gives the profiles and who each is."""
    chance, profiles, truth = random.Random(0), [], {}
    for person in range(people):
        family = (
            chance.choice(["Wang", "Chen", "Kumar"]) if person % 3 == 0 else "".join(chance.choices(SYLLABLES, k=4))
        )
        name = f"{chance.choice('ABCDEFGHJKLMNPRS')}. {family.title()}"
        for copy in (0, 1):
            own = person if chance.random() < seen_together else f"{person}-{copy}"
            papers = tuple(Value("WROTE", f"paper {own} {n} (Paper)") for n in chance.sample(range(4), 3))
            profiles.append(Profile("Author", f"{person}-{copy}", (Value("name", name),), papers))
            truth[profiles[-1].ref] = person
    return profiles, truth


def precision_and_recall(profiles, truth):
    [found] = resolve_sorts(profiles, Settings(nodes={"Author": NodeSource("Author", None, "id")}), {})
    clusters, people = found.verdicts.clusters.tolist(), [truth[each.ref] for each in found.profiles]
    both, ours, true = (
        sum(size * (size - 1) // 2 for size in Counter(own).values())
        for own in (zip(clusters, people, strict=True), clusters, people)
    )
    return both / ours, both / true


def test_where_duplicates_share_neighbours_namesakes_that_share_none_are_kept_apart():
    profiles, truth = authors(600, seen_together=1)
    assert precision_and_recall([Profile(each.source, each.id, each.attributes) for each in profiles], truth)[0] < 0.5
    assert min(precision_and_recall(profiles, truth)) > 0.97


def test_where_they_seldom_do_rare_names_still_match():
    profiles, truth = authors(600, seen_together=0.4)
    precision, recall = precision_and_recall(profiles, truth)
    assert precision > 0.9
    assert recall > 0.65  # Two in three have a rare name.


def random_pairs():
    chance = np.random.default_rng(0)
    vectors = sparse.random_array((300, 120), density=0.04, format="csr", dtype=np.float32, random_state=chance)
    left, right = np.unique(np.sort(chance.integers(300, size=(2, 900)), axis=0), axis=1)
    return vectors, left[left != right], right[left != right]


def test_gds_gives_the_cosines_that_are_had_without_it(graph, cypher, monkeypatch):
    monkeypatch.setattr(similarity, "PAIRS_IN_A_PROJECTION", 500)
    expected = similarity.cosines(*random_pairs(), None)
    assert 50 < np.count_nonzero(expected) < len(expected)
    with gds.algorithms(graph) as found, mock.patch.object(similarity, "dot_products", side_effect=AssertionError):
        assert similarity.cosines(*random_pairs(), found) == pytest.approx(expected, abs=2e-4)
    assert cypher("CALL gds.graph.list() YIELD graphName RETURN graphName") == []


def test_a_session_of_aura_is_started_used_and_ended(graph, monkeypatch):
    """The plugin's client stands in for the session's, which has the same methods."""
    from graphdatascience import GraphDataScience, session

    client = GraphDataScience(graph.driver, database=graph.address.database, arrow=False, show_progress=False)
    client.delete = mock.Mock()
    sessions = mock.create_autospec(session.GdsSessions)
    sessions.return_value.get_or_create.return_value = client
    monkeypatch.setattr(session, "GdsSessions", sessions)
    monkeypatch.setenv("AURA_CLIENT_ID", "id")
    monkeypatch.setenv("AURA_CLIENT_SECRET", "secret")
    with pytest.raises(SameasError, match="Set AURA_SESSION_LOCATION"), gds.algorithms(graph) as found:
        similarity.cosines(*random_pairs(), found)
    monkeypatch.setenv("AURA_SESSION_LOCATION", "gcp/europe-west1")
    with gds.algorithms(graph) as found:
        expected = similarity.cosines(*random_pairs(), None)
        assert similarity.cosines(*random_pairs(), found) == pytest.approx(expected, abs=2e-4)
        assert set(map(frozenset, found.bridges(gds.Arcs([0, 1, 2, 2], [1, 2, 0, 3], [1.0] * 4)))) == {
            frozenset({2, 3})
        }
        # Papers and text use the session that is open.
        assert disjoint_cliques(graph, {(0, 1): 1.0, (2, 3): 1.0}) == [(0, 1), (2, 3)]
        assert reach.ranks(graph, [(0, 1), (2, 1)], "pagerank").keys() == {0, 1, 2}
    sessions.return_value.get_or_create.assert_called_once()
    client.delete.assert_called_once()


def test_without_gds_nodes_are_resolved_and_the_status_is_given(cli, office, monkeypatch):
    monkeypatch.setattr(gds, "_has_plugin", lambda graph: False)
    monkeypatch.setattr(gds, "_plugin", None)
    assert len(sameas.resolve_profiles(labels="Person").clusters) == 7
    assert api.review_queue(collection="Person")
    assert "with no GDS is running" in cli("db", "status").stdout
