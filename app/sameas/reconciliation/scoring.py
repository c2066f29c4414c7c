"""A candidate's score, and whether the best one may be accepted without a person's look."""

from collections.abc import Sequence
from statistics import mean

from sameas.reconciliation.model import Features

WRONG_TYPE = 0.5
PROPERTY_SHARE = 0.5
UNSTATED = 0.4
"""A property that the knowledge base lacks is better than one that disagrees."""
POPULARITY_SHARE = 0.03
SAME_NAME, SAME_NAME_WITH_SUPPORT = 0.95, 0.8
AGREES = 0.7
CLEAR_LEAD = 0.1
LEAST_CREDENCE = 0.2
BY_CHANCE, RESPELT = 0.7, 0.9
"""Some name of a large list is this like any word; and a name that is this alike is most often a respelling."""


def evidence(features: Features) -> float:
    """From 0 to 1. Popularity is no part of it: it orders namesakes, but cannot tell which one a row means."""
    weight = 1.0 if features.name is None else features.name
    if features.agreements:
        fit = mean(UNSTATED if agreement is None else agreement for agreement in features.agreements.values())
        weight *= 1 - PROPERTY_SHARE + PROPERTY_SHARE * fit
    return weight * WRONG_TYPE if features.has_type is False else weight


def score(features: Features) -> float:
    return round(100 * evidence(features) * (1 - POPULARITY_SHARE + POPULARITY_SHARE * features.popularity), 2)


def credence(best: Features) -> float:
    """What all of a query's scores are multiplied by, so that junk's nearest names score low, in the same order."""
    if best.name is None or _is_supported(best):
        return 1.0
    return min(1.0, max(LEAST_CREDENCE, (best.name - BY_CHANCE) / (RESPELT - BY_CHANCE)))


def _is_supported(features: Features) -> bool:
    return any(agreement is not None and agreement >= AGREES for agreement in features.agreements.values())


def is_match(best: Features, others: Sequence[Features]) -> bool:
    """The name fits, nothing contradicts, and no other candidate has nearly as much evidence."""
    stated = [agreement for agreement in best.agreements.values() if agreement is not None]
    if best.has_type is False or 0 in stated:
        return False
    supported = _is_supported(best)
    named = supported if best.name is None else best.name >= (SAME_NAME_WITH_SUPPORT if supported else SAME_NAME)
    return named and all(evidence(other) <= (1 - CLEAR_LEAD) * evidence(best) for other in others)
