"""ABACO (Rama-Maneiro, Vidal and Lama): textual similarity, raised by centrality among the paths between candidates."""

from collections.abc import Mapping, Sequence
from statistics import fmean

from sameas.graph import Graph
from sameas.kb.model import Naming
from sameas.kb.terms import TermStatistics
from sameas.names.normalise import name_key
from sameas.text.candidates.forms import NEAR_ROUTES, Route
from sameas.text.context import Context
from sameas.text.disambiguation.similarity import bm25, context_terms, spelling_likeness
from sameas.text.mentions.passages import MentionGroup, Passage
from sameas.text.model import Candidate, Candidates, Centrality, Connection, Weighed
from sameas.text.store import reach

KEPT = 7
FUZZY_KEPT = 2
FUZZY_LIKENESS = 0.6
ALPHA = 0.25
"""Of the passage's mean similarity, for a mention's most obvious candidate."""
SIMILARITY_THRESHOLD = 0.5
"""Of the same mean. A fuzzy candidate below both thresholds is discarded."""
DEGREE_THRESHOLD = 0.5
REASONS = 3
FORWARDS = 2
PROJECTED = 10
"""Of each candidate's strongest paths, for GDS and for the reasons."""
MOST_CENTRAL, WEAK_DEGREE = 2.0, 0.1
"""The centrality of a passage's most central candidate, unless even its degree is weak."""
NEAR_VOTE = 0.2
"""A fuzzy candidate is seldom right, even where it has no rival."""
Place = tuple[int, int]
"""A mention's number and a candidate's node."""


def score(context: Context, passages: Sequence[Passage], candidates: Candidates, centrality: str) -> None:
    for passage in passages:
        _keep_most_similar(passage, candidates, context.statistics)
    asked = [_votes(passage.groups, candidates) for passage in passages]
    found = reach.centralities(context.graph, context.kb, asked, FORWARDS, PROJECTED)
    central = [{place: own.degree for place, own in each.items()} for each in found]
    for passage, degrees in zip(passages, central, strict=True):
        _discard_strays(passage.groups, candidates, degrees)
    if centrality != "degree":
        central = centrality_by_gds(context.graph, found, centrality)
    for passage, own_paths, own_central in zip(passages, found, central, strict=True):
        _rank(passage.groups, candidates, own_central)
        _give_reasons(passage.groups, candidates, own_paths)


def _votes(groups: Sequence[MentionGroup], candidates: Candidates) -> Weighed:
    """A mention has one vote, most of which goes to its most relevant candidates."""
    _rank(groups, candidates, {})
    votes = []
    for listed in (candidates[group] for group in groups):
        total = sum(candidate.score**2 for candidate in listed)
        sure = (NEAR_VOTE if candidate.form.route in NEAR_ROUTES else 1.0 for candidate in listed)
        votes.append([(c.entity.node, round(own * c.score**2 / total, 4)) for c, own in zip(listed, sure, strict=True)])
    return votes


def _keep_most_similar(passage: Passage, candidates: Candidates, statistics: TermStatistics) -> None:
    context = context_terms(passage)
    for group in passage.groups:
        listed = _most_direct(group, candidates[group])
        for candidate in listed:
            candidate.parts["similarity"] = bm25(candidate.entity, context, statistics)
        obvious = _most_obvious(listed)
        listed.sort(key=lambda c: (c is not obvious, -c.parts["similarity"], -c.entity.popularity, c.entity.iri))
        candidates[group] = listed[:KEPT]
        for candidate in listed:
            candidate.parts["alpha"] = candidate is obvious
    usual = _usual_similarity(passage.groups, candidates)
    for candidate in (candidate for group in passage.groups for candidate in candidates[group]):
        candidate.parts["alpha"] *= ALPHA * usual


def _most_obvious(listed: Sequence[Candidate]) -> Candidate | None:
    """The best known of those whose name is just the mention."""
    named = (c for c in listed if c.form.route not in NEAR_ROUTES and c.naming == Naming.LABEL)
    return min(named, key=lambda c: (-c.entity.popularity, c.entity.iri), default=None)


def _usual_similarity(groups: Sequence[MentionGroup], candidates: Candidates) -> float:
    return fmean([c.parts["similarity"] for group in groups for c in candidates[group]] or [0.0]) or 1.0


def _most_direct(group: MentionGroup, candidates: list[Candidate]) -> list[Candidate]:
    """A longer form from the document stands in for the mention, and fuzzy search counts only if all else fails."""
    things = [candidate for candidate in candidates if candidate.entity.kind is None] or candidates
    if group.is_surname:
        return [c for c in things if c.form.route is Route.FULL_NAME]
    defined = [c for c in things if c.form.route is Route.DEFINITION]
    known = defined or [c for c in things if c.form.route not in NEAR_ROUTES]
    if known:
        return known
    likeness = {c: spelling_likeness(name_key(group.forms[0].text), name_key(c.matched)) for c in things}
    near = [c for c in things if likeness[c] >= FUZZY_LIKENESS or c.form.route is not Route.FUZZY]
    return sorted(near, key=lambda c: (-likeness[c], c.entity.iri))[:FUZZY_KEPT]


def centrality_by_gds(
    graph: Graph, passages: Sequence[Mapping[Place, Centrality]], measure: str
) -> list[dict[Place, float]]:
    """All passages share one projection, each with its own copy of a node. Each passage's best candidate gets 1."""
    numbers: dict[tuple[int, int], int] = {}
    edges = set()
    for passage, found in enumerate(passages):
        halves = {(end, p.meeting) for (_, node), own in found.items() for p in own.paths for end in (node, p.other)}
        for edge in sorted(half for half in halves if half[0] != half[1]):
            source, target = (numbers.setdefault((passage, node), len(numbers)) for node in edge)
            edges.add((source, target))
    scores = reach.ranks(graph, sorted(edges), measure)
    central = []
    for passage, found in enumerate(passages):
        # GDS scales its scores over the whole projection, so each kind is scaled again within the passage.
        kinds = zip(*(scores[numbers[passage, node]] for _, node in found), strict=True)
        totals = [sum(values) for values in zip(*map(_scaled, kinds), strict=True)]
        central.append(dict(zip(found, _scaled(totals), strict=True)))
    return central


def _scaled(values: Sequence[float]) -> list[float]:
    best = max(values, default=0.0) or 1.0
    return [round(value / best, 6) for value in values]


def relevance(similarity: float, centrality: float, alpha: float) -> float:
    """Formula 2, with alpha inside the product."""
    return (similarity + alpha) * (1 + centrality)


def _discard_strays(groups: Sequence[MentionGroup], candidates: Candidates, degrees: Mapping[Place, float]) -> None:
    least = SIMILARITY_THRESHOLD * _usual_similarity(groups, candidates)
    for mention, group in enumerate(groups):
        candidates[group] = [
            c
            for c in candidates[group]
            if c.form.route not in NEAR_ROUTES
            or c.parts["similarity"] >= least
            or degrees.get((mention, c.entity.node), 0.0) >= DEGREE_THRESHOLD
        ]


def _rank(groups: Sequence[MentionGroup], candidates: Candidates, centrality: Mapping[Place, float]) -> None:
    scale = MOST_CENTRAL / max([WEAK_DEGREE, *centrality.values()])
    for mention, group in enumerate(groups):
        for candidate in candidates[group]:
            parts = candidate.parts
            parts["centrality"] = scale * centrality.get((mention, candidate.entity.node), 0.0)
            candidate.score = relevance(parts["similarity"], parts["centrality"], parts["alpha"])
        total = sum(candidate.score for candidate in candidates[group])
        for candidate in candidates[group]:
            candidate.score = candidate.score / total if total else 1 / len(candidates[group])


def _give_reasons(groups: Sequence[MentionGroup], candidates: Candidates, found: Mapping[Place, Centrality]) -> None:
    entities = {candidate.entity.node: candidate.entity for group in groups for candidate in candidates[group]}
    for mention, group in enumerate(groups):
        for candidate in candidates[group]:
            own = found.get((mention, node := candidate.entity.node))
            paths = {path.other: path for path in own.paths if path.other in entities} if own else {}
            candidate.reasons = [
                Connection(entities[other], None if meeting in (node, other) else meeting, strength)
                for strength, other, meeting in list(paths.values())[:REASONS]
            ]
