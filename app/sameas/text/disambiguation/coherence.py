"""How far the other mentions of a passage speak for a candidate, by the entities at which their paths meet.

If the other mentions gather under one state or category, a candidate under it is likelier by as much as that is rare
in the knowledge base. So a shared county says much, and a shared continent little. Each mention's candidates count
by their own probability, and a few rounds let the clear mentions settle the unclear ones.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from sameas.scoring import Model, chances
from sameas.text.mentions.passages import MentionGroup
from sameas.text.model import Candidate, Candidates, Connection, Meeting

ROUNDS = 3
STEP_DECAY = 0.25
STRENGTH = 0.03
REASONS = 3
LIKELY = 0.3
Reach = dict[int, list[tuple[Meeting, int, float]]]
"""By a candidate's node, its meetings, each with the steps to it and their closeness."""


def weigh_support(
    model: Model, groups: Sequence[MentionGroup], candidates: Candidates, meetings: Sequence[Meeting]
) -> None:
    """Add the features `coherence` and `qualifier` to each candidate's, and give it its reasons."""
    reach: Reach = defaultdict(list)
    for meeting in meetings:
        for node, steps in meeting.steps.items():
            reach[node].append((meeting, steps, _closeness(steps)))
    local = {candidate: model.log_odds(candidate.features) for group in groups for candidate in candidates[group]}
    belief, keys = _beliefs(groups, candidates, local), [group.key for group in groups]
    for _ in range(ROUNDS if meetings else 0):
        # For each meeting and each name in the text, how surely that name's entity reaches it, and is it.
        reached: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        meant: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for group, key in zip(groups, keys, strict=True):
            for candidate in candidates[group]:
                meant[candidate.entity.node][key] += (believed := belief[candidate])
                for meeting, _, closeness in reach[candidate.entity.node]:
                    reached[meeting.node][key] += believed * closeness
        totals, odds = {node: sum(by_name.values()) for node, by_name in reached.items()}, {}
        for group, key in zip(groups, keys, strict=True):
            qualifier = group.qualifier if group.qualifier != key else None
            for candidate in candidates[group]:
                lift = qualified = 0.0
                for meeting, steps, closeness in reach[candidate.entity.node]:
                    lift += closeness * (totals[meeting.node] - reached[meeting.node][key]) / meeting.share
                    if qualifier and steps and meeting.node in meant:
                        qualified = max(qualified, meant[meeting.node][qualifier])
                found = {"coherence": math.log1p(STRENGTH * lift / len(groups)), "qualifier": min(1.0, qualified)}
                candidate.features.update(found)
                odds[candidate] = local[candidate] + model.log_odds(found)
        belief = _beliefs(groups, candidates, odds)
    _give_reasons(groups, candidates, reach, belief)


def _closeness(steps: int) -> float:
    return STEP_DECAY ** max(0, steps - 1)


def _beliefs(
    groups: Sequence[MentionGroup], candidates: Candidates, odds: Mapping[Candidate, float]
) -> dict[Candidate, float]:
    beliefs: dict[Candidate, float] = {}
    for group in groups:
        beliefs.update(zip(candidates[group], chances([odds[c] for c in candidates[group]]), strict=True))
    return beliefs


def _give_reasons(
    groups: Sequence[MentionGroup],
    candidates: Candidates,
    reach: Reach,
    belief: Mapping[Candidate, float],
) -> None:
    likely = {c.entity.node: (group.key, c.entity) for group in groups for c in candidates[group] if belief[c] > LIKELY}
    for group in groups:
        own_key = group.key
        for candidate in sorted(candidates[group], key=lambda c: -belief[c])[:REASONS]:
            node, best = candidate.entity.node, dict[int, Connection]()
            for meeting, _, closeness in reach[node]:
                for other in meeting.steps.keys() & likely.keys() - {node}:
                    key, entity = likely[other]
                    if key == own_key:
                        continue
                    is_direct = meeting.node in (node, other)
                    strength = closeness * _closeness(meeting.steps[other]) / meeting.share
                    found = Connection(entity, None if is_direct else meeting.node, strength)
                    best[other] = max(best.get(other, found), found, key=lambda c: (c.through is None, c.strength))
            candidate.reasons = sorted(best.values(), key=lambda c: (-c.strength, c.other.iri))[:REASONS]
