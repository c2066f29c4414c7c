"""Graphs that are in Neo4j only while it works on them: similarities for their cliques, and concepts for PageRank."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from sameas.graph import Graph
from sameas.graph.gds import Arcs, needed_algorithms

PAGERANK_ROUNDS = 30
Nodes = tuple[int, ...]


@dataclass(frozen=True)
class Component:
    nodes: Nodes
    edges: int

    @property
    def is_complete(self) -> bool:
        return 2 * self.edges == len(self.nodes) * (len(self.nodes) - 1)


@contextmanager
def staged(graph: Graph, edges: Iterable[tuple[int, int]]) -> Iterator[None]:
    """One process stages at a time, so whatever is there at the start was left by one that died."""
    pairs = [list(pair) for pair in edges]
    with graph.lock("the cliques of papers"):
        graph.write("papers/clear_stage")
        try:
            graph.write("papers/stage", {"nodes": sorted({node for pair in pairs for node in pair}), "pairs": pairs})
            yield
        finally:
            graph.write("papers/clear_stage")


def components(graph: Graph, edges: Collection[tuple[int, int]]) -> list[Component]:
    with needed_algorithms(graph) as gds:
        component_of = gds.components(Arcs.of(edges))
    members = defaultdict(list)
    for node in sorted(component_of):
        members[component_of[node]].append(node)
    sizes = Counter(component_of[one] for one, _ in edges)
    return [Component(tuple(nodes), sizes[component]) for component, nodes in members.items()]


def maximal_cliques(graph: Graph, parts: Sequence[Nodes], max_steps: int) -> dict[Nodes, list[Nodes]]:
    """Every maximal clique of each component whose search ends within `max_steps`."""
    if not parts:
        return {}
    rows = graph.read("papers/maximal_cliques", {"components": [list(nodes) for nodes in parts], "steps": max_steps})
    return {tuple(row["members"]): [tuple(sorted(clique)) for clique in row["cliques"]] for row in rows}


def greedy_cliques(graph: Graph, nodes: Collection[int]) -> list[Nodes]:
    """For each of the nodes, one maximal clique among them that holds it."""
    return [tuple(sorted(row["clique"])) for row in graph.read("papers/greedy_cliques", {"nodes": sorted(nodes)})]


def page_ranks(graph: Graph, edges: Sequence[tuple[int, int, float]], sources: Iterable[int]) -> dict[int, float]:
    """Of an undirected graph with these weighted edges, where each walk starts at one of the sources."""
    starts = sorted({node for edge in edges for node in edge[:2]}.intersection(sources))
    if not starts:
        return {}
    with needed_algorithms(graph) as gds:
        return gds.page_ranks(Arcs(*zip(*edges, strict=True)), PAGERANK_ROUNDS, starts)
