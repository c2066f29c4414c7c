"""The queries of reconciliation."""

from collections.abc import Iterable, Set
from functools import lru_cache
from typing import NamedTuple

from sameas.graph import Graph
from sameas.kb.model import Entity, Kb, any_of
from sameas.kb.vocabulary import Role

MAX_CLASSES = 20_000
NAMES_FOR_A_PREFIX = 5_000


class Types(NamedTuple):
    own: list[int]
    all: frozenset[int]


def _upward(kb: Kb) -> list[str]:
    return any_of(kb.edge_types(Role.TYPE, Role.SUBCLASS))


def types_of(graph: Graph, kb: Kb, nodes: Set[int]) -> dict[int, Types]:
    if not nodes:
        return {}
    own = any_of(kb.edge_types(Role.TYPE))
    rows = graph.read("reconciliation/types_of", {"nodes": list(nodes)}, Type=own, Upward=_upward(kb))
    return {row["node"]: Types(row["own"], frozenset(row["all"])) for row in rows}


@lru_cache(maxsize=8)  # A generation never changes, and this reads all of it.
def classes(graph: Graph, kb: Kb) -> list[Entity]:
    """The largest first."""
    rows = graph.read("reconciliation/classes", {"limit": MAX_CLASSES}, Upward=_upward(kb), **kb.labels)
    return [Entity(*row["entity"]) for row in rows]


def iri_range(graph: Graph, kb: Kb, prefix: str = "") -> list[str]:
    """The first and the last of the things' IRIs that begin so, or nothing."""
    rows = graph.read(
        "reconciliation/iri_range", {"prefix": prefix}, Subclass=any_of(kb.edge_types(Role.SUBCLASS)), **kb.labels
    )
    return [iri for row in rows for iri in (row["first"], row["last"])]


def members(graph: Graph, kb: Kb, node: int, limit: int) -> list[int]:
    rows = graph.read("reconciliation/members", {"node": node, "limit": limit}, Upward=_upward(kb))
    return [row["node"] for row in rows]


def beginning_with(graph: Graph, kb: Kb, key: str, limit: int) -> list[Entity]:
    parameters = {"key": key, "names": NAMES_FOR_A_PREFIX, "limit": limit}
    return [Entity(*row["entity"]) for row in graph.read("reconciliation/beginning_with", parameters, **kb.labels)]


def pointing_at(graph: Graph, edge_type: str, nodes: Set[int], limit: int) -> dict[int, list[Entity]]:
    rows = graph.read("reconciliation/pointing_at", {"nodes": list(nodes), "limit": limit}, Edge=edge_type)
    return {row["node"]: [Entity(*entity) for entity in row["entities"]] for row in rows}


def with_value(
    graph: Graph, kb: Kb, key: str, values: Iterable[str | float], limit: int
) -> dict[str | float, list[Entity]]:
    parameters = {"key": key, "values": list(values), "limit": limit}
    rows = graph.read("reconciliation/with_value", parameters, **kb.labels)
    return {row["value"]: [Entity(*entity) for entity in row["entities"]] for row in rows}
