"""How far the other mentions of a passage speak for a candidate, by the entities at which their paths meet.

If the other mentions gather under one state or category, a candidate under it is likelier by as much as that is rare
in the knowledge base. So a shared county says much, and a shared continent little. Each mention's candidates count
by their own probability, and a few rounds let the clear mentions settle the unclear ones.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sameas.scoring import Model
from sameas.text.mentions.passages import MentionGroup
from sameas.text.model import Candidate, Candidates, Connection, Meeting

ROUNDS = 3
STEP_DECAY = 0.25
STRENGTH = 0.03
REASONS = 3
LIKELY = 0.3
_Floats = NDArray[np.float64]
_Ints = NDArray[np.intp]
_Rows = Sequence[tuple[MentionGroup, Candidate]]


@dataclass(frozen=True)
class _Arrivals:
    """Each way of a candidate to a meeting."""

    rows: _Ints
    meetings: _Ints
    by_name: _Ints
    """One number for all the ways of one name's candidates to one meeting."""
    closeness: _Floats
    shares: _Floats

    def lifts(self, belief: _Floats) -> _Floats:
        """For each candidate, how surely the entities of other names reach its meetings, by how rare those are."""
        reaching = belief[self.rows] * self.closeness
        by_all = np.bincount(self.meetings, reaching)[self.meetings]
        by_own = np.bincount(self.by_name, reaching)[self.by_name]
        lifts = np.bincount(self.rows, self.closeness * (by_all - by_own) / self.shares, len(belief))
        return np.asarray(lifts, np.float64)


def weigh_support(
    model: Model, groups: Sequence[MentionGroup], candidates: Candidates, meetings: Sequence[Meeting], explains: bool
) -> None:
    """Add the features `coherence` and `qualifier` to each candidate's."""
    if not meetings:
        return
    rows = [(group, candidate) for group in groups for candidate in candidates[group]]
    rivals = np.repeat(np.arange(len(groups)), [len(candidates[group]) for group in groups])
    arrivals, qualifiers = _arrivals(rows, meetings), _qualifiers(rows, meetings)
    local = np.array([model.log_odds(candidate.features) for _, candidate in rows])
    belief, qualified = _beliefs(local, rivals), np.zeros(len(rows))
    for _ in range(ROUNDS):
        coherence = np.log1p(STRENGTH * arrivals.lifts(belief) / len(groups))
        for row, meant in qualifiers.items():
            qualified[row] = min(1.0, max(belief[own].sum() for own in meant))
        support = model.weights["coherence"] * coherence + model.weights["qualifier"] * qualified
        belief = _beliefs(local + support, rivals)
    for (_, candidate), near, within in zip(rows, coherence.tolist(), qualified.tolist(), strict=True):
        candidate.features.update(coherence=near, qualifier=within)
    if explains:
        believed = {candidate: chance for (_, candidate), chance in zip(rows, belief.tolist(), strict=True)}
        _give_reasons(groups, candidates, meetings, believed)


def _arrivals(rows: _Rows, meetings: Sequence[Meeting]) -> _Arrivals:
    rows_of: dict[int, list[int]] = defaultdict(list)
    for row, (_, candidate) in enumerate(rows):
        rows_of[candidate.entity.node].append(row)
    ways = [
        (row, number, steps)
        for number, meeting in enumerate(meetings)
        for node, steps in meeting.steps.items()
        for row in rows_of[node]
    ]
    own, met, steps = np.array(ways, np.intp).T
    numbers: dict[str, int] = {}
    names = np.array([numbers.setdefault(group.key, len(numbers)) for group, _ in rows])
    by_name = np.unique(met * len(numbers) + names[own], return_inverse=True)[1]
    shares = np.array([meeting.share for meeting in meetings])
    return _Arrivals(own, met, by_name, STEP_DECAY ** np.maximum(0, steps - 1), shares[met])


def _qualifiers(rows: _Rows, meetings: Sequence[Meeting]) -> dict[int, list[list[int]]]:
    """By a candidate's row, each entity that it leads to and that its qualifier may mean, as the qualifier's rows."""
    qualified = {
        row: group.qualifier for row, (group, _) in enumerate(rows) if group.qualifier not in (None, group.key)
    }
    meant: dict[str | None, dict[int, list[int]]] = {name: defaultdict(list) for name in qualified.values()}
    for row, (group, candidate) in enumerate(rows):
        if group.key in meant:
            meant[group.key][candidate.entity.node].append(row)
    steps = {meeting.node: meeting.steps for meeting in meetings}
    found = {
        row: [own for node, own in meant[name].items() if node in steps and steps[node].get(rows[row][1].entity.node)]
        for row, name in qualified.items()
    }
    return {row: own for row, own in found.items() if own}


def _beliefs(odds: _Floats, rivals: _Ints) -> _Floats:
    """As `chances`, within each group of `rivals`."""
    tops = np.zeros(rivals[-1] + 1)
    np.maximum.at(tops, rivals, odds)
    weights = np.exp(odds - tops[rivals])
    return np.asarray(weights / (np.bincount(rivals, weights) + np.exp(-tops))[rivals], np.float64)


def _give_reasons(
    groups: Sequence[MentionGroup], candidates: Candidates, meetings: Sequence[Meeting], belief: dict[Candidate, float]
) -> None:
    likely = {c.entity.node: (group.key, c.entity) for group in groups for c in candidates[group] if belief[c] > LIKELY}
    reach: dict[int, list[Meeting]] = defaultdict(list)
    for meeting in meetings:
        for node in meeting.steps:
            reach[node].append(meeting)
    for group in groups:
        for candidate in sorted(candidates[group], key=lambda c: -belief[c])[:REASONS]:
            node, best = candidate.entity.node, dict[int, Connection]()
            for meeting in reach[node]:
                for other in meeting.steps.keys() & likely.keys() - {node}:
                    key, entity = likely[other]
                    if key == group.key:
                        continue
                    is_direct = meeting.node in (node, other)
                    detours = sum(max(0, meeting.steps[end] - 1) for end in (node, other))
                    found = Connection(entity, None if is_direct else meeting.node, STEP_DECAY**detours / meeting.share)
                    best[other] = max(best.get(other, found), found, key=lambda c: (c.through is None, c.strength))
            candidate.reasons = sorted(best.values(), key=lambda c: (-c.strength, c.other.iri))[:REASONS]
