"""The terms at which papers meet, the verdicts on pairs of them, and what all papers say of one."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from sameas.graph import Graph, Row, Transaction
from sameas.papers.results import Claim, Kind


@dataclass(frozen=True)
class StoredTerm:
    """With what its most salient concept says of it."""

    key: str
    name: str
    acronym: str | None
    kind: Kind
    salience: float
    description: str
    paper: str
    title: str


@dataclass(frozen=True)
class Verdict:
    first: str  # A term's key, and the lower of the two.
    second: str
    same: bool
    reason: str
    judge: str
    cosine: float


def described(graph: Graph, keys: Collection[str]) -> dict[str, StoredTerm]:
    rows = graph.read("papers/terms/described", {"keys": sorted(keys)}) if keys else []
    return {row["key"]: StoredTerm(**row) for row in rows}


def namesakes(graph: Graph, blocks: Mapping[str, str], most: int) -> list[tuple[str, str]]:
    """File each term under its block. Gives the pairs that share one, or of which one is the other's acronym."""
    rows = [list(pair) for pair in blocks.items()]
    return [(row["one"], row["other"]) for row in graph.write("papers/terms/namesakes", {"terms": rows, "most": most})]


def salient(graph: Graph, least: float, limit: int) -> list[str]:
    return [row["key"] for row in graph.read("papers/terms/salient", {"least": least, "limit": limit})]


def keep_verdicts(graph: Graph, verdicts: Sequence[Verdict]) -> None:
    graph.write("papers/terms/keep_verdicts", {"verdicts": [vars(verdict) for verdict in verdicts]})


def confirmed_around(graph: Graph, keys: Iterable[str]) -> tuple[set[str], dict[tuple[str, str], float]]:
    """All terms that confirmed pairs lead to from these, and those pairs' cosines."""
    reached = set(keys)
    edges: dict[tuple[str, str], float] = {}
    frontier = set(reached)
    while frontier:
        rows = graph.read("papers/terms/confirmed", {"keys": sorted(frontier)})
        edges |= {(row["first"], row["second"]): row["cosine"] for row in rows}
        frontier = {key for pair in edges for key in pair} - reached
        reached |= frontier
    return reached, edges


def rejoin(graph: Graph, keys: Collection[str], cliques: Iterable[Sequence[str]]) -> None:
    """Make the cliques the only joins of these terms."""
    pairs = [list(pair) for clique in cliques for pair in combinations(clique, 2)]

    def work(tx: Transaction) -> None:
        tx.run("papers/terms/unjoin", {"keys": sorted(keys)})
        tx.run("papers/terms/join", {"pairs": pairs})

    graph.transaction(work)


def concepts_called(graph: Graph, keys: Sequence[str], iri: str) -> list[Row]:
    """The concepts of the first of these terms that exists, or of this concept's terms, the most salient first."""
    return graph.read("papers/terms/concepts", {"keys": list(keys), "iri": iri})


def claims(graph: Graph, concepts: Sequence[str]) -> list[Claim]:
    rows = graph.read("papers/terms/claims", {"iris": list(concepts)}) if concepts else []
    return [Claim(**row) for row in rows]
