"""How far the other mentions of a passage speak for a candidate, by the entities at which their paths meet.

If the other mentions gather under one state or category, a candidate under it is likelier by as much as that is rare
in the knowledge base. So a shared county says much, and a shared continent little. Each mention's candidates count
by their own probability, and a few rounds let the clear mentions settle the unclear ones.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from sameas.text.evidence import Signs, log_odds, probabilities
from sameas.text.model import Candidate, Candidates, Connection, Meeting
from sameas.text.passages import Sense

ROUNDS = 3
STEP_DECAY = 0.25
STRENGTH = 0.03
REASONS = 3
LIKELY = 0.3


def weigh_support(
    senses: Sequence[Sense], candidates: Candidates, meetings: Sequence[Meeting], signs: Mapping[Candidate, Signs]
) -> None:
    """Add the signs `coherence` and `qualifier` to each candidate's, and give it its reasons."""
    reach: dict[int, list[tuple[Meeting, int]]] = defaultdict(list)
    for meeting in meetings:
        for node, steps in meeting.steps.items():
            reach[node].append((meeting, steps))
    belief = _beliefs(senses, candidates, signs)
    for _ in range(ROUNDS if meetings else 0):
        # For each meeting and each name in the text, how surely that name's entity reaches it, and is it.
        reached: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        meant: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for sense in senses:
            key = sense.key
            for candidate in candidates[sense]:
                meant[candidate.entity.node][key] += belief[candidate]
                for meeting, steps in reach[candidate.entity.node]:
                    reached[meeting.node][key] += belief[candidate] * _closeness(steps)
        totals = {node: sum(by_name.values()) for node, by_name in reached.items()}
        for sense in senses:
            key = sense.key
            for candidate in candidates[sense]:
                lift = qualified = 0.0
                for meeting, steps in reach[candidate.entity.node]:
                    others = max(0.0, totals[meeting.node] - reached[meeting.node][key])
                    lift += _closeness(steps) * others / meeting.share
                    if steps and sense.qualifier and sense.qualifier != key and meeting.node in meant:
                        qualified = max(qualified, meant[meeting.node][sense.qualifier])
                signs[candidate]["coherence"] = math.log1p(STRENGTH * lift / len(senses))
                signs[candidate]["qualifier"] = min(1.0, qualified)
        belief = _beliefs(senses, candidates, signs)
    _give_reasons(senses, candidates, reach, belief)


def _closeness(steps: int) -> float:
    return STEP_DECAY ** max(0, steps - 1)


def _beliefs(
    senses: Sequence[Sense], candidates: Candidates, signs: Mapping[Candidate, Signs]
) -> dict[Candidate, float]:
    return {
        candidate: probability
        for sense in senses
        for candidate, probability in zip(
            candidates[sense], probabilities(log_odds(signs[c]) for c in candidates[sense]), strict=True
        )
    }


def _give_reasons(
    senses: Sequence[Sense],
    candidates: Candidates,
    reach: Mapping[int, list[tuple[Meeting, int]]],
    belief: Mapping[Candidate, float],
) -> None:
    likely = {c.entity.node: (sense.key, c.entity) for sense in senses for c in candidates[sense] if belief[c] > LIKELY}
    for sense in senses:
        for candidate in sorted(candidates[sense], key=lambda c: -belief[c])[:REASONS]:
            node, best = candidate.entity.node, dict[int, Connection]()
            for meeting, steps in reach[node]:
                for other in meeting.steps.keys() & likely.keys() - {node}:
                    key, entity = likely[other]
                    is_direct = meeting.node in (node, other)
                    strength = _closeness(steps) * _closeness(meeting.steps[other]) / meeting.share
                    found = Connection(entity, None if is_direct else meeting.node, strength)
                    if key != sense.key:
                        best[other] = max(best.get(other, found), found, key=lambda c: (c.through is None, c.strength))
            candidate.reasons = sorted(best.values(), key=lambda c: (-c.strength, c.other.iri))[:REASONS]
