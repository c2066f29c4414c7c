"""Scoring a few pairs of a stored collection, among enough of their neighbours to give them their context."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from sameas.profiles.incremental.neighbourhood import Neighbourhood
from sameas.profiles.matching.arrays import Flags, Ints
from sameas.profiles.matching.blocking import NEIGHBOURS, blocking_keys
from sameas.profiles.matching.comparing.comparison import Comparisons, compare
from sameas.profiles.matching.comparing.descriptions import Description, Descriptions
from sameas.profiles.matching.comparing.placeholders import without_placeholders
from sameas.profiles.matching.comparing.standardise import standardise
from sameas.profiles.matching.general.context import Context, Pairs
from sameas.profiles.matching.general.features import views
from sameas.profiles.matching.general.model import score_alone
from sameas.profiles.matching.model import Model, Scores
from sameas.profiles.matching.one_to_one import UNKNOWN_AMBIGUITY
from sameas.profiles.relations import source_numbers
from sameas.profiles.store import reading

# In a whole run a profile also meets those that have it among their nearest.
CANDIDATES = 2 * NEIGHBOURS
# So many of the nearest are also compared with each other, which shows their rivals and their matches in common.
CIRCLE = 12

RefPair = tuple[str, str]
"""The lower ref comes first."""


@dataclass(frozen=True)
class Scored:
    pairs: Sequence[RefPair]
    descriptions: Mapping[str, Description]
    comparisons: Comparisons
    scores: Scores
    vetoes: Flags
    """For each field and pair."""


def ordered(one: str, other: str) -> RefPair:
    return (one, other) if one < other else (other, one)


def numbered(pairs: Sequence[RefPair], others: Iterable[str] = ()) -> tuple[list[str], Ints, Ints]:
    refs = sorted(set(others).union(*pairs))
    places = {ref: place for place, ref in enumerate(refs)}
    left, right = np.array([(places[one], places[other]) for one, other in pairs], np.int64).reshape(-1, 2).T
    return refs, left, right


def described(near: Neighbourhood, model: Model, refs: Iterable[str]) -> Descriptions:
    profiles = [near.profiles[ref] for ref in refs]
    descriptions = standardise(profiles, near.collection.columns, near.shared_summaries(profiles))
    return without_placeholders(descriptions, model.placeholders)


def keys_of(near: Neighbourhood, model: Model, refs: Sequence[str]) -> dict[str, list[str]]:
    return dict(zip(refs, blocking_keys(described(near, model, refs), model.fields), strict=True))


def nearest(near: Neighbourhood, model: Model, keys: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    """The stored profiles that share most with each of these, the nearest first."""
    found = reading.sharing_keys(near.graph, near.collection, list(keys.values()), CANDIDATES)
    found = [[stored for stored in own if model.covers(stored.profile.source)] for own in found]
    return {ref: [other for other in near.add(own) if other != ref] for ref, own in zip(keys, found, strict=True)}


def surroundings(neighbours: Mapping[str, Sequence[str]]) -> set[RefPair]:
    pairs = {ordered(ref, other) for ref, own in neighbours.items() for other in own}
    return pairs.union(*(combinations(sorted(own[:CIRCLE]), 2) for own in neighbours.values()))


def score_pairs(near: Neighbourhood, model: Model, wanted: Iterable[RefPair], around: Iterable[RefPair]) -> Scored:
    """The `wanted` pairs and, where the model looks at the context, the pairs `around` them."""
    unique = near.collection.settings.unique

    def may_match(one: str, other: str) -> bool:
        return near.profiles[one].source != near.profiles[other].source or near.profiles[one].source not in unique

    listed = {*wanted, *(pair for pair in around if model.statistics and may_match(*pair))}
    pairs = sorted(pair for pair in listed if pair[0] != pair[1] and all(ref in near.profiles for ref in pair))
    refs, left, right = numbered(pairs)
    descriptions = described(near, model, refs)
    comparisons = compare(descriptions, left, right, model.fields, model.frequencies)
    evidence, vetoes = None, np.zeros(comparisons.levels.shape, bool)
    if pairs and (known := model.statistics):
        profiles = [near.profiles[ref] for ref in refs]
        texts, _ = views(descriptions, model.fields, known.counts)
        alone = score_alone(texts, left, right, comparisons, model.fields, known.profiles)
        sources = sorted({*known.ambiguity, *(profile.system for profile in profiles)})
        ambiguity = np.array([known.ambiguity.get(source, UNKNOWN_AMBIGUITY) for source in sources])
        exclusive = source_numbers(profiles, unique + model.unique)
        context = Context(
            Pairs(left, right, alone.bits, alone.cosines), source_numbers(profiles, sources), exclusive, ambiguity
        )
        evidence, vetoes = model.evidence(alone, context, comparisons)
    by_ref = dict(zip(refs, descriptions, strict=True))
    return Scored(pairs, by_ref, comparisons, model.score(comparisons, evidence), vetoes)
