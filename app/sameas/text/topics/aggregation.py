"""The neighbourhood method's own topics: a text's entities and their parents, cut off at the knee (algorithm 4)."""

import warnings
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean

from sameas.graph import Row
from sameas.language.words import singular
from sameas.names.normalise import fold
from sameas.text.results import Mention, Topic

BETA = 0.3
PARENT_WEIGHT = 0.5
"""For each step up."""
FEWEST_FOR_A_KNEE = 4


def topics_of(mentions: Iterable[Mention], ancestors: Mapping[str, Sequence[Row]]) -> list[Topic]:
    evidence: dict[tuple[str, str], list[tuple[str, float]]] = defaultdict(list)
    for mention in mentions:
        if mention.entity is not None:
            lemma = " ".join(map(singular, fold(mention.text).split()))
            evidence[mention.entity, mention.name or mention.entity].append((lemma, mention.score))
            for parent in ancestors.get(mention.entity, ()):
                evidence[parent["iri"], parent["name"]].append(
                    (lemma, PARENT_WEIGHT ** parent["steps"] * mention.score)
                )
    ranked = sorted(((aggregate(found), key) for key, found in evidence.items()), key=lambda item: (-item[0], item[1]))
    kept = ranked[: knee([value for value, _ in ranked])]
    return [
        Topic(entity=iri, name=name, score=round(value / (kept[0][0] or 1), 4), mentions=len(evidence[iri, name]))
        for value, (iri, name) in kept
    ]


def aggregate(evidence: Sequence[tuple[str, float]]) -> float:
    """Line 12: distinct lemmas, times mentions ** beta, times the mean score."""
    lemmas = {lemma for lemma, _ in evidence}
    return float(len(lemmas) * len(evidence) ** BETA * fmean(score for _, score in evidence))


def knee(scores: Sequence[float]) -> int:
    """How many of these falling scores stand out. All, if there are few or they have no knee. Ties stay together."""
    if len(scores) < FEWEST_FOR_A_KNEE or scores[0] - scores[-1] < 1e-9:
        return len(scores)
    from kneed import KneeLocator

    with warnings.catch_warnings(action="ignore"):
        found = KneeLocator(range(len(scores)), scores, curve="convex", direction="decreasing").knee
    if not found:
        return len(scores)
    return sum(score >= scores[int(found) - 1] - 1e-9 for score in scores)
