"""A candidate's chance, and whether the best one may be accepted without a person's look."""

from collections.abc import Sequence

from sameas.reconciliation.model import Fit
from sameas.scoring import AGAINST, FOR, Feature, Model, Values, chances
from sameas.tables.cea.name_features import NAME_FEATURES

RECONCILIATION = Model(
    "reconciliation",
    (
        *NAME_FEATURES,
        Feature("identifier", "name", "the query is its IRI", held=True),
        Feature("type", "type", "it has the type", FOR),
        Feature("other type", "type", "it lacks the type", held=True),
        Feature("agrees", "properties", "a property agrees", FOR),
        Feature("all agree", "properties", "most of the properties agree", FOR),
        Feature("differs", "properties", "a property differs", AGAINST),
        Feature("found by properties", "properties", "the query has no name, and it has such a value", held=True),
    ),
)
SURE = 0.9
AGREES = 0.7


def features(fit: Fit) -> Values:
    """Those of the type and the properties."""
    stated = [agreement for agreement in fit.agreements.values() if agreement is not None]
    return {
        "type": fit.has_type is True,
        "other type": fit.has_type is False,
        "agrees": max(stated, default=0.0),
        "all agree": sum(stated) / len(fit.agreements) if stated else 0.0,
        "differs": stated.count(0) / len(fit.agreements) if stated else 0.0,
    }


def is_match(best: Fit, rivals: Sequence[Values]) -> bool:
    """Nothing contradicts the first of the rivals, its name is the same or a property supports it, and it is sure.

    Popularity has no part in this: it orders namesakes, but cannot tell which one a row means.
    """
    stated = [agreement for agreement in best.agreements.values() if agreement is not None]
    if best.has_type is False or 0 in stated:
        return False
    is_named = "same words" in rivals[0] or "identifier" in rivals[0]
    fame = RECONCILIATION.parts(rivals[0]).get("popularity", 0.0)
    odds = (RECONCILIATION.log_odds(own) - RECONCILIATION.parts(own).get("popularity", 0.0) + fame for own in rivals)
    return (is_named or max(stated, default=0.0) >= AGREES) and chances(odds)[0] >= SURE
