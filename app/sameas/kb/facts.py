"""Reading entities and their facts, in batches."""

from collections.abc import Iterable
from dataclasses import dataclass

from sameas.graph import Graph, Row
from sameas.kb.literals import from_properties
from sameas.kb.model import Entity, Kb, Literal, any_of
from sameas.kb.vocabulary import Role
from sameas.names.codes import SEPARATORS
from sameas.util.batching import batched, in_parts

BATCH = 5_000
MAX_EDGES = 500
STATED_ROLES = tuple(role for role in Role if role not in (Role.LINK, Role.REDIRECT, Role.DISAMBIGUATION))


@dataclass(frozen=True)
class Facts:
    """What an entity states, by predicate IRI."""

    literals: dict[str, list[Literal]]
    targets: dict[str, list[int]]
    """The nodes that its edges lead to."""


def by_iri(graph: Graph, kb: Kb, iris: Iterable[str]) -> dict[str, Entity]:
    batches = batched(set(iris), BATCH)
    rows = (row for batch in batches for row in graph.read("kb/by_iri", {"iris": batch}, **kb.labels))
    return {entity[1]: Entity(*entity) for row in rows for entity in row["entities"]}


def by_node(graph: Graph, kb: Kb, nodes: Iterable[int]) -> dict[int, Entity]:
    batches = batched(set(nodes), BATCH)
    rows = (row for batch in batches for row in graph.read("kb/by_node", {"nodes": batch}, **kb.labels))
    return {entity[0]: Entity(*entity) for row in rows for entity in row["entities"]}


def by_code(graph: Graph, kb: Kb, key: str, codes: Iterable[str]) -> dict[str, list[Entity]]:
    """For each `code_key`, the entity whose property `key` has it, or two of them."""
    parameters = {"key": key, "codes": sorted(set(codes)), "separators": list(SEPARATORS)}
    rows = graph.read("kb/by_code", parameters, **kb.labels)
    return {row["code"]: [Entity(*entity) for entity in row["entities"]] for row in rows}


def facts_of(graph: Graph, kb: Kb, nodes: Iterable[int]) -> dict[int, Facts]:
    """Each entity's literals and its first MAX_EDGES outgoing edges, links between pages left out."""
    found = {}
    stated = any_of(kb.edge_types(*STATED_ROLES))

    def read(batch: list[int]) -> list[Row]:
        return graph.read("kb/facts", {"nodes": batch, "limit": MAX_EDGES}, Stated=stated, **kb.labels)

    for rows in in_parts(read, sorted(set(nodes)), BATCH):
        for node, properties, edges in rows[0]["entities"]:
            targets: dict[str, list[int]] = {}
            for edge_type, target in edges:
                targets.setdefault(kb.by_edge_type[edge_type].iri, []).append(target)
            found[node] = Facts(from_properties(kb, properties), targets)
    return found


def names_of(graph: Graph, kb: Kb, nodes: Iterable[int]) -> dict[int, list[str]]:
    """All names of each entity, as the knowledge base spells them."""
    batches = batched(set(nodes), BATCH)
    rows = (row for batch in batches for row in graph.read("kb/names_of", {"nodes": batch}, **kb.labels))
    return {row["node"]: sorted(row["names"]) for row in rows}
