"""Disjoint maximal cliques, largest first. Neo4j finds components and cliques; this module chooses among them."""

import heapq
from collections.abc import Iterable, Mapping
from itertools import combinations

from sameas.graph import Graph
from sameas.papers.store import similarity_graph

# Past either bound a component is searched greedily: a nearly complete one of 60 nodes can have 770,000 cliques.
MAX_EXACT_NODES = 100
MAX_EXACT_STEPS = 2_000

Edges = Mapping[tuple[int, int], float]  # The lower node first; the weight is the cosine.
Clique = tuple[int, ...]


def disjoint_cliques(graph: Graph, edges: Edges) -> list[Clique]:
    """Groups of at least two nodes, every two of which have an edge."""
    if not edges:
        return []
    components = similarity_graph.components(graph, edges)
    chosen = [part.nodes for part in components if part.is_complete]
    partial = [part.nodes for part in components if not part.is_complete]
    if not partial:
        return chosen
    undecided = {node for nodes in partial for node in nodes}
    with similarity_graph.staged(graph, (edge for edge in edges if edge[0] in undecided)):
        small = [nodes for nodes in partial if len(nodes) <= MAX_EXACT_NODES]
        enumerated = similarity_graph.maximal_cliques(graph, small, MAX_EXACT_STEPS)
        for cliques in enumerated.values():
            chosen += largest_first(cliques, edges)
        remaining = {node for nodes in partial if nodes not in enumerated for node in nodes}
        while remaining and (greedy := set(similarity_graph.greedy_cliques(graph, remaining))):
            # What is left of a clique that lost nodes may be far smaller than one that a new search finds.
            found = [clique for clique in largest_first(greedy, edges) if clique in greedy]
            chosen += found
            remaining.difference_update(*found)
    return sorted(chosen)


def largest_first(cliques: Iterable[Clique], edges: Edges) -> list[Clique]:
    """Take the largest clique, remove its nodes from the others, and repeat.

    Of equal sizes the one with the higher cosines wins, and then the one that is mentioned first.
    """

    def rank(clique: Clique) -> tuple[int, float, Clique]:
        return -len(clique), -round(sum(edges[pair] for pair in combinations(clique, 2)), 6), clique

    waiting = sorted(map(rank, set(cliques)))
    taken: set[int] = set()
    chosen = []
    while waiting:
        clique = heapq.heappop(waiting)[2]
        rest = tuple(node for node in clique if node not in taken)
        if len(rest) > 1 and rest == clique:
            chosen.append(clique)
            taken.update(clique)
        elif len(rest) > 1:
            heapq.heappush(waiting, rank(rest))
    return chosen
