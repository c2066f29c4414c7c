"""What lies above classes and parents."""

from collections.abc import Set

from sameas.graph import Graph
from sameas.kb.model import Entity, Kb, any_of
from sameas.kb.vocabulary import Role


def ancestors(graph: Graph, kb: Kb, nodes: Set[int]) -> dict[int, list[int]]:
    """From the path index, the nearest first."""
    return dict(graph.read("tables/ancestors", {"nodes": list(nodes)}, **kb.labels)[0]["found"]) if nodes else {}


def superclasses(graph: Graph, kb: Kb, nodes: Set[int]) -> dict[int, list[tuple[Entity, int]]]:
    """Each class, then those up to two steps above it, with their steps."""
    subclass = any_of(kb.edge_types(Role.SUBCLASS))
    rows = graph.read("tables/superclasses", {"nodes": list(nodes)}, Subclass=subclass) if nodes else []
    return {row["node"]: [(Entity(*entity), steps) for entity, steps in row["classes"]] for row in rows}
