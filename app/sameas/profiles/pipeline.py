"""Resolving a whole collection: infer the columns, block, compare, score, decide and cluster."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

import numpy as np

from sameas.parallel import SERIAL, Pool
from sameas.profiles.columns.column import Column, Kind
from sameas.profiles.columns.inference import infer_columns
from sameas.profiles.matching.arrays import Flags, Floats, Ints, packed_each, sorted_pairs
from sameas.profiles.matching.blocking import candidate_pairs, chance_pairs, possible_pairs
from sameas.profiles.matching.comparing.comparison import Comparisons, compare
from sameas.profiles.matching.comparing.fields import Field, fields_of
from sameas.profiles.matching.comparing.frequencies import Frequencies, count_frequencies
from sameas.profiles.matching.comparing.placeholders import drop_placeholders, find_placeholders
from sameas.profiles.matching.comparing.standardise import Description, standardise
from sameas.profiles.matching.em import estimate
from sameas.profiles.matching.general.context import Context
from sameas.profiles.matching.general.features import name_numbers, views
from sameas.profiles.matching.general.model import Statistics, score_alone
from sameas.profiles.matching.model import Model, Scores
from sameas.profiles.matching.one_to_one import MAX_AMBIGUITY, ambiguity
from sameas.profiles.matching.rules import mine_rules, refit
from sameas.profiles.matching.verdicts import Constraints, Pair, Verdicts, judge, places_of
from sameas.profiles.relations import others_named, source_numbers, summary
from sameas.profiles.settings import Settings
from sameas.util.progress import progress
from sameas_loaders.profiles import Profile

PAIRS_IN_A_BATCH = 200_000
CHANCE_PAIRS = 5_000
# One match among this many pairs is assumed beside those that are seen.
ASSUMED_PAIRS = 400

_Batch = tuple[list[Description], Ints, Ints]
Decided = Mapping[tuple[str, str], bool]
"""For two refs, whether a person found them the same."""
MorePairs = Callable[[Sequence[Description], Sequence[Field], Ints], Iterable[Ints]]
"""Packed pairs to compare beside those that blocking finds. It is also given `Constraints.exclusive`."""


@dataclass(frozen=True)
class Resolved:
    profiles: Sequence[Profile]
    columns: Sequence[Column]
    model: Model
    descriptions: Sequence[Description]
    verdicts: Verdicts
    settled: bool
    """Whether the estimation of the weights did."""
    constraints: Constraints


@dataclass(frozen=True)
class Compared:
    model: Model
    """With nothing estimated yet."""
    descriptions: Sequence[Description]
    left: Ints
    right: Ints
    comparisons: Comparisons
    by_chance: Ints
    """The levels of pairs that were drawn at random."""


@dataclass(frozen=True)
class Weighed:
    """The candidate pairs, scored by the profiles' own values."""

    profiles: Sequence[Profile]
    columns: Sequence[Column]
    model: Model
    descriptions: Sequence[Description]
    left: Ints
    right: Ints
    scores: Scores
    vetoed: Flags
    constraints: Constraints
    settled: bool
    lesson: "tuple[Compared, Floats | None] | None"
    """What learning from decisions needs: the comparisons and the general model's evidence."""


def resolve_profiles(
    profiles: Sequence[Profile], settings: Settings, decided: Decided, pool: Pool = SERIAL
) -> Resolved:
    """Profiles of one sort of thing, by their own values."""
    profiles = sorted(profiles, key=lambda profile: profile.ref)  # The order of rows and files must not matter.
    return decide(weigh(profiles, infer_columns(profiles, settings.configured), settings, decided, pool))


def weigh(
    profiles: Sequence[Profile],
    columns: Sequence[Column],
    settings: Settings,
    decided: Decided,
    pool: Pool = SERIAL,
    more_pairs: MorePairs | None = None,
) -> Weighed:
    """The profiles must be sorted by their refs."""
    constraints = constraints_on(profiles, settings, decided)
    related = any(column.kind == Kind.RELATION for column in columns)
    summaries = {profile.ref: summary(profile) for profile in profiles} if related else {}
    weighed = _weigh_once(profiles, columns, summaries, settings, constraints, pool, more_pairs)
    if related:
        # Targets that turned out to be one thing now get one summary, and so count as the same.
        shared: dict[int, str] = {}
        for profile, cluster in zip(profiles, decide(weighed).verdicts.clusters.tolist(), strict=True):
            summaries[profile.ref] = shared.setdefault(cluster, summaries[profile.ref])
        del weighed  # Or both rounds would be in memory at once.
        weighed = _weigh_once(profiles, columns, summaries, settings, constraints, pool, more_pairs)
    return weighed


def decide(weighed: Weighed, more_bits: Floats | None = None) -> Resolved:
    """Matches and clusters. `more_bits` is what else is known of each pair."""
    model, scores = weighed.model, weighed.scores
    more = np.zeros(len(weighed.left), np.float32) if more_bits is None else more_bits / model.bits_per_point
    with progress("Clustering"):
        if weighed.lesson:
            compared, evidence = weighed.lesson
            evidence = more if evidence is None else evidence + more
            model = _taught(model, compared, evidence, weighed.constraints)
            scores = model.score(compared.comparisons, evidence)
        elif more_bits is not None:
            scores = replace(scores, simsc=(scores.simsc + more).round(3))
        verdicts = judge(model, weighed.left, weighed.right, scores, weighed.constraints)
    return Resolved(
        weighed.profiles, weighed.columns, model, weighed.descriptions, verdicts, weighed.settled, weighed.constraints
    )


def constraints_on(profiles: Sequence[Profile], settings: Settings, decided: Decided) -> Constraints:
    places = {profile.ref: place for place, profile in enumerate(profiles)}
    answers = {(places[a], places[b]): same for (a, b), same in decided.items() if a in places and b in places}
    apart: list[Pair] = []
    linked: list[Pair] = []
    for place, profile in enumerate(profiles):
        own = linked if profile.source in settings.nodes else apart
        own += [(place, places[ref]) for ref in others_named(profile, places)]
    exclusive = source_numbers(profiles, settings.unique)
    return Constraints(exclusive, answers, apart, settings.require_confirmation, linked, settings.min_score)


def _weigh_once(
    profiles: Sequence[Profile],
    columns: Sequence[Column],
    summaries: Mapping[str, str],
    settings: Settings,
    constraints: Constraints,
    pool: Pool,
    more_pairs: MorePairs | None,
) -> Weighed:
    compared = compare_candidates(profiles, columns, summaries, constraints, pool, more_pairs)
    descriptions, left, right, comparisons = compared.descriptions, compared.left, compared.right, compared.comparisons
    with progress("Weighing the evidence"):
        evidence: Floats | None
        model, evidence, vetoed, settled = _fitted(compared, profiles, settings)
        constraints = with_inferred(constraints, profiles, descriptions, model)
        if settings.information == "sigmoid":
            model, evidence = _with_sigmoid(model, comparisons, evidence), None
        scores = model.score(comparisons, evidence)
    lesson = (compared, evidence) if settings.learn else None  # The comparisons are the largest of all that is held.
    return Weighed(profiles, columns, model, descriptions, left, right, scores, vetoed, constraints, settled, lesson)


def with_inferred(
    constraints: Constraints, profiles: Sequence[Profile], descriptions: Sequence[Description], model: Model
) -> Constraints:
    seemingly = source_numbers(profiles, model.unique) if model.unique else None
    return replace(constraints, seemingly_exclusive=seemingly, names=name_numbers(descriptions, model.fields))


def compare_candidates(
    profiles: Sequence[Profile],
    columns: Sequence[Column],
    summaries: Mapping[str, str],
    constraints: Constraints,
    pool: Pool = SERIAL,
    more_pairs: MorePairs | None = None,
) -> Compared:
    fields = fields_of(columns)
    with progress("Finding candidate pairs"):
        descriptions = standardise(profiles, columns, summaries)
        placeholders = find_placeholders(descriptions, fields)
        drop_placeholders(descriptions, placeholders)
        candidates = candidate_pairs(descriptions, fields, constraints.exclusive, source_numbers(profiles))
        more = more_pairs(descriptions, fields, constraints.exclusive) if more_pairs else ()
        left, right = sorted_pairs(chain(candidates, more, [_constrained_pairs(constraints)]))
    model = Model(fields, count_frequencies(descriptions, fields), (), 0, placeholders=placeholders)
    drawn = chance_pairs(len(profiles), constraints.exclusive, CHANCE_PAIRS)
    both = compare_all(descriptions, np.append(left, drawn[0]), np.append(right, drawn[1]), model, pool)
    return Compared(model, descriptions, left, right, both.select(slice(len(left))), both.levels[:, len(left) :])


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


def _fitted(compared: Compared, profiles: Sequence[Profile], settings: Settings) -> tuple[Model, Floats, Flags, bool]:
    """The model, its evidence for each pair, which pairs are vetoed, and whether the estimation settled."""
    model, comparisons = compared.model, compared.comparisons
    texts = views(compared.descriptions, model.fields, {})
    counts = {view: own.counts for view, own in texts.items()}
    alone = score_alone(texts, compared.left, compared.right, comparisons, model.fields, len(profiles))
    del texts

    names, sources = sorted({profile.system for profile in profiles}), source_numbers(profiles)
    ambiguous = ambiguity(alone.pairs.bits, compared.left, compared.right, sources).round(4)
    by_source = dict(zip(names, ambiguous.tolist(), strict=False))
    inferred = tuple(name for name in names if settings.infers_unique and by_source[name] < MAX_AMBIGUITY)
    exclusive = source_numbers(profiles, settings.unique + inferred)
    context = Context(alone.pairs, sources, exclusive, ambiguous)
    weights, settled = estimate(comparisons, compared.by_chance, model.fields, context.contested)

    matches = float(context.mass.sum()) / 2
    prior = round(float(np.log2((possible_pairs(exclusive) + ASSUMED_PAIRS) / (matches + 1))), 3)
    statistics = Statistics(len(profiles), counts, context.of_collection(), by_source, prior)
    model = replace(model, weights=weights, threshold=prior, statistics=statistics, unique=inferred)
    vetoed = np.asarray(model.vetoes(alone, context, comparisons).any(axis=0))
    return model, model.evidence(alone, context, comparisons), vetoed, settled


def _with_sigmoid(model: Model, comparisons: Comparisons, evidence: Floats | None) -> Model:
    """Certus's scores are no probabilities, so their threshold is set to let as many pairs pass as ours do."""
    passing = int((model.log_odds(model.score(comparisons, evidence)) > 0).sum())
    model = replace(model, sigmoid=True, statistics=None)
    scores = np.append(np.sort(model.score(comparisons).simsc)[::-1], 0)
    threshold = scores[passing - 1] - 0.01 if passing else scores[0] + 0.5
    return replace(model, threshold=round(max(float(threshold), 0.01), 3))


def _taught(model: Model, compared: Compared, evidence: Floats | None, constraints: Constraints) -> Model:
    left, right, levels = compared.left, compared.right, compared.comparisons.levels
    confirmed = places_of((pair for pair, same in constraints.decided.items() if same), left, right)
    rejected = places_of((pair for pair, same in constraints.decided.items() if not same), left, right)
    undecided = replace(constraints, decided={}, require_confirmation=False)
    believed = judge(model, left, right, model.score(compared.comparisons, evidence), undecided).cluster_bits()
    shift, corrections = refit(model.fields, levels, believed, confirmed, rejected)
    model = replace(model, threshold=round(model.threshold + shift / model.bits_per_point, 3), corrections=corrections)
    bits = judge(model, left, right, model.score(compared.comparisons, evidence), undecided).bits
    worth = np.array([max(own.bits) for own in model.weights])
    return replace(model, rules=tuple(mine_rules(model.fields, levels, bits, worth, confirmed, rejected)))
