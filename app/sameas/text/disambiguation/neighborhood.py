"""Coherence by weighted neighbourhoods: candidates near the same entities boost each other (algorithm 3)."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sameas.text.context import Context
from sameas.text.disambiguation import features, model
from sameas.text.mentions.passages import Passage
from sameas.text.model import Candidate, Candidates, Connection, Neighbourhood
from sameas.text.store import near

DEPTH = 2
DISTANCE = 3.0
ELIMINATED_SHARE = 0.8
BOOST = 4.0
KEPT = 10
NEGLIGIBLE = 0.01
"""Of a mention's best score. Paris, Texas is no rival of Texas just because its name holds the word."""
REASONS = 3


@dataclass(frozen=True)
class Contender:
    node: int
    mentions: frozenset[int]
    """The groups that it is a candidate of."""
    score: float


def score(context: Context, passages: Sequence[Passage], candidates: Candidates) -> None:
    graph, kb = context.graph, context.kb
    near.ensure_near_edges(graph, kb)
    features.weigh_locally(context, passages, candidates, KEPT)
    model.conclude(context, candidates)
    fields = [strongest(_contenders(passage, candidates), len(passage.groups)) for passage in passages]
    nodes = {contender.node for field in fields for contender in field}
    around = {node: {**found, node: 0.0} for node, found in near.neighbourhoods(graph, nodes, DEPTH, DISTANCE).items()}
    for passage, field in zip(passages, fields, strict=True):
        boosts = coherence(field, around, ELIMINATED_SHARE)
        listed = [candidate for group in passage.groups for candidate in candidates[group]]
        for candidate in listed:
            candidate.features["neighbourhood"] = math.log1p(BOOST * boosts.get(candidate.entity.node, 0.0))
        _give_reasons([candidate for candidate in listed if candidate.entity.node in boosts], field, around)
    model.conclude(context, candidates)


def _contenders(passage: Passage, candidates: Candidates) -> list[Contender]:
    mentions: dict[int, set[int]] = defaultdict(set)
    best: dict[int, float] = defaultdict(float)
    for index, group in enumerate(passage.groups):
        likeliest = max((candidate.score for candidate in candidates[group]), default=0.0)
        for candidate in (c for c in candidates[group] if c.score >= NEGLIGIBLE * likeliest):
            mentions[candidate.entity.node].add(index)
            best[candidate.entity.node] = max(best[candidate.entity.node], candidate.score)
    return [Contender(node, frozenset(mentions[node]), best[node]) for node in mentions]


def strongest(contenders: Sequence[Contender], mentions: int) -> list[Contender]:
    """Lines 2 and 3: three quarters of the candidates, and five for each mention at most."""
    # Never fewer than two for each, or in a short text a mention would lose its only rival before the graph is asked.
    limit = max(2 * mentions, min(math.ceil(0.75 * len(contenders)), 5 * mentions))
    return sorted(contenders, key=lambda contender: -contender.score)[:limit]


def similarities(contenders: Sequence[Contender], around: Mapping[int, Neighbourhood]) -> NDArray[np.float64]:
    """Lines 4 to 14: 1 / (1 + both distances) to the nearest neighbour that two candidates share."""
    visitors: dict[int, list[tuple[int, float]]] = defaultdict(list)
    for index, contender in enumerate(contenders):
        for neighbour, distance in around[contender.node].items():
            visitors[neighbour].append((index, distance))
    matrix = np.zeros((len(contenders), len(contenders)))
    for sharing in visitors.values():
        if len(sharing) > 1:
            indexes, distances = map(np.array, zip(*sharing, strict=True))
            block = np.ix_(indexes, indexes)
            matrix[block] = np.maximum(matrix[block], 1 / (1 + distances[:, None] + distances))
    for mention in {mention for contender in contenders for mention in contender.mentions}:
        rivals = [index for index, contender in enumerate(contenders) if mention in contender.mentions]
        matrix[np.ix_(rivals, rivals)] = 0
    return matrix


def coherence(contenders: Sequence[Contender], around: Mapping[int, Neighbourhood], share: float) -> dict[int, float]:
    """Lines 15 to 27: drop the least coherent candidates, but no mention's last. Gives the others' boosts by node."""
    matrix = similarities(contenders, around)
    left: dict[int, int] = defaultdict(int)
    for contender in contenders:
        for mention in contender.mentions:
            left[mention] += 1
    open_rows = list(range(len(contenders)))
    boosts = {}
    for _ in range(int(share * len(contenders))):
        sums = matrix.sum(axis=1).round(9)
        row = min(reversed(open_rows), key=lambda index: sums[index])  # Of equals, the one with the lower score goes.
        open_rows.remove(row)
        if any(left[mention] == 1 for mention in contenders[row].mentions):
            boosts[contenders[row].node] = float(sums[row])
        else:
            matrix[:, row] = 0
            for mention in contenders[row].mentions:
                left[mention] -= 1
    return boosts | {contenders[row].node: float(matrix[row].sum()) for row in open_rows}


def _give_reasons(survivors: list[Candidate], field: Sequence[Contender], around: Mapping[int, Neighbourhood]) -> None:
    mentions = {contender.node: contender.mentions for contender in field}
    likely = {candidate.entity for candidate in survivors if candidate.score > 1 / KEPT}
    for candidate in survivors:
        node, found = candidate.entity.node, []
        for other in likely:
            if mentions[node].isdisjoint(mentions[other.node]) and (shared := around[node].keys() & around[other.node]):
                distance, through = min((around[node][n] + around[other.node][n], n) for n in shared)
                found.append(Connection(other, None if through in (node, other.node) else through, 1 / (1 + distance)))
        candidate.reasons = sorted(found, key=lambda reason: (-reason.strength, reason.other.iri))[:REASONS]
