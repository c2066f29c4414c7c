"""What lies around candidates in the knowledge base. A passage is given as the candidates' nodes of each group."""

import math
from collections.abc import Iterable, Sequence

from sameas.graph import Graph, Row
from sameas.graph.gds import projection
from sameas.kb.loading.derived import UPWARD_ROLES
from sameas.kb.model import Kb, any_of
from sameas.kb.vocabulary import Role
from sameas.text.model import Arrival, Meeting, Path
from sameas.util.batching import batched

FAN_OUT = 100
DIRECT_FAN_OUT = 30
WORLD = 100_000
Passages = Sequence[Sequence[Sequence[int]]]


def types_and_parents(graph: Graph, kb: Kb, nodes: Iterable[int]) -> dict[int, tuple[list[str], list[int]]]:
    edges = {"Type": any_of(kb.edge_types(Role.TYPE)), "Parent": any_of(kb.edge_types(Role.PARENT))}
    batches = batched(sorted(nodes), 50_000)
    rows = (row for batch in batches for row in graph.read("text/types_and_parents", {"nodes": batch}, **edges))
    return {node: (row["types"], parents) for row in rows for node, parents in row["entities"]}


def meetings(graph: Graph, kb: Kb, passages: Passages) -> list[list[Meeting]]:
    parameters = {"passages": passages, "fan_out": FAN_OUT, "upward": kb.edge_types(*UPWARD_ROLES)}
    found: list[list[Meeting]] = [[] for _ in passages]
    for row in graph.read("text/meetings", parameters, Step=weighted_types(kb)):
        for node, degree, arrivals in sorted(row["meetings"]):
            steps = dict(divmod(arrival, 8) for arrival in sorted(arrivals, reverse=True))  # The fewest steps win.
            found[row["passage"]].append(Meeting(node, _share(degree, kb.entities), steps))
    return found


def _share(degree: int, entities: int) -> float:
    """A small knowledge base is a sample of a larger world: what one in ten of its entities share is rare out there."""
    exponent = max(1.0, math.log(WORLD) / math.log(entities + 1))
    return float(min(1.0, (degree + 1) / entities) ** exponent)


def weighted_types(kb: Kb) -> list[str]:
    return any_of([predicate.edge_type for predicate in kb.predicates if predicate.edge_type and predicate.weight])


def direct_paths(graph: Graph, kb: Kb, passages: Passages) -> list[list[Path]]:
    types = [p.edge_type for p in kb.predicates if p.edge_type and p.walked and p.role is not Role.CATEGORY]
    found: list[list[Path]] = [[] for _ in passages]
    for row in graph.read("text/direct_paths", {"passages": passages, "fan_out": DIRECT_FAN_OUT}, Step=any_of(types)):
        found[row["passage"]] = [Path(tuple(nodes), len(nodes) - 1, 0) for nodes in sorted(row["paths"])]
    return found


def category_arrivals(graph: Graph, kb: Kb, passages: Passages) -> list[dict[int, list[Arrival]]]:
    """For each passage, the categories that candidates of several groups reach."""
    parameters = {"passages": passages, "fan_out": FAN_OUT}
    found: list[dict[int, list[Arrival]]] = [{} for _ in passages]
    for row in graph.read("text/shared_categories", parameters, Up=any_of(kb.edge_types(*UPWARD_ROLES))):
        found[row["passage"]] = {node: sorted(map(Arrival._make, arrivals)) for node, arrivals in row["categories"]}
    return found


def centralities(graph: Graph, edges: Sequence[tuple[int, int]], measure: str) -> dict[int, list[float]]:
    """PageRank, or the two scores of HITS, by GDS, on a graph of numbered nodes."""
    if not edges:
        return {}
    undirected = ["*"] if measure == "pagerank" else []  # HITS needs directions.
    with projection(graph, "text/project_edges", {"edges": edges, "undirected": undirected}) as name:
        return dict(graph.run(f"text/{measure}", {"projection": name})[0]["scores"])


def ancestors(graph: Graph, kb: Kb, iris: Iterable[str]) -> dict[str, list[Row]]:
    """Each entity's parents and categories, and theirs, as iri, name and steps."""
    up = any_of(kb.edge_types(*UPWARD_ROLES))
    parameters = ({"iris": batch, "fan_out": FAN_OUT} for batch in batched(iris, 5_000))
    rows = (row for batch in parameters for row in graph.read("text/ancestors", batch, Up=up, **kb.labels))
    return {row["iri"]: row["ancestors"] for row in rows}


def ways(graph: Graph, kb: Kb, ends: Iterable[tuple[int, int]]) -> dict[tuple[int, int], list[tuple[str, bool, str]]]:
    """A shortest way between each two nodes, as steps of (predicate's name, whether forwards, next entity's name)."""
    types = any_of([p.edge_type for p in kb.predicates if p.edge_type and (p.weight or p.walked)])
    return {
        tuple(row["ends"]): [(kb.by_edge_type[kind].name, forwards, name) for kind, forwards, name in row["steps"]]
        for row in graph.read("text/ways", {"ends": sorted(ends)}, Step=types)
    }
