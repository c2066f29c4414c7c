"""Asking the index of names."""

from collections.abc import Iterable, Set

from sameas.graph import Graph, Row
from sameas.kb.model import Kb
from sameas.util.batching import batched, in_parts

KEYS_AT_ONCE = 50_000
NAMES_OF_AN_ENTITY = 40


def known_names(
    graph: Graph, kb: Kb, keys: Set[str], beginnings: Set[str]
) -> tuple[dict[str, tuple[bool, bool]], set[str]]:
    """Which keys are names, with whether in lower case and whether only in capitals; and which begin a name."""
    asked = [(key, key in keys, key in beginnings) for key in sorted({*keys, *beginnings})]

    def read(batch: list[tuple[str, bool, bool]]) -> Row:
        parameters = {"keys": [k for k, is_key, _ in batch if is_key], "beginnings": [k for k, _, b in batch if b]}
        return graph.read("text/known_names", parameters, **kb.labels)[0]

    names, begun = {}, set[str]()
    for row in in_parts(read, asked, KEYS_AT_ONCE, smallest=2_000):
        for key, *texts in row["names"]:
            names[key] = any(text[0].islower() for text in texts), all(text.isupper() for text in texts)
        begun.update(row["beginnings"])
    return names, begun


def keys_of(graph: Graph, nodes: Iterable[int]) -> dict[int, list[str]]:
    """The keys of each entity's names."""
    parameters = ({"nodes": batch, "limit": NAMES_OF_AN_ENTITY} for batch in batched(sorted(nodes), 20_000))
    return {node: keys for batch in parameters for node, *keys in graph.read("text/keys_of", batch)[0]["entities"]}
