"""Pairs of profiles as cases for an LLM to review."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from sameas import reviewer
from sameas.profiles.matching.arrays import distinct_pairs
from sameas.profiles.matching.verdicts import Review, judge
from sameas.profiles.matching.weights import probabilities
from sameas.profiles.pipeline import Resolved
from sameas.reviewer.review import MOST_CASES
from sameas_loaders.profiles import Profile


def owner_of(collection: str) -> str:
    """The name under which an LLM's answers about a collection are cached."""
    return f"collection:{collection}"


def reviewed(sorts: Sequence[Resolved], collection: str) -> Sequence[Resolved]:
    """Clustered again with the verdicts of the run's reviewer, if it has one."""
    if (reviewing := reviewer.current()) is None:
        return sorts
    cases = (case for number, sort in enumerate(sorts) for case in _cases(sort, number))
    verdicts = reviewing.review(cases, owner_of(collection))
    reviews: dict[int, dict[int, Review]] = defaultdict(dict)
    for key, verdict in verdicts.items():
        assert isinstance(key, tuple)
        reviews[key[0]][key[1]] = Review(verdict.text, verdict.choice is not None)
    return [_with(sort, reviews[number]) if number in reviews else sort for number, sort in enumerate(sorts)]


def _with(sort: Resolved, reviews: dict[int, Review]) -> Resolved:
    old = sort.verdicts
    new = judge(sort.model, old.left, old.right, old.scores, sort.constraints, reviews)
    return replace(sort, verdicts=replace(new, stored=new.stored | old.stored, shared=old.shared))


def _cases(sort: Resolved, number: int) -> Iterator[reviewer.Case]:
    """Only where an answer can change the clusters: of two, their likeliest pair; within one, a member's best tie."""
    verdicts = sort.verdicts
    ends = verdicts.clusters[verdicts.left], verdicts.clusters[verdicts.right]
    by_strength = np.argsort(-verdicts.bits, kind="stable")
    across, within = (by_strength[(ends[0] == ends[1])[by_strength] == same] for same in (False, True))
    likeliest = across[np.unique(distinct_pairs(*ends)[2][across], return_index=True)[1]]
    members = np.column_stack([verdicts.left[within], verdicts.right[within]]).ravel()
    best_ties = np.unique(within[np.unique(members, return_index=True)[1] // 2])
    places = np.concatenate([likeliest, best_ties])
    places = places[np.isfinite(verdicts.bits[places])]  # The others a person has decided, or they cannot match.
    chances, joined = probabilities(verdicts.bits[places]), (ends[0] == ends[1])[places]
    # A likely pair that was kept apart has lost to a rival, which the model would not be shown.
    fair = joined | (chances <= 0.5) | sort.constraints.require_confirmation
    own = np.where(chances > 0.5, chances, 1 - chances)
    doubtful = np.flatnonzero(fair & (own < reviewer.DOUBTFUL))
    chosen = [doubtful[np.argsort(own[doubtful], kind="stable")][:MOST_CASES]]
    for same in (True, False):
        sure = np.flatnonzero(fair & (own >= reviewer.SURE) & ((chances > 0.5) == same))
        chosen.append(sure[:: len(sure) // MOST_CASES + 1])
    for row in np.concatenate(chosen).tolist():
        place, chance = int(places[row]), float(chances[row])
        one, other = sort.profiles[verdicts.left[place]], sort.profiles[verdicts.right[place]]
        option = reviewer.Option(other.ref, _shown(other), chance)
        yield reviewer.Case((number, place), _shown(one), [option], other.ref if chance > 0.5 else None)


def _shown(profile: Profile) -> dict[str, str]:
    values = defaultdict(list)
    for value in profile.attributes:
        values[value.attribute].append(value.text)
    return {attribute: "; ".join(texts) for attribute, texts in values.items()}
