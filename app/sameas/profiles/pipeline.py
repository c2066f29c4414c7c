"""Resolving a whole collection: infer the columns, block, compare, weigh, decide and cluster."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

import numpy as np

from sameas.parallel import SERIAL, Pool
from sameas.profiles.columns.column import Column
from sameas.profiles.columns.inference import infer_columns
from sameas.profiles.matching.arrays import Ints, among, packed, packed_each, sorted_pairs
from sameas.profiles.matching.blocking import candidate_pairs, chance_pairs, possible_pairs, wholly_alike
from sameas.profiles.matching.comparison import Comparisons, compare
from sameas.profiles.matching.em import Sample, estimate
from sameas.profiles.matching.fields import Field, fields_of
from sameas.profiles.matching.frequencies import Frequencies, count_frequencies
from sameas.profiles.matching.model import Model
from sameas.profiles.matching.rules import mine_rules, threshold_shift
from sameas.profiles.matching.standardise import Description, standardise
from sameas.profiles.matching.verdicts import Constraints, Verdicts, judge, places_of
from sameas.profiles.relations import others_named, summary
from sameas.profiles.settings import Settings
from sameas.util.progress import progress
from sameas_loaders.profiles import Profile

PAIRS_IN_A_BATCH = 200_000
SAMPLED_CANDIDATES, SAMPLED_OTHERS = 80_000, 120_000

_Batch = tuple[list[Description], Ints, Ints]
Decided = Mapping[tuple[str, str], bool]
"""For two refs, whether a person found them the same."""


@dataclass(frozen=True)
class Resolved:
    profiles: Sequence[Profile]
    columns: Sequence[Column]
    model: Model
    descriptions: Sequence[Description]
    verdicts: Verdicts


def resolve_profiles(
    profiles: Sequence[Profile], settings: Settings, decided: Decided, pool: Pool = SERIAL
) -> Resolved:
    profiles = sorted(profiles, key=lambda profile: profile.ref)  # The order of rows and files must not matter.
    columns = infer_columns(profiles, settings.configured)
    constraints = constraints_on(profiles, settings, decided)
    related = any(profile.relations for profile in profiles)
    summaries = {profile.ref: summary(profile) for profile in profiles} if related else {}
    resolved = _resolve_once(profiles, columns, summaries, settings, constraints, pool)
    if related:
        # Neighbours that turned out to be one thing now get one summary, and so count as the same.
        shared: dict[int, str] = {}
        for profile, cluster in zip(profiles, resolved.verdicts.clusters.tolist(), strict=True):
            summaries[profile.ref] = shared.setdefault(cluster, summaries[profile.ref])
        del resolved  # Or both rounds would be in memory at once.
        resolved = _resolve_once(profiles, columns, summaries, settings, constraints, pool)
    return resolved


def constraints_on(profiles: Sequence[Profile], settings: Settings, decided: Decided) -> Constraints:
    places = {profile.ref: place for place, profile in enumerate(profiles)}
    answers = {(places[a], places[b]): same for (a, b), same in decided.items() if a in places and b in places}
    apart = [(place, places[ref]) for place, profile in enumerate(profiles) for ref in others_named(profile, places)]
    return Constraints(settings.exclusive(profiles), answers, apart, settings.require_confirmation)


def _resolve_once(
    profiles: Sequence[Profile],
    columns: Sequence[Column],
    summaries: Mapping[str, str],
    settings: Settings,
    constraints: Constraints,
    pool: Pool,
) -> Resolved:
    fields = fields_of(columns)
    with progress("Finding candidate pairs"):
        descriptions = standardise(profiles, columns, summaries)
        candidates = candidate_pairs(descriptions, fields, constraints.exclusive)
        left, right = sorted_pairs(chain(candidates, [_constrained_pairs(constraints)]))
    model = Model(fields, count_frequencies(descriptions, fields), (), 0)
    comparisons = compare_all(descriptions, left, right, model, pool)
    with progress("Weighing the evidence"):
        model = _fitted(model, descriptions, (left, right, comparisons), constraints.exclusive, pool)
        if settings.information == "sigmoid":
            model = _with_sigmoid(model, comparisons)
        if settings.learn:
            model = _taught(model, left, right, comparisons, constraints)
        scores = model.score(comparisons)
        del comparisons  # The largest of all that is held.
        verdicts = judge(model, left, right, scores, constraints)
    return Resolved(profiles, columns, model, descriptions, verdicts)


def _constrained_pairs(constraints: Constraints) -> Ints:
    """A pair that must or must not match is compared whether or not blocking finds it."""
    return packed_each((one, other) for one, other in (*constraints.decided, *constraints.apart) if one != other)


def compare_all(
    descriptions: Sequence[Description], left: Ints, right: Ints, model: Model, pool: Pool = SERIAL
) -> Comparisons:
    comparisons, done = Comparisons.empty(len(model.fields), len(left)), 0
    with progress("Comparing pairs", len(left)) as advance:
        for part in pool.map(
            partial(_compare_batch, model.fields, model.frequencies), _batches(descriptions, left, right)
        ):
            comparisons.put(done, part)
            done += part.levels.shape[1]
            advance(part.levels.shape[1])
    return comparisons


def _compare_batch(fields: Sequence[Field], frequencies: Mapping[str, Frequencies], batch: _Batch) -> Comparisons:
    return compare(*batch, fields, frequencies)


def _batches(descriptions: Sequence[Description], left: Ints, right: Ints) -> Iterator[_Batch]:
    """Each batch carries only the descriptions that its pairs need."""
    for start in range(0, max(len(left), 1), PAIRS_IN_A_BATCH):
        ends = np.concatenate([left[start : start + PAIRS_IN_A_BATCH], right[start : start + PAIRS_IN_A_BATCH]])
        needed, places = np.unique(ends, return_inverse=True)
        yield [descriptions[place] for place in needed.tolist()], places[: len(ends) // 2], places[len(ends) // 2 :]


def _fitted(
    model: Model,
    descriptions: Sequence[Description],
    candidates: tuple[Ints, Ints, Comparisons],
    exclusive: Ints,
    pool: Pool,
) -> Model:
    left, right, comparisons = candidates
    if not descriptions:
        return model
    taken = _sampled_candidates(left, right, exclusive)
    other_left, other_right = chance_pairs(len(descriptions), exclusive, SAMPLED_OTHERS)
    unseen = ~among(packed(other_left, other_right), packed(left, right))
    other_left, other_right = other_left[unseen], other_right[unseen]
    others = compare_all(descriptions, other_left, other_right, model, pool)
    sizes, totals = [len(taken), len(other_left)], [len(left), max(possible_pairs(exclusive) - len(left), 0)]
    multiples = np.repeat(np.divide(totals, np.maximum(sizes, 1)), sizes)
    left, right = np.append(left[taken], other_left), np.append(right[taken], other_right)
    compared = Comparisons.joined([comparisons.select(taken), others])
    sample = Sample(left, right, compared, len(taken), multiples, wholly_alike(descriptions, model.fields, left, right))
    weights, threshold = estimate(sample, model.fields, exclusive)
    return replace(model, weights=tuple(weights), threshold=round(threshold, 3))


def _with_sigmoid(model: Model, comparisons: Comparisons) -> Model:
    """Certus's scores are no probabilities, so their threshold is set to let as many pairs pass as the weights do."""
    passing = int((model.log_odds(model.score(comparisons)) > 0).sum())
    model = replace(model, sigmoid=True)
    scores = np.append(np.sort(model.score(comparisons).simsc)[::-1], 0)
    threshold = scores[passing - 1] - 0.01 if passing else scores[0] + 0.5
    return replace(model, threshold=round(max(float(threshold), 0.01), 3))


def _sampled_candidates(left: Ints, right: Ints, exclusive: Ints) -> Ints:
    # Rivals must be seen together, so no pair is left out where a source is unique.
    if len(left) <= SAMPLED_CANDIDATES or exclusive.max() >= 0:
        return np.arange(len(left))
    return np.sort(np.random.default_rng(0).choice(len(left), SAMPLED_CANDIDATES, replace=False))


def _taught(model: Model, left: Ints, right: Ints, comparisons: Comparisons, constraints: Constraints) -> Model:
    confirmed = places_of((pair for pair, same in constraints.decided.items() if same), left, right)
    rejected = places_of((pair for pair, same in constraints.decided.items() if not same), left, right)
    unaided = judge(
        model, left, right, model.score(comparisons), Constraints(constraints.exclusive, {}, constraints.apart)
    )
    believed = unaided.cluster_bits()
    shift = threshold_shift(believed[confirmed], believed[rejected])
    worth = model.contributions(comparisons.select(confirmed)).max(axis=1, initial=0)
    rules = mine_rules(model.fields, comparisons.levels, unaided.bits - shift, worth, confirmed, rejected)
    return replace(model, threshold=round(model.threshold + shift / model.bits_per_point, 3), rules=tuple(rules))
