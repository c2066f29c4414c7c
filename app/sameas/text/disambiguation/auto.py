"""The default method: every kind of evidence, as log-odds that add up."""

import math
from collections.abc import Sequence

from sameas.scoring import chances
from sameas.text.context import Context
from sameas.text.disambiguation import features, model
from sameas.text.disambiguation.coherence import weigh_support
from sameas.text.disambiguation.embeddings import weigh_meaning
from sameas.text.mentions.passages import Passage
from sameas.text.model import Candidate, Candidates, nodes_by_group
from sameas.text.store import reach

KEPT = 30
CONTENDERS = 5
WEAK_TIE = 0.1
LEAST_CHANCE = 0.01
"""The paths and neighbourhoods of less likely candidates are not looked at."""


def score(context: Context, passages: Sequence[Passage], candidates: Candidates) -> None:
    features.weigh_locally(context, passages, candidates, KEPT)
    nodes = [nodes_by_group(passage.groups, candidates) for passage in passages]
    for passage, met in zip(passages, reach.meetings(context.graph, context.kb, nodes), strict=True):
        weigh_support(context.model, passage.groups, candidates, met, context.explains)
    weigh_connections(context, passages, candidates)
    weigh_meaning(context, passages, candidates)
    model.conclude(context, candidates)


def weigh_connections(context: Context, passages: Sequence[Passage], candidates: Candidates) -> None:
    """Add what the two other methods go by, as the features `less central` and `shared neighbours`."""
    contenders = [[_contenders(context, candidates[group]) for group in passage.groups] for passage in passages]
    asked = [[[(c.entity.node, chance) for c, chance in own] for own in passage] for passage in contenders]
    central = reach.centralities(context.graph, context.kb, asked, forwards=1)
    shared = reach.shared_neighbours(context.graph, context.kb, asked)
    for groups, passage, own_central, own_shared in zip(
        (p.groups for p in passages), contenders, central, shared, strict=True
    ):
        for mention, own in enumerate(passage):
            places = {candidate: (mention, candidate.entity.node) for candidate, _ in own}
            degrees = {c: _damped(own_central[place].degree) for c, place in places.items() if place in own_central}
            for candidate in candidates[groups[mention]] if degrees else ():
                candidate.features["less central"] = max(degrees.values()) - degrees.get(candidate, 0.0)
            for candidate, place in places.items():
                candidate.features["shared neighbours"] = _damped(own_shared.get(place, 0.0))


def _damped(strength: float) -> float:
    return math.log1p(strength / WEAK_TIE)


def _contenders(context: Context, listed: list[Candidate]) -> list[tuple[Candidate, float]]:
    found = zip(listed, chances(context.model.log_odds(candidate.features) for candidate in listed), strict=True)
    likeliest = sorted(found, key=lambda each: -each[1])[:CONTENDERS]
    return [(candidate, round(chance, 4)) for candidate, chance in likeliest if chance >= LEAST_CHANCE]
