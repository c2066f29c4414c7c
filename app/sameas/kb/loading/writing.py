"""Writing a generation's nodes, edges and indexes. Nobody sees them until the generation is switched to."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, groupby, zip_longest
from operator import itemgetter
from typing import TypeVar

from sameas.graph import Graph, Row
from sameas.kb.loading.entities import Node, Schema, build_node
from sameas.kb.loading.scratch import Scratch
from sameas.kb.model import Generation, Predicate
from sameas.kb.terms import TermStatistics, terms
from sameas.names.normalise import trigrams
from sameas.util.batching import batched, batched_by_weight, in_background
from sameas.util.progress import progress

NODE_BATCH = 40_000  # Counted in properties and names, since entities differ a thousandfold in size.
EDGE_BATCH = 10_000
WRITERS = 1  # More were no faster, and may deadlock on hubs.
BATCHES_AHEAD = 4
INDEXES = ("iri", "key", "words", "spelling", "number")

Batch = TypeVar("Batch")
Result = TypeVar("Result")


@dataclass
class Written:
    entities: int = 0
    described: int = 0
    max_popularity: float = 0.0
    statistics: TermStatistics = field(default_factory=TermStatistics)


def write_entities(
    graph: Graph, generation: Generation, kb: str, scratch: Scratch, schema: Schema, more: Mapping[str, Row]
) -> Written:
    def create(nodes: list[Node]) -> list[int]:
        parameters = {"kb": kb, "entities": [node.properties | more.get(node.properties["iri"], {}) for node in nodes]}
        created: list[int] = graph.write("kb/load/entities", parameters, **generation.labels)[0]["nodes"]
        return created

    written = Written()
    nodes = (build_node(entity, schema) for entity in scratch.entities())
    batches = batched_by_weight(nodes, lambda node: len(node.properties) + len(node.names), NODE_BATCH)
    with progress("Writing entities") as advance:
        for batch, ids in _in_background(create, batches):
            created = list(zip(batch, ids, strict=True))
            scratch.add_nodes(
                [(node.properties["iri"], id_) for node, id_ in created],
                [(key, id_, text, naming.value) for node, id_ in created for key, (text, naming) in node.names.items()],
            )
            for node in batch:
                _count(node, written)
            advance(len(batch))
    return written


def _count(node: Node, written: Written) -> None:
    properties = node.properties
    written.entities += 1
    written.described += "description" in properties
    if node.names:
        written.statistics.add(terms(f"{properties['name']} {properties.get('description', '')}"))
        if "kind" not in properties:
            written.max_popularity = max(written.max_popularity, properties["popularity"])


def write_names_and_edges(
    graph: Graph, generation: Generation, scratch: Scratch, predicates: Sequence[Predicate]
) -> None:
    """Names keep Python busy and edges keep Neo4j busy, so they take turns. Indexing begins when the names are in."""
    names = chain(_name_batches(graph, generation, scratch), [_Write(0, partial(start_indexes, graph, generation))])
    edges = _edge_batches(graph, scratch, predicates)
    in_turn = (write for turn in zip_longest(names, names, edges) for write in turn if write)
    with progress("Writing names and facts", scratch.count("names") + scratch.count("edges")) as advance:
        for write, _ in _in_background(lambda write: write.run(), in_turn):
            advance(write.edges)


@dataclass(frozen=True)
class _Write:
    edges: int
    run: Callable[[], object]


def _name_batches(graph: Graph, generation: Generation, scratch: Scratch) -> Iterator[_Write]:
    groups = ((key, list(rows)) for key, rows in groupby(scratch.names(), itemgetter(0)))
    for batch in batched_by_weight(groups, lambda group: len(group[1]), EDGE_BATCH):
        keys = [key for key, _ in batch]
        _, nodes, texts, kinds = map(list, zip(*(row for _, rows in batch for row in rows), strict=True))
        parameters = {
            "keys": keys,
            "grams": [" ".join(trigrams(key)) for key in keys],
            "names": [position for position, (_, rows) in enumerate(batch) for _ in rows],
            "nodes": nodes,
            "texts": texts,
            "kinds": kinds,
        }
        yield _Write(len(nodes), partial(graph.write, "kb/load/names", parameters, **generation.labels))


def _edge_batches(graph: Graph, scratch: Scratch, predicates: Sequence[Predicate]) -> Iterator[_Write]:
    for number, edges in groupby(scratch.edges(), itemgetter(0)):
        for batch in batched(edges, EDGE_BATCH):
            ends = [(target, [edge[1] for edge in group]) for target, group in groupby(batch, itemgetter(2))]
            edge_type = predicates[number].edge_type or ""
            yield _Write(len(batch), partial(graph.write, "kb/load/edges", {"ends": ends}, Type=edge_type))


def start_indexes(graph: Graph, generation: Generation) -> None:
    """Made once the nodes are there, which is several times faster than keeping them up to date."""
    for purpose in INDEXES:
        graph.write(f"kb/load/index_{purpose}", index=generation.index(purpose), **generation.labels)


def await_indexes(graph: Graph, generation: Generation) -> None:
    with progress("Indexing names"):
        graph.run("kb/load/await_indexes", {"indexes": [generation.index(purpose) for purpose in INDEXES]})


def _in_background(write: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[tuple[Batch, Result]]:
    """Let Neo4j write one batch while Python prepares the next."""
    return in_background(lambda batch: (batch, write(batch)), batches, BATCHES_AHEAD, WRITERS)
