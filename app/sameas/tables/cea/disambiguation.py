"""Iterative disambiguation (LinkingPark, algorithms 2 and 4)."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field
from itertools import repeat
from operator import mul

from sameas.tables.model import Candidate, Cell, Distributions, Evidence, Property, Vector

ALPHA, BETA = 0.5, 0.3
ROUNDS = 10
POPULARITY = 0.15
"""What popularity adds, from an entity with no edge to the best-known one. Between rivals it decides near ties."""
RIVAL_SUBJECT = 0.5
"""How much a fact counts for an object cell if it is that of a subject candidate that is not the best."""
SURE = 0.85
CLOSER_NAME = 1.5
MOST_FITS = 5_000
SHARPNESS = 5
"""Edit similarity is crowded near 1, where it matters most. Its power spreads it out."""


@dataclass
class Profile:
    """The sum of the vectors of a column's entities, by which one dot product gives a mean cosine."""

    vector: dict[Hashable, float] = field(default_factory=lambda: defaultdict(float))
    members: dict[int, int] = field(default_factory=dict)
    """By the hash of a cell's text, the node that was added for it."""
    types: dict[int, int] = field(default_factory=lambda: defaultdict(int))
    typed: int = 0
    _fits: dict[tuple[int, int | None], tuple[float, float | None]] = field(default_factory=dict)

    def copy(self) -> "Profile":
        return Profile(copy(self.vector), copy(self.members), copy(self.types), self.typed)

    def add(self, cell: Cell) -> None:
        # Each text counts once, or a name that is repeated would vouch for itself.
        if cell.candidates and (best := cell.candidates[0]).lexical >= SURE and hash(cell.text) not in self.members:
            self.members[hash(cell.text)] = best.entity.node
            self.typed += bool(best.types)
            for kind in best.types:
                self.types[kind] += 1
            for feature, weight in best.vector.items():
                self.vector[feature] += weight

    def member(self, cell: Cell) -> Candidate | None:
        """The candidate that is in the sum for this cell's text."""
        node = self.members.get(hash(cell.text))
        return next((candidate for candidate in cell.candidates if candidate.entity.node == node), None)

    def fit(self, candidate: Candidate, member: Candidate | None) -> tuple[float, float | None]:
        """Coherence and kinship, once the profile is complete. A column of countries asks for the same ones often."""
        if (key := (candidate.entity.node, member.entity.node if member else None)) not in self._fits:
            if len(self._fits) >= MOST_FITS:
                self._fits.clear()
            self._fits[key] = self.coherence(candidate, member), self.kinship(candidate, member)
        return self._fits[key]

    def coherence(self, candidate: Candidate, member: Candidate | None) -> float:
        """The mean cosine between the candidate and the entities of the column's other cells."""
        total = _dot(candidate.vector, self.vector) - (_dot(candidate.vector, member.vector) if member else 0.0)
        others = len(self.members) - (member is not None)
        return max(0.0, total / others) if others else 0.0

    def kinship(self, candidate: Candidate, member: Candidate | None) -> float | None:
        """The share of the other typed entities that have the candidate's commonest type."""
        own = member.types if member else ()
        others = self.typed - bool(own)
        if not (others and candidate.types):
            return None
        return max([self.types.get(kind, 0) - (kind in own) for kind in candidate.types]) / others


def _dot(one: Vector, other: Vector) -> float:
    total: float = sum(map(mul, one.values(), map(other.get, one, repeat(0.0))))
    return total


Profiles = dict[int, Profile]


def has_rivals(row: Evidence) -> bool:
    return any(len(cell.candidates) > 1 for cell in row.cells.values())


def add_to(profiles: Profiles, row: Evidence) -> None:
    for index, cell in row.cells.items():
        if cell.candidates:
            if index not in profiles:
                profiles[index] = Profile()
            profiles[index].add(cell)


def assign(rows: Iterable[Evidence], shares: Distributions, before: Profiles, after: Profiles, top: float) -> int:
    """One round: score every candidate and put the best first. Counts the cells whose entity changed.

    `before` has the columns as the last round left them, and `after` gets them as this one does.
    """
    changed = 0
    for row in rows:
        for index, cell in row.cells.items():
            if len(cell.candidates) > 1:
                earlier = cell.candidates[0]
                _score(row, index, shares, before, top)
                changed += cell.candidates[0] is not earlier
        add_to(after, row)
    return changed


def score_the_unrivalled(row: Evidence, shares: Distributions, profiles: Profiles, top: float) -> None:
    """No round can change a cell that has one candidate, so it is scored once, at the end."""
    for index, cell in row.cells.items():
        if len(cell.candidates) == 1:
            _score(row, index, shares, profiles, top)


def _score(row: Evidence, index: int, shares: Distributions, profiles: Profiles, top: float) -> None:
    cell, supports, scale = row.cells[index], row_scores(row, index, shares), math.log1p(top) or 1.0
    closest = max(candidate.lexical for candidate in cell.candidates) or 1.0
    profile = profiles.get(index)
    member = profile.member(cell) if profile else None
    for candidate in cell.candidates:
        candidate.row_score = supports[candidate]
        candidate.column_score, candidate.kind_score = profile.fit(candidate, member) if profile else (0.0, None)
        popularity = POPULARITY * math.log1p(candidate.entity.popularity) / scale
        # West Jakarta fits the row as well as Jakarta does. That is no reason to pass over the closer name.
        candidate.score = (combined(candidate) + popularity) * (candidate.lexical / closest) ** CLOSER_NAME
    cell.candidates.sort(key=lambda candidate: (-round(candidate.score, 9), candidate.entity.iri))


def combined(candidate: Candidate) -> float:
    """Line 4 of algorithm 2."""
    return (
        ALPHA * candidate.row_score + BETA * candidate.lexical**SHARPNESS + (1 - ALPHA - BETA) * candidate.column_score
    )


def row_scores(row: Evidence, index: int, shares: Distributions) -> dict[Candidate, float]:
    """Each candidate's mean support from the columns that are related to its own, as their subject or their object."""
    candidates = row.cells[index].candidates
    totals = dict.fromkeys(candidates, 0.0)
    related = 0.0
    for other in range(len(row.texts)):
        outward, inward = shares.get((index, other), {}), shares.get((other, index), {})
        if not (outward or inward) or not row.texts[other]:
            continue
        # The paper counts each related column as 1. By its best share, one that matches by chance dilutes less.
        related += max([*outward.values(), *inward.values()])
        reached = _reached(row.cells[other], index, inward) if inward and other in row.cells else {}
        for candidate in candidates:
            best = reached.get(candidate.entity.node, 0.0)
            for match in candidate.matches.get(other, ()):
                best = max(best, outward.get(match.property, 0.0) * match.weight)
            totals[candidate] += best
    return {candidate: total / max(related, 1.0) for candidate, total in totals.items()}


def _reached(subject: Cell, index: int, shares: Mapping[Property, float]) -> dict[int, float]:
    reached: dict[int, float] = {}
    for rank, candidate in enumerate(subject.candidates):
        for match in candidate.matches.get(index, ()):
            if match.target is not None:
                support = shares.get(match.property, 0.0) * match.weight * (RIVAL_SUBJECT if rank else 1.0)
                reached[match.target] = max(support, reached.get(match.target, 0.0))
    return reached
