"""Why each candidate got its score, in words."""

from sameas.graph import Graph
from sameas.kb.model import Kb
from sameas.text.candidates.forms import Route
from sameas.text.mentions.passages import MentionGroup
from sameas.text.model import Candidate, Candidates, Connection
from sameas.text.results import MentionCandidate
from sameas.text.store import reach

ALWAYS_SHOWN, SHOWN, LEAST_SHOWN_SCORE = 2, 7, 0.005
_Ways = dict[tuple[int, int], list[tuple[str, bool, str]]]


def explain(graph: Graph, kb: Kb, candidates: Candidates) -> dict[MentionGroup, list[MentionCandidate]]:
    """`candidates` has the best of each group first."""
    shown = {group: _worth_showing(listed) for group, listed in candidates.items()}
    legs = {leg for listed in shown.values() for c in listed for reason in c.reasons for leg in _legs(c, reason)}
    ways = reach.ways(graph, kb, legs)
    return {group: [_explained(candidate, ways) for candidate in listed] for group, listed in shown.items()}


def _worth_showing(listed: list[Candidate]) -> list[Candidate]:
    return listed[:ALWAYS_SHOWN] + [c for c in listed[ALWAYS_SHOWN:SHOWN] if c.score >= LEAST_SHOWN_SCORE]


def _explained(candidate: Candidate, ways: _Ways) -> MentionCandidate:
    entity, route = candidate.entity, candidate.form.route
    name = "" if route is Route.EXACT and candidate.matched == entity.name else f" “{candidate.matched}”"
    return MentionCandidate(
        entity=entity.iri,
        name=entity.name,
        description=entity.description,
        score=round(candidate.score, 4),
        found_by=f"{route}, {candidate.naming}{name}",
        parts={part: round(value, 2) for part, value in candidate.parts.items()},
        paths=[words for reason in candidate.reasons if (words := _in_words(candidate, reason, ways))],
    )


def _legs(candidate: Candidate, reason: Connection) -> list[tuple[int, int]]:
    own, other = candidate.entity.node, reason.other.node
    return [(own, other)] if reason.through is None else [(own, reason.through), (reason.through, other)]


def _in_words(candidate: Candidate, reason: Connection, ways: _Ways) -> str | None:
    """Such as: Paris –located in→ Texas ←located in– Dallas."""
    legs = _legs(candidate, reason)
    if not all(leg in ways for leg in legs):
        return None
    steps = (step for leg in legs for step in ways[leg])
    arrows = (f" –{label}→ {name}" if forwards else f" ←{label}– {name}" for label, forwards, name in steps)
    return candidate.entity.name + "".join(arrows)
