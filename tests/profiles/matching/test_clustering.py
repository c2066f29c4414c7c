from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sameas.profiles.matching.blocking import NEIGHBOURS
from sameas.profiles.matching.clustering import grow_clusters
from sameas.profiles.matching.model import NO_RULE, Model, Scores
from sameas.profiles.matching.trust import outlook
from sameas.profiles.matching.verdicts import Constraints, Verdicts, judge
from sameas.profiles.matching.weights import FieldWeights


def arrays(scored):
    pairs = sorted(pair for pair in scored if pair[0] < pair[1])
    left, right = np.array(pairs, int).reshape(-1, 2).T
    return left, right, np.array([scored[pair] for pair in pairs], float)


def sizes(scored, names=None):
    count = max(map(max, scored)) + 1
    clusters = grow_clusters(*arrays(scored), np.full(count, -1), None if names is None else np.array(names))
    return sorted(np.unique(clusters, return_counts=True)[1].tolist())


def clique(members):
    return dict.fromkeys(combinations(members, 2), 9)


@given(st.dictionaries(st.tuples(st.integers(0, 7), st.integers(0, 7)), st.sampled_from([-np.inf, -3, 1, 9, np.inf])))
def test_no_cluster_holds_a_rejected_pair(scored):
    left, right, bits = arrays(scored)
    clusters = grow_clusters(left, right, bits, np.full(8, -1))
    assert not (clusters[left] == clusters[right])[np.isneginf(bits)].any()


def test_pairs_that_were_never_compared_vote_against_a_chain():
    groups = clique(range(4)) | clique(range(4, 8))
    assert sizes(groups | {(3, 4): 6}) == [4, 4]
    assert sizes(groups | {(a, b): 6 for a in range(4) for b in range(4, 8) if a + 4 != b}) == [8]
    assert sizes(groups | {(3, 4): np.inf}) == [8]
    assert max(sizes({(place, place + 1): 6 for place in range(30)})) < 8


def test_another_spelling_joins_a_crowd_of_namesakes_on_few_pairs():
    crowd = NEIGHBOURS + 5
    scored = clique(range(crowd)) | clique(range(crowd, crowd + 6)) | {(0, crowd): 3}
    assert sizes(scored, [0] * crowd + [1] * 6) == [crowd + 6]
    assert sizes(scored, list(range(crowd + 6))) == [6, crowd]
    assert sizes(scored | {(1, crowd): -np.inf}, [0] * crowd + [1] * 6) == [6, crowd]


@pytest.mark.parametrize(("other", "count"), [(0, 1), (-1, 1), (1, 2)])
def test_in_a_part_of_a_collection_a_crowd_takes_in_no_other_stored_cluster(other, count):
    crowd = NEIGHBOURS + 5
    scored = clique(range(crowd)) | clique(range(crowd, crowd + 6)) | {(0, crowd): 3}
    names, earlier = np.array([0] * crowd + [1] * 6), np.array([-1] + [0] * (crowd - 1) + [other] * 6)
    assert len(set(grow_clusters(*arrays(scored), np.full(crowd + 6, -1), names, earlier=earlier))) == count


def said(scored, settled=True):
    left, right, bits = arrays(scored)
    count = right.max() + 1
    clusters, none = grow_clusters(left, right, bits, np.full(count, -1)), np.zeros(len(left), int)
    verdicts = Verdicts(left, right, Scores(bits, none, none), bits, none > 0, none, none > 0, clusters)
    return outlook(verdicts, [f"name {place}" for place in range(count)], settled)


def test_precision_and_recall_are_expected_from_the_probabilities():
    found = said({(0, 1): 2, (2, 3): 30, (4, 5): -2})  # 80%, 100% and 20%.
    assert (found.precision, found.recall, found.doubts) == (0.9, 0.9, ())


@pytest.mark.parametrize(
    ("scored", "settled", "doubt"),
    [
        ({(2 * n, 2 * n + 1): -1 for n in range(12)}, True, "Nothing was merged, though 12 pairs are close"),
        (clique(range(100)), True, "One cluster has 100 profiles, such as 'name 0'"),
        ({(2 * n, 2 * n + 1): 0.5 for n in range(12)}, True, "Many merges are uncertain"),
        ({(0, 1): 9}, False, "did not settle"),
    ],
)
def test_a_result_that_is_not_to_be_trusted_says_so(scored, settled, doubt):
    [only] = said(scored, settled).doubts
    assert doubt in only


def test_a_chain_that_the_first_release_stored_holds_until_it_is_resolved_again():
    left, right, bits = arrays(clique(range(4)) | clique(range(4, 8)) | {(3, 4): 6})
    scores, free = Scores(bits, np.zeros(len(bits), int), np.full(len(bits), NO_RULE)), Constraints(np.full(8, -1), {})
    for among_neighbours, count in ((), 1), ((0.0,), 2):
        model = Model((), {}, (FieldWeights((0.0,), 2, among_neighbours),), 0)
        assert len(set(judge(model, left, right, scores, free).clusters)) == count
