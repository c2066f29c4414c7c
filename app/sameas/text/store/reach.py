"""What lies around candidates in the knowledge base. A passage is given as the candidates' nodes of each group."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sameas.graph import Graph, Row
from sameas.graph.gds import Arcs, needed_algorithms
from sameas.kb.loading.derived import UPWARD_ROLES
from sameas.kb.model import Kb, any_of
from sameas.kb.vocabulary import Role
from sameas.text.model import Centrality, Meeting, Path, Weighed
from sameas.util.batching import batched, in_parts

FAN_OUT = 100
DIRECT_FAN_OUT = 30
WORLD = 100_000
LINK_EXPONENT = 0.5
PASSAGES_AT_ONCE = 1_000
PAGERANK_ROUNDS, HITS_ROUNDS = 20, 10
Passages = Sequence[Sequence[Sequence[int]]]


def types_and_parents(graph: Graph, kb: Kb, nodes: Iterable[int]) -> dict[int, tuple[tuple[str, ...], list[int]]]:
    edges = {"Type": any_of(kb.edge_types(Role.TYPE)), "Parent": any_of(kb.edge_types(Role.PARENT))}
    batches = batched(sorted(nodes), 50_000)
    rows = (row for batch in batches for row in graph.read("text/types_and_parents", {"nodes": batch}, **edges))
    by_types = ((tuple(types), entities) for row in rows for types, entities in row["found"])
    return {node: (types, parents) for types, entities in by_types for node, parents in entities}


def meetings(graph: Graph, kb: Kb, passages: Passages) -> list[list[Meeting]]:
    def meeting(node: int, degree: int, arrivals: list[int]) -> Meeting:
        steps = dict(divmod(arrival, 8) for arrival in sorted(arrivals, reverse=True))  # The fewest steps win.
        return Meeting(node, _share(degree, kb.entities), steps)

    upward = kb.edge_types(*UPWARD_ROLES)
    types = {"Step": weighted_types(kb), "Up": any_of(upward)}
    found = _by_passage(graph, kb, "text/meetings", passages, {"fan_out": FAN_OUT, "upward": upward}, types)
    return [[meeting(*each) for each in sorted(own)] for own in found]


def _share(degree: int, entities: int) -> float:
    """A small knowledge base is a sample of a larger world: what one in ten of its entities share is rare out there."""
    exponent = max(1.0, math.log(WORLD) / math.log(entities + 1))
    return float(min(1.0, (degree + 1) / entities) ** exponent)


def weighted_types(kb: Kb) -> list[str]:
    return any_of([predicate.edge_type for predicate in kb.predicates if predicate.edge_type and predicate.weight])


def centralities(
    graph: Graph, kb: Kb, passages: Sequence[Weighed], forwards: int, shown: int = 0
) -> list[dict[tuple[int, int], Centrality]]:
    """For each passage, by mention and node, the degree centrality and the `shown` strongest paths."""
    upward = kb.edge_types(*UPWARD_ROLES)
    walked = [p.edge_type for p in kb.predicates if p.edge_type and p.walked and p.role is not Role.CATEGORY]
    types = {"Up": any_of(upward), "Step": any_of(walked), "Across": any_of([t for t in walked if t not in upward])}
    settings = {"fan_out": FAN_OUT, "direct_fan_out": DIRECT_FAN_OUT, "world": max(WORLD, kb.entities)}
    found = _by_passage(
        graph, kb, "text/centrality", passages, settings | {"forwards": forwards, "shown": shown}, types
    )
    return [
        {(mention, node): Centrality(degree, list(map(Path._make, paths))) for mention, node, degree, paths in own}
        for own in found
    ]


def shared_neighbours(graph: Graph, kb: Kb, passages: Sequence[Weighed]) -> list[dict[tuple[int, int], float]]:
    weights = {predicate.edge_type: predicate.weight for predicate in kb.predicates if predicate.weight}
    settings = {"weights": weights, "fan_out": DIRECT_FAN_OUT, "link_exponent": LINK_EXPONENT}
    found = _by_passage(graph, kb, "text/shared_neighbours", passages, settings, {"Step": weighted_types(kb)})
    return [{(mention, node): boost for mention, node, boost in own} for own in found]


def _by_passage(
    graph: Graph, kb: Kb, query: str, passages: Sequence[Sequence[Any]], settings: Row, types: Mapping[str, list[str]]
) -> list[list[Any]]:
    """A passage in which fewer than two mentions have candidates has nothing to connect."""
    found: list[list[Any]] = [[] for _ in passages]
    asked = [number for number, mentions in enumerate(passages) if sum(map(bool, mentions)) > 1]

    def read(numbers: list[int]) -> list[tuple[int, list[Any]]]:
        rows = graph.read(
            query, {"passages": [passages[number] for number in numbers], **settings}, **types, **kb.labels
        )
        return [(numbers[passage], own) for passage, own in rows[0]["passages"]]

    for rows in in_parts(read, asked, PASSAGES_AT_ONCE, smallest=10):
        for number, own in rows:
            found[number] = own
    return found


def ranks(graph: Graph, edges: Sequence[tuple[int, int]], measure: str) -> Mapping[int, Sequence[float]]:
    """PageRank, or the two scores of HITS, by GDS, on a graph of numbered nodes."""
    if not edges:
        return {}
    with needed_algorithms(graph) as gds:
        if measure == "hits":
            return gds.hits(Arcs.of(edges), HITS_ROUNDS)
        return {node: [rank] for node, rank in gds.page_ranks(Arcs.of(edges), PAGERANK_ROUNDS).items()}


def ancestors(graph: Graph, kb: Kb, iris: Iterable[str]) -> dict[str, list[Row]]:
    """Each entity's parents and categories, and theirs, as iri, name and steps."""
    up = any_of(kb.edge_types(*UPWARD_ROLES))
    parameters = ({"iris": batch, "fan_out": FAN_OUT} for batch in batched(iris, 5_000))
    rows = (row for batch in parameters for row in graph.read("text/ancestors", batch, Up=up, **kb.labels))
    return {iri: own for row in rows for iri, own in row["found"]}


def ways(graph: Graph, kb: Kb, ends: Iterable[tuple[int, int]]) -> dict[tuple[int, int], list[tuple[str, bool, str]]]:
    """A shortest way between each two nodes, as steps of (predicate's name, whether forwards, next entity's name)."""
    types = any_of([p.edge_type for p in kb.predicates if p.edge_type and (p.weight or p.walked)])
    return {
        tuple(row["ends"]): [(kb.by_edge_type[kind].name, forwards, name) for kind, forwards, name in row["steps"]]
        for row in graph.read("text/ways", {"ends": sorted(ends)}, Step=types)
    }


def edges_among(graph: Graph, kb: Kb, nodes: Sequence[int]) -> dict[int, set[int]]:
    """Each node's neighbours among these, in either direction."""
    found: dict[int, set[int]] = {node: set() for node in nodes}
    for batch in batched(nodes, 5_000):
        [row] = graph.read("text/edges_among", {"nodes": batch, "fan_out": FAN_OUT}, Step=weighted_types(kb))
        for node, *targets in row["edges"]:
            for target in found.keys() & targets:
                found[node].add(target)
                found[target].add(node)
    return found
