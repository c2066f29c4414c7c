"""Where more entities have a name than a lookup gives, finding the few that its context points to."""

from collections import Counter, defaultdict
from collections.abc import Sequence, Set

from sameas.graph import Graph
from sameas.kb.facts import STATED_ROLES
from sameas.kb.lookup import Hit
from sameas.kb.model import Entity, Kb, any_of
from sameas.kb.vocabulary import Role

KEPT = 25
COMMON_CLUE = 2_000
"""A clue that more namesakes share narrows nothing down."""
MOST_BELOW = 1_000
"""With more entities two steps below the clues, it is quicker to go through the namesakes."""

Clue = int | str
"""An entity's node, or a text in lower case."""


def narrowed(graph: Graph, kb: Kb, queries: Sequence[tuple[str, Set[Clue]]]) -> list[list[Hit]]:
    """For each name's key with its clues, the entities of that name that fit the most and the rarest clues."""
    clues: dict[str, set[Clue]] = defaultdict(set)
    for key, own in queries:
        clues[key] |= own
    fitting = _fitting(graph, kb, clues) if any(clues.values()) else {}
    found = []
    for key, own in queries:
        votes: Counter[Hit] = Counter()
        for hits in (fitting.get((key, clue), []) for clue in own):
            votes.update(dict.fromkeys(hits, 1 + 1 / len(hits)) if 0 < len(hits) <= COMMON_CLUE else {})
        found.append(
            sorted(votes, key=lambda hit: (-round(votes[hit], 9), -hit.entity.popularity, hit.entity.iri))[:KEPT]
        )
    return found


def _fitting(graph: Graph, kb: Kb, clues: dict[str, set[Clue]]) -> dict[tuple[str, Clue], list[Hit]]:
    searches = [(key, *([c for c in own if isinstance(c, kind)] for kind in (int, str))) for key, own in clues.items()]
    edges = {"Stated": any_of(kb.edge_types(*STATED_ROLES)), "Parent": any_of(kb.edge_types(Role.PARENT))}
    fitting: dict[tuple[str, Clue], list[Hit]] = defaultdict(list)
    parameters = {"searches": searches, "keys": list(kb.by_key), "most_below": MOST_BELOW}
    for row in graph.read("kb/namesakes_by_clue", parameters, **edges, **kb.labels):
        for own, entity, text, naming in row["namesakes"]:
            hit = Hit(Entity(*entity), row["key"], text, naming, 1.0)
            for clue in set(own):
                fitting[row["key"], clue].append(hit)
    return fitting
