import random
from itertools import combinations

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sameas.papers.coreference import cliques
from sameas.papers.coreference.cliques import disjoint_cliques
from sameas.papers.store import similarity_graph

graphs = st.builds(
    lambda nodes, density, seed: sorted(networkx.gnp_random_graph(nodes, density, seed).edges),
    st.integers(4, 14),
    st.sampled_from([0.2, 0.5, 0.8]),
    st.integers(0, 1000),
).filter(bool)


def find(graph, edges):
    return disjoint_cliques(graph, dict.fromkeys(edges, 1.0))


def by_networkx(edges):
    rest, chosen = networkx.Graph(edges), []
    while rest.number_of_edges():
        chosen.append(min((tuple(sorted(c)) for c in networkx.find_cliques(rest)), key=lambda c: (-len(c), c)))
        rest.remove_nodes_from(chosen[-1])
    return sorted(chosen)


def assert_disjoint_maximal_cliques(found, edges):
    taken = [node for clique in found for node in clique]
    assert len(taken) == len(set(taken))
    assert {pair for clique in found for pair in combinations(clique, 2)} <= set(edges)
    assert all(one in taken or other in taken for one, other in edges)


@settings(max_examples=25)
@given(graphs)
def test_bron_kerbosch_and_the_choice_among_cliques_agree_with_networkx(graph, edges):
    with similarity_graph.staged(graph, edges):
        parts = [part.nodes for part in similarity_graph.components(graph, edges)]
        found = similarity_graph.maximal_cliques(graph, parts, 2_000)
    expected = sorted(tuple(sorted(clique)) for clique in networkx.find_cliques(networkx.Graph(edges)))
    assert sorted(clique for some in found.values() for clique in some) == expected
    assert find(graph, edges) == by_networkx(edges)


@settings(max_examples=10)
@given(graphs)
def test_past_the_bound_the_groups_are_still_cliques(graph, monkeypatch, edges):
    monkeypatch.setattr(cliques, "MAX_EXACT_STEPS", 1)
    assert_disjoint_maximal_cliques(find(graph, edges), edges)


@pytest.mark.parametrize(("cosines", "expected"), [((0.95, 0.95), (0, 1)), ((0.92, 0.95), (1, 2))])
def test_a_chain_never_joins_its_ends(graph, cosines, expected):
    assert disjoint_cliques(graph, dict(zip([(0, 1), (1, 2)], cosines, strict=True))) == [expected]


def test_a_nearly_complete_component_of_a_billion_cliques(graph):
    edges = [(one, other) for one, other in combinations(range(60), 2) if one // 2 != other // 2]
    assert find(graph, edges) == [tuple(range(0, 60, 2)), tuple(range(1, 60, 2))]


def test_a_long_chain_and_nothing_left_behind(graph, cypher):
    edges = [(node, node + 1) for node in range(300)]
    assert_disjoint_maximal_cliques(find(graph, edges), edges)
    assert cypher("MATCH (n:CliqueCandidate) RETURN n") == []


def test_a_greedy_search_looks_again_among_what_is_left(graph):
    pairs = list(combinations(range(60), 2))
    cliques = disjoint_cliques(graph, dict.fromkeys(random.Random(0).sample(pairs, len(pairs) * 95 // 100), 1.0))
    assert sorted(map(len, cliques))[-2] >= 12
