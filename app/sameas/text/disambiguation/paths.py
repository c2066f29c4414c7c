"""ABACO (Rama-Maneiro, Vidal and Lama): textual similarity, raised by centrality among the paths between candidates."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from statistics import fmean

from sameas.graph import Graph
from sameas.kb.catalog import term_statistics
from sameas.kb.model import Kb, Naming
from sameas.kb.terms import TermStatistics
from sameas.text.candidates.forms import Route
from sameas.text.disambiguation.features import NEAR_ROUTES
from sameas.text.disambiguation.similarity import bm25, context_terms, spelling_likeness
from sameas.text.mentions.passages import MentionGroup, Passage
from sameas.text.model import Arrival, Candidate, Candidates, Connection, Path, nodes_by_group
from sameas.text.store import reach

KEPT = 7
FUZZY_KEPT = 2
FUZZY_LIKENESS = 0.6
ALPHA = 0.25
"""Of the passage's mean similarity, for a candidate whose name is just the mention."""
SIMILARITY_THRESHOLD = 0.5
"""Of the same mean. A fuzzy candidate below both thresholds is discarded."""
CENTRALITY_THRESHOLD = 0.2
REASONS = 3


def score(graph: Graph, kb: Kb, passages: Sequence[Passage], candidates: Candidates, centrality: str) -> None:
    statistics = term_statistics(graph, kb)
    for passage in passages:
        _keep_most_similar(passage, candidates, statistics)
    paths = connecting_paths(graph, kb, [nodes_by_group(passage.groups, candidates) for passage in passages])
    central = (
        list(map(degree_centrality, paths)) if centrality == "degree" else centrality_by_gds(graph, paths, centrality)
    )
    for passage, own_paths, own_central in zip(passages, paths, central, strict=True):
        _rank(passage.groups, candidates, own_central)
        _give_reasons(passage.groups, candidates, own_paths)


def _keep_most_similar(passage: Passage, candidates: Candidates, statistics: TermStatistics) -> None:
    context = context_terms(passage)
    for group in passage.groups:
        listed = _most_direct(group, candidates[group])
        for candidate in listed:
            candidate.parts["similarity"] = bm25(candidate.entity, context, statistics)
        listed.sort(key=lambda c: (-c.parts["similarity"], -c.entity.popularity, c.entity.iri))
        candidates[group] = listed[:KEPT]


def _most_direct(group: MentionGroup, candidates: list[Candidate]) -> list[Candidate]:
    """A longer form from the document stands in for the mention, and fuzzy search counts only if all else fails."""
    things = [candidate for candidate in candidates if candidate.entity.kind is None] or candidates
    if group.is_surname:
        return [c for c in things if c.form.route is Route.FULL_NAME]
    defined = [c for c in things if c.form.route is Route.DEFINITION]
    known = defined or [c for c in things if c.form.route not in NEAR_ROUTES]
    if known:
        return known
    likeness = {c: spelling_likeness(group.forms[0].text, c.matched) for c in things}
    near = [c for c in things if likeness[c] >= FUZZY_LIKENESS or c.form.route is not Route.FUZZY]
    return sorted(near, key=lambda c: (-likeness[c], c.entity.iri))[:FUZZY_KEPT]


def connecting_paths(graph: Graph, kb: Kb, passages: reach.Passages) -> list[list[Path]]:
    """For each passage, the direct paths and the category paths between candidates of different groups."""
    found = []
    direct, shared = reach.direct_paths(graph, kb, passages), reach.category_arrivals(graph, kb, passages)
    for groups, direct_paths, categories in zip(passages, direct, shared, strict=True):
        owners: dict[int, set[int]] = defaultdict(set)
        for index, nodes in enumerate(groups):
            for node in nodes:
                owners[node].add(index)
        paths = [*direct_paths, *_category_paths(categories)]
        found.append([path for path in paths if owners[path.nodes[0]].isdisjoint(owners[path.nodes[-1]])])
    return found


def _category_paths(categories: Mapping[int, list[Arrival]]) -> Iterator[Path]:
    for category, arrivals in sorted(categories.items()):
        for one, other in combinations(arrivals, 2):
            nodes = (one.candidate, one.via, *([category] if one.steps > 1 else []))
            nodes += (other.via, other.candidate) if other.steps > 1 else (other.candidate,)
            if len(set(nodes)) == len(nodes):  # Two halves that have met already would only go up and come back.
                length = one.steps + other.steps
                yield Path(nodes, length, length - 1, category)


def degree_centrality(paths: Iterable[Path]) -> dict[int, float]:
    """Formula 4: the sum, over the paths that end at a candidate, of 1 / (categories + length)."""
    centrality: dict[int, float] = defaultdict(float)
    for path in paths:
        for end in (path.nodes[0], path.nodes[-1]):
            centrality[end] += 1 / (path.categories + path.length)
    return dict(centrality)


def centrality_by_gds(graph: Graph, paths: Sequence[list[Path]], measure: str) -> list[dict[int, float]]:
    """All passages share one projection, each with its own copy of a node. Each passage's best candidate gets 1."""
    numbers: dict[tuple[int, int], int] = {}
    edges = set()
    for passage, own_paths in enumerate(paths):
        for edge in {edge for path in own_paths for edge in _directed_edges(path)}:
            source, target = (numbers.setdefault((passage, node), len(numbers)) for node in edge)
            edges.add((source, target))
    scores = reach.centralities(graph, sorted(edges), measure)
    found = []
    for passage, own_paths in enumerate(paths):
        ends = sorted({end for path in own_paths for end in (path.nodes[0], path.nodes[-1])})
        # GDS scales its scores over the whole projection, so each kind is scaled again within the passage.
        kinds = zip(*(scores[numbers[passage, end]] for end in ends), strict=True)
        totals = [sum(values) for values in zip(*map(_scaled, kinds), strict=True)]
        found.append(dict(zip(ends, _scaled(totals), strict=True)))
    return found


def _scaled(values: Sequence[float]) -> list[float]:
    best = max(values, default=0.0) or 1.0
    return [round(value / best, 6) for value in values]


def _directed_edges(path: Path) -> Iterator[tuple[int, int]]:
    top = len(path.nodes) - 1 if path.through is None else path.nodes.index(path.through)
    yield from pairwise(path.nodes[: top + 1])
    yield from pairwise(reversed(path.nodes[top:]))


def relevance(similarity: float, centrality: float, alpha: float) -> float:
    """Formula 2."""
    return similarity * (1 + centrality) + alpha


def _rank(groups: Sequence[MentionGroup], candidates: Candidates, centrality: Mapping[int, float]) -> None:
    usual = fmean([c.parts["similarity"] for group in groups for c in candidates[group]] or [0.0]) or 1.0
    for group in groups:
        relevances = {}
        for candidate in candidates[group]:
            similarity, central = candidate.parts["similarity"], centrality.get(candidate.entity.node, 0.0)
            is_near = candidate.form.route in NEAR_ROUTES
            if is_near and similarity < SIMILARITY_THRESHOLD * usual and central < CENTRALITY_THRESHOLD:
                continue
            is_obvious = not is_near and candidate.naming == Naming.LABEL
            alpha = ALPHA * usual if is_obvious else 0.0
            candidate.parts.update(centrality=central, alpha=alpha)
            relevances[candidate] = relevance(similarity, central, alpha)
        total = sum(relevances.values())
        for candidate, value in relevances.items():
            candidate.score = value / total if total else 1 / len(relevances)
        candidates[group] = list(relevances)


def _give_reasons(groups: Sequence[MentionGroup], candidates: Candidates, paths: Iterable[Path]) -> None:
    chosen = [max(candidates[group], key=lambda c: c.score).entity for group in groups if candidates[group]]
    entities = {entity.node: entity for entity in chosen}
    best: dict[int, dict[int, Connection]] = defaultdict(dict)
    for path in sorted(paths, key=lambda path: path.categories + path.length):
        for own, other in ((path.nodes[0], path.nodes[-1]), (path.nodes[-1], path.nodes[0])):
            if other in entities and other not in best[own] and len(best[own]) < REASONS:
                best[own][other] = Connection(entities[other], path.through, 1 / (path.categories + path.length))
    for group in groups:
        for candidate in candidates[group]:
            candidate.reasons = list(best[candidate.entity.node].values())
