"""Type inference by vote (LinkingPark, 4.5)."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from statistics import fmean

from sameas.kb.model import Entity
from sameas.tables.cpa.properties import header_likeness

NEAR_TIE = 0.6
"""A type with this share of the best one's votes ties with it: nine cities and a town are cities, not settlements."""

Superclasses = Mapping[int, list[tuple[Entity, int]]]
"""By class, itself and the classes up to two steps above it, each with its steps."""


def vote(
    ballots: Counter[tuple[int, ...]], superclasses: Superclasses, header: str | None, is_subject: bool
) -> tuple[Entity, float] | None:
    """The column's type and its share of the votes. A ballot is an entity's own types."""
    votes: Counter[Entity] = Counter()
    levels: dict[Entity, list[tuple[int, int]]] = defaultdict(list)
    weights: dict[Entity, list[int]] = defaultdict(list)
    for own_types, count in ballots.items():
        nearest: dict[Entity, tuple[int, int]] = {}
        # A graph keeps no order among an entity's types, so its rank puts the rarer one first.
        for rank, own in enumerate(sorted(own_types, key=lambda node: superclasses[node][0][0].popularity)):
            for kind, steps in superclasses[own]:
                nearest[kind] = min(nearest.get(kind, (steps, rank)), (steps, rank))
        for kind, level in nearest.items():
            votes[kind] += count
            levels[kind].append(level)
            weights[kind].append(count)
    if not votes:
        return None

    def order(kind: Entity) -> tuple[float, int, float, float, float, str]:
        average_level, instance_rank = (fmean(own, weights[kind]) for own in zip(*levels[kind], strict=True))
        last = kind.popularity if is_subject else instance_rank
        return round(average_level), -votes[kind], average_level, -header_likeness(header, kind.name), last, kind.iri

    most = max(votes.values())
    best = min((kind for kind in votes if votes[kind] >= NEAR_TIE * most), key=order)
    return best, votes[best] / ballots.total()
