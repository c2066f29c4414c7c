"""Embeddings in the graph: those of names in a vector index, and those of descriptions on their entities.

Each is made once for a load and a model. They are rounded to whole numbers, so that the last digits, which with some
models depend on what else was in a batch, decide nothing.
"""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from sameas.errors import SameasError
from sameas.graph import Graph, Row
from sameas.kb.lookup import Hit
from sameas.kb.model import Entity, Kb
from sameas.models.embeddings import Embedder, Vectors
from sameas.util.batching import batched, in_parts
from sameas.util.progress import note, progress

NAMES_AT_ONCE = 1_000
SOUGHT = 64
"""The index is approximate, so it is asked for more names than are kept."""
NAMESAKES = 3


def _tag(model: str) -> str:
    return hashlib.sha256(model.encode()).hexdigest()[:8]


def _name_identifiers(kb: Kb, model: str) -> dict[str, str]:
    return {"index": kb.index(f"meaning_{_tag(model)}"), "vector": f"sameas_vector_{_tag(model)}", **kb.labels}


def _rounded(vectors: Vectors) -> NDArray[np.int8]:
    scaled = vectors * 127 / np.maximum(np.abs(vectors).max(axis=1, keepdims=True, initial=0), 1e-12)
    return np.asarray(np.rint(scaled), np.int8)


def ensure_name_vectors(graph: Graph, kb: Kb, embedder: Embedder) -> None:
    """Nothing is searched before all are in. An interrupted run goes on where it stopped."""
    names = _name_identifiers(kb, embedder.model)

    def state() -> str | None:
        return next((row["state"] for row in graph.run("graph/indexes") if row["name"] == names["index"]), None)

    if state() == "ONLINE":
        return
    with graph.lock(f"the vectors of {kb.name}"):
        if state() not in ("ONLINE", "POPULATING"):
            note(f"Embedding the names of {kb.name}. This is done once for each load; --embedder none does without.")
            _embed_names(graph, embedder, names)
            graph.write("kb/sweep/index", **names)  # If it failed before.
            graph.write("text/vectors/index", {"dimensions": embedder.dimensions}, **names)
        with progress("Indexing the names' vectors"):
            graph.run("kb/load/await_indexes", {"indexes": [names["index"]]})


def _embed_names(graph: Graph, embedder: Embedder, names: Mapping[str, str]) -> None:
    # Of an entity's names with the same words in another order, one is enough.
    distinct: dict[tuple[int, tuple[str, ...]], tuple[int, str, bool]] = {}
    for node, key, entity, is_done in graph.read("text/vectors/names", **names)[0]["names"]:
        distinct.setdefault((entity or -node, tuple(sorted(key.split()))), (node, key, is_done))
    missing = sorted(((node, key) for node, key, is_done in distinct.values() if not is_done), key=lambda n: len(n[1]))
    with progress("Embedding names", len(missing)) as advance:
        for batch in batched(missing, NAMES_AT_ONCE):
            vectors = _rounded(embedder.embed([key for _, key in batch])).tolist()
            rows = [(node, vector) for (node, _), vector in zip(batch, vectors, strict=True)]
            graph.write("text/vectors/keep_names", {"names": rows, "key": names["vector"]}, **names)
            advance(len(batch))


def nearest_names(
    graph: Graph, kb: Kb, embedder: Embedder, searches: Mapping[str, Sequence[int]], limit: int
) -> dict[str, tuple[list[Hit], dict[int, float]]]:
    """For each key, the entities of the nearest names, and the cosine of each given entity's nearest name."""
    names = _name_identifiers(kb, embedder.model)
    vectors = _rounded(embedder.embed(list(searches))).tolist()
    listed = [(key, vector, searches[key]) for key, vector in zip(searches, vectors, strict=True)]
    settings = {"index": names["index"], "sought": SOUGHT, "names": limit, "limit": NAMESAKES}

    def search(batch: list[tuple[str, list[int], Sequence[int]]]) -> list[Row]:
        return graph.read("text/vectors/nearest", {"searches": batch, **settings}, **names)

    return {
        row["key"]: ([Hit(Entity(*hit[:6]), *hit[6:]) for hit in row["hits"]], dict(row["cosines"]))
        for rows in in_parts(search, listed, NAMES_AT_ONCE, smallest=10)
        for row in rows
    }


def entity_vectors(
    graph: Graph, kb: Kb, embedder: Embedder, entities: Sequence[Entity], described: Callable[[Entity], str]
) -> dict[int, Vectors]:
    """By node, of length 1. Those that are not stored yet are made now, and stored."""
    names = {"vector": f"sameas_vector_{_tag(embedder.model)}", **kb.labels}
    by_node = {entity.node: entity for entity in entities}
    stored: dict[int, bytes] = dict(graph.read("text/vectors/entities", {"nodes": list(by_node)}, **names)[0]["found"])
    missing = sorted(by_node.keys() - stored.keys())
    with progress("Embedding descriptions", len(missing)) as advance:
        for batch in batched(missing, NAMES_AT_ONCE // 4):
            made = _rounded(embedder.embed([described(by_node[node]) for node in batch]))
            rows = [(node, vector.tobytes()) for node, vector in zip(batch, made, strict=True)]
            stored |= dict(rows)
            with suppress(SameasError):  # A user who may only read gets the same vectors, anew in each run.
                graph.write("text/vectors/keep_entities", {"entities": rows}, **names)
            advance(len(batch))
    vectors = {node: np.frombuffer(packed, np.int8).astype(np.float32) for node, packed in stored.items()}
    return {node: vector / (np.linalg.norm(vector) or 1) for node, vector in vectors.items()}
