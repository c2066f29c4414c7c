"""Where more entities have a name than a lookup gives, finding the few that its context points to."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from sameas.graph import Graph
from sameas.kb.facts import STATED_ROLES
from sameas.kb.lookup import Hit
from sameas.kb.model import Entity, Kb, any_of
from sameas.kb.vocabulary import Role
from sameas.util.batching import batched

KEPT = 25
COMMON_CLUE = 2_000
"""A clue that more namesakes share narrows nothing down."""
MOST_BELOW = 1_000
"""With more entities two steps below the clues, it is quicker to go through the namesakes."""
PASSES_BEFORE_INDEXING = 2
"""Indexing a name costs about as much as so many passes over its entities."""
MOST_NAMESAKES_INDEXED, MOST_CLUES_INDEXED, INDEXED_AT_ONCE = 20_000, 2_000_000, 4

Clue = int | str
"""An entity's node, or a text in lower case."""


@dataclass
class ClueIndex:
    """The clues of the names that come up again and again, which spares Neo4j a pass over their entities each time.

    It holds only hashes, so Neo4j still checks the few entities that it points to.
    """

    asked: Counter[str] = field(default_factory=Counter)
    by_name: dict[str, tuple[NDArray[np.uint32], NDArray[np.integer]]] = field(default_factory=dict)
    """The hash of each clue, and the node that has it."""
    size: int = 0

    def note(self, graph: Graph, kb: Kb, names: Set[str]) -> None:
        self.asked.update(names)
        for batch in batched((n for n in names if self.asked[n] == PASSES_BEFORE_INDEXING + 1), INDEXED_AT_ONCE):
            if self.size >= MOST_CLUES_INDEXED:
                break
            parameters = {"names": batch, "keys": list(kb.by_key), "most": MOST_NAMESAKES_INDEXED}
            for row in graph.read("kb/clues_of_namesakes", parameters, **_edges(kb), **kb.labels):
                nodes, clues = zip(*row["namesakes"], strict=True)
                owners = np.repeat(np.array(nodes, np.min_scalar_type(max(nodes))), [len(own) for own in clues])
                self.by_name[row["key"]] = _hashes(clue for own in clues for clue in own), owners
                self.size += len(owners)

    def may_fit(self, name: str, clues: Iterable[Clue]) -> list[int] | None:
        """None if the name is not indexed."""
        if name not in self.by_name:
            return None
        hashes, nodes = self.by_name[name]
        return list(set(nodes[np.isin(hashes, _hashes(clues))].tolist()))


def _hashes(clues: Iterable[Clue]) -> NDArray[np.uint32]:
    return np.fromiter(map(hash, clues), np.int64).astype(np.uint32)


def _edges(kb: Kb) -> dict[str, list[str]]:
    return {"Stated": any_of(kb.edge_types(*STATED_ROLES)), "Parent": any_of(kb.edge_types(Role.PARENT))}


def narrowed(
    graph: Graph, kb: Kb, queries: Sequence[tuple[str, Set[Clue]]], index: ClueIndex | None = None
) -> list[list[Hit]]:
    """For each name's key with its clues, the entities of that name that fit the most and the rarest clues."""
    clues: dict[str, set[Clue]] = defaultdict(set)
    for key, own in queries:
        clues[key] |= own
    fitting = _fitting(graph, kb, clues, index or ClueIndex()) if any(clues.values()) else {}
    found = []
    for key, own in queries:
        votes: Counter[Hit] = Counter()
        for hits in (fitting.get((key, clue), []) for clue in own):
            votes.update(dict.fromkeys(hits, 1 + 1 / len(hits)) if 0 < len(hits) <= COMMON_CLUE else {})
        found.append(
            sorted(votes, key=lambda hit: (-round(votes[hit], 9), -hit.entity.popularity, hit.entity.iri))[:KEPT]
        )
    return found


def _fitting(graph: Graph, kb: Kb, clues: dict[str, set[Clue]], index: ClueIndex) -> dict[tuple[str, Clue], list[Hit]]:
    index.note(graph, kb, clues.keys())
    searches = [
        (key, *([c for c in own if isinstance(c, kind)] for kind in (int, str)), index.may_fit(key, own))
        for key, own in clues.items()
    ]
    fitting: dict[tuple[str, Clue], list[Hit]] = defaultdict(list)
    parameters = {"searches": searches, "keys": list(kb.by_key), "most_below": MOST_BELOW}
    for row in graph.read("kb/namesakes_by_clue", parameters, **_edges(kb), **kb.labels):
        for own, entity, text, naming in row["namesakes"]:
            hit = Hit(Entity(*entity), row["key"], text, naming, 1.0)
            for clue in set(own):
                fitting[row["key"], clue].append(hit)
    return fitting
