"""The methods' steps, against worked examples and small references in plain Python."""

import math
import random
from collections import Counter, defaultdict
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sameas
from sameas.kb import catalog, facts
from sameas.text.disambiguation import neighborhood, paths
from sameas.text.disambiguation.neighborhood import Contender
from sameas.text.model import Centrality, Path
from sameas.text.store import near, reach
from sameas.text.topics import aggregation


def nodes_of(graph, kb, names):
    found = facts.by_iri(graph, kb, [f"urn:t:{name}" for name in names])
    return {iri.removeprefix("urn:t:"): entity.node for iri, entity in found.items()}


def centralities(graph, *mentions, likely=1.0):
    """By name, the degree of each mention's candidates, which are written like "AB"."""
    kb = catalog.open_kb(graph, "scratch")
    node = nodes_of(graph, kb, "".join(mentions))
    [found] = reach.centralities(graph, kb, [[[(node[name], likely) for name in own] for own in mentions]], forwards=2)
    return {
        name: found[m, node[name]].degree for m, own in enumerate(mentions) for name in own if (m, node[name]) in found
    }


def discount(edges):
    return 1 - math.log(edges) / math.log(reach.WORLD)


def test_of_abacos_worked_example_only_the_shortest_path_counts(graph, make_kb):
    make_kb(":A :p :E, :B . :B :p :C, :D . :C :p :E . :D :p :E . :A a :T . :E a :T . :F :p :A . :G :p :F .")
    assert centralities(graph, "A", "E")["A"] == pytest.approx(discount(3), abs=1e-5)
    assert centralities(graph, "G", "E")["G"] == pytest.approx(1 / 3, abs=1e-5)
    assert centralities(graph, "AE", "T") == {}
    assert paths.relevance(similarity=2, centrality=1.5, alpha=0.25) == 5.625


TOWNS = (
    ":A skos:broader :c1, :S, :N . :B skos:broader :c2, :R, :N . :C skos:broader :c1, :S, :N . "
    ":c1 skos:broader :S, :N . :c2 skos:broader :R, :N . :S skos:broader :N . :R skos:broader :N . :N skos:broader :W ."
)


def test_towns_meet_once_at_their_lowest_common_ancestor(graph, make_kb):
    make_kb(TOWNS)
    strangers, neighbours, in_state = (centralities(graph, "A", other)["A"] for other in "BCS")
    assert strangers == pytest.approx(discount(7) / 3, abs=1e-5)
    assert neighbours == pytest.approx(discount(2) / 3, abs=1e-5)
    assert in_state == pytest.approx(discount(3), abs=1e-5)


def test_a_continent_is_no_rarer_than_its_country(graph, make_kb):
    make_kb(TOWNS)
    kb = catalog.open_kb(graph, "scratch")
    node = nodes_of(graph, kb, "ABNW")
    [found] = reach.meetings(graph, kb, [[[node["A"]], [node["B"]]]])
    shares = {meeting.node: meeting.share for meeting in found}
    assert shares == {node["N"]: shares[node["N"]], node["W"]: shares[node["N"]]}


def test_a_mention_has_one_vote_however_many_candidates(graph, make_kb):
    make_kb(TOWNS)
    assert centralities(graph, "A", "BC")["A"] == centralities(graph, "A", "C")["A"]
    assert centralities(graph, "A", "C", likely=0.5)["A"] == pytest.approx(discount(2) / 6, abs=1e-5)
    assert centralities(graph, "A", "B", "C")["A"] == pytest.approx((discount(7) + discount(2)) / 3, abs=1e-5)


def test_alpha_goes_to_the_most_obvious_namesake_alone(encyclopedia):
    [mention] = sameas.link_text("Paris", encyclopedia, method="paths", explain=True, save=False).mentions
    assert [each.parts["alpha"] > 0 for each in mention.candidates][:2] == [True, False]


def test_shared_neighbours_count_by_their_distance(graph, make_kb):
    make_kb(":A :p :x, :hub . :B :p :x . :C :p :hub . :D :p :hub . :E :p :hub . :F :p :A .")
    kb = catalog.open_kb(graph, "scratch")
    node, weight = nodes_of(graph, kb, "ABCF"), kb.predicates[0].weight
    found = reach.shared_neighbours(graph, kb, [[[(node["A"], 1.0)], [(node[other], 1.0)]] for other in "BCF"])
    expected = [1 / (1 + 2 * weight * 2**0.5), 1 / (1 + 2 * weight * 4**0.5), 1 / (1 + weight)]
    assert [own[0, node["A"]] for own in found] == pytest.approx(expected, abs=1e-5)


def test_wiki_links_are_walked_only_if_the_settings_allow(graph, make_kb, tmp_path):
    (tmp_path / "kb.toml").write_text('walk = ["dbo:wikiPageWikiLink"]')
    for settings, count in ((None, 0), (tmp_path / "kb.toml", 2)):
        make_kb(":A <http://dbpedia.org/ontology/wikiPageWikiLink> :B .", settings=settings)
        assert len(centralities(graph, "A", "B")) == count


@pytest.mark.parametrize("measure", ["pagerank", "hits"])
def test_passages_that_share_a_projection_do_not_affect_each_other(graph, measure):
    def passage(edges):
        ends = {end for edge in edges for end in edge}
        return {(n, n): Centrality(0, [Path(1, a + b - n, b) for a, b in edges if n in (a, b)]) for n in ends}

    small, large = passage([(1, 2), (3, 2), (3, 4)]), passage(list(combinations(range(1, 12), 2)))
    [alone] = paths.centrality_by_gds(graph, [small], measure)
    assert paths.centrality_by_gds(graph, [large, small, {}], measure)[1:] == [pytest.approx(alone, abs=1e-5), {}]
    assert alone[2, 2] > alone[1, 1]


def reference_weights(triples, predicate_weights, weighting):
    links = Counter(end for subject, _, target in triples for end in (subject, target))
    groups = defaultdict(list)
    for subject, predicate, target in triples:
        groups[subject, predicate, "out"].append(target)
        groups[target, predicate, "in"].append(subject)
    weights = {}
    for (node, predicate, _), others in groups.items():
        factor = predicate_weights[predicate] * len(others) ** weighting.group_exponent
        weighed = sorted((factor * links[other] ** weighting.link_exponent, other) for other in others)
        for weight, other in weighed[: weighting.cap]:
            weights[node, other] = min(weight, weights.get((node, other), math.inf))
    return weights


def reference_neighbourhood(start, weights, depth, limit):
    distances, active = {start: 0.0}, {start: 0.0}
    for _ in range(depth):
        improved = {}
        for (node, other), weight in weights.items():
            if active.get(node, math.inf) <= limit and active[node] + weight < distances.get(other, math.inf):
                distances[other] = improved[other] = active[node] + weight
        active = improved
    return {node: distance for node, distance in distances.items() if node != start}


@pytest.mark.parametrize("seed", range(3))
def test_near_edges_and_neighbourhoods_on_random_graphs(graph, cypher, make_kb, tmp_path, seed):
    chance = random.Random(seed)
    names = [f"n{n:02}" for n in range(30)]
    ends = [chance.sample(names[: chance.choice([5, 30])], 2) for _ in range(90)]
    triples = {(subject, chance.choice("pq"), target) for subject, target in ends}
    (tmp_path / "kb.toml").write_text("[weights]\np = 0.4\nq = 1.3")
    make_kb("".join(f":{s} :{p} :{o} ." for s, p, o in triples), settings=tmp_path / "kb.toml")
    kb = catalog.open_kb(graph, "scratch")
    weighting = near.Weighting(chance.uniform(0.1, 1), chance.uniform(0.1, 1), cap=chance.randint(1, 3))
    near.ensure_near_edges(graph, kb, weighting)

    expected = reference_weights(triples, {"p": 0.4, "q": 1.3}, weighting)
    rows = cypher("MATCH (a:Entity {kb: 'scratch'})-[e:NEAR]->(b) RETURN a.name AS a, b.name AS b, e.weight AS weight")
    assert len(rows) == len(expected)
    assert {(row["a"], row["b"]): row["weight"] for row in rows} == pytest.approx(expected)

    node = nodes_of(graph, kb, names)
    for depth, limit in ((1, 0.0), (2, 2.5), (4, 6.0)):
        found = near.neighbourhoods(graph, node.values(), depth, limit)
        for name in node:
            wanted = reference_neighbourhood(name, expected, depth, limit)
            assert found[node[name]] == pytest.approx({node[other]: distance for other, distance in wanted.items()})


def reference_coherence(contenders, around, share):
    def similarity(a, b):
        shared = around[a.node].keys() & around[b.node].keys() if a.mentions.isdisjoint(b.mentions) else ()
        return max((1 / (1 + around[a.node][n] + around[b.node][n]) for n in shared), default=0)

    def total(a):
        return round(sum(similarity(a, b) for b in alive), 9)

    alive, undecided, boosts = list(contenders), list(contenders), {}
    for _ in range(int(share * len(contenders))):
        weakest = min(reversed(undecided), key=total)
        undecided.remove(weakest)
        if any(sum(mention in c.mentions for c in alive) == 1 for mention in weakest.mentions):
            boosts[weakest.node] = total(weakest)
        else:
            alive.remove(weakest)
    return boosts | {contender.node: total(contender) for contender in undecided}


@given(
    st.lists(
        st.tuples(
            st.frozensets(st.integers(0, 3), min_size=1, max_size=2),
            st.dictionaries(st.integers(0, 6), st.integers(0, 5).map(float)),
        ),
        max_size=9,
    ),
    st.sampled_from([0, 0.5, 1]),
)
def test_coherence_with_elimination(drawn, share):
    contenders = [Contender(node, mentions, 0.0) for node, (mentions, _) in enumerate(drawn)]
    around = {node: neighbours for node, (_, neighbours) in enumerate(drawn)}
    boosts = neighborhood.coherence(contenders, around, share)
    assert boosts == pytest.approx(reference_coherence(contenders, around, share))
    assert {m for c in contenders if c.node in boosts for m in c.mentions} == {
        m for c in contenders for m in c.mentions
    }


@pytest.mark.parametrize(
    ("scores", "kept"), [([], 0), ([1], 1), ([2] * 6, 6), ([9, 8, 1, 0.9, 0.8, 0.7, 0.6], 2), ([5, 4, 3, 2, 1], 5)]
)
def test_the_knee(scores, kept):
    assert aggregation.knee(scores) == kept


def test_topics_gather_their_children(encyclopedia):
    assert aggregation.aggregate([("a", 1.0), ("a", 0.5), ("b", 0.0)]) == pytest.approx(2 * 3**0.3 * 0.5)
    texts = ["Dallas and Texas", "Paris, Texas", "Nothing here"]
    linked = [sameas.link_text(text, encyclopedia, save=False) for text in texts]
    assert sameas.find_topics(linked[2]) == []
    best = sameas.find_topics(linked, ranking="aggregation")[0]
    assert (best.name, best.score) == ("Texas", 1)


def test_topics_go_by_how_often_and_how_early(make_kb):
    names = ["barley", "oats", "rye", "tractor", "cereal"]
    make_kb(
        "".join(f':{n} rdfs:label "{n}" . ' for n in names)
        + ":barley skos:broader :cereal . :oats skos:broader :cereal ."
    )

    def topics(text):
        linked = sameas.link_text(text, "scratch", save=False)
        return [topic.name for topic in sameas.find_topics(linked, embedder="none")]

    pause = " And so it went on." * 40
    assert topics("We saw rye, a tractor, a tractor and a tractor.") == ["tractor", "rye"]
    assert topics(f"We saw a tractor.{pause} We saw rye.") == ["tractor", "rye"]
    assert topics(f"We saw rye.{pause} We saw a tractor.") == ["rye", "tractor"]
    assert "cereal" in topics("We saw barley and oats.")
    with pytest.raises(sameas.SameasError, match="auto, aggregation"):
        sameas.find_topics([], ranking="best")
