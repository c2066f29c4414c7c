"""Resolving a whole collection: infer the columns, block, compare, score, decide and cluster."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from operator import attrgetter
from typing import Any

import numpy as np

from sameas.parallel import SERIAL, Pool
from sameas.parallel.shelf import Shelf, shelf
from sameas.profiles.columns.column import Column, Kind
from sameas.profiles.columns.inference import infer_columns
from sameas.profiles.matching.arrays import Flags, Floats, Ints, packed_each, renumbered, sorted_pairs
from sameas.profiles.matching.blocking import candidate_pairs, chance_pairs, possible_pairs
from sameas.profiles.matching.comparing.comparison import Comparisons, compare
from sameas.profiles.matching.comparing.descriptions import Descriptions
from sameas.profiles.matching.comparing.fields import Field, fields_of
from sameas.profiles.matching.comparing.frequencies import count_frequencies
from sameas.profiles.matching.comparing.placeholders import find_placeholders, without_placeholders
from sameas.profiles.matching.comparing.standardise import standardise
from sameas.profiles.matching.em import estimate, sampled
from sameas.profiles.matching.general.context import Context, Pairs
from sameas.profiles.matching.general.features import name_numbers, views
from sameas.profiles.matching.general.model import Statistics
from sameas.profiles.matching.general.overlap import WordCounts
from sameas.profiles.matching.model import Model, Scores
from sameas.profiles.matching.one_to_one import MAX_AMBIGUITY, ambiguity
from sameas.profiles.matching.partitions import Candidates, Compared, compare_partitions
from sameas.profiles.matching.rules import mine_rules, refit
from sameas.profiles.matching.verdicts import Constraints, Pair, Verdicts, judge, places_of
from sameas.profiles.relations import others_named, source_numbers, summary
from sameas.profiles.settings import Settings
from sameas.util.progress import progress
from sameas_loaders.profiles import Profile

CHANCE_PAIRS = 5_000
# One match among this many pairs is assumed beside those that are seen.
ASSUMED_PAIRS = 400

Decided = Mapping[tuple[str, str], bool]
"""For two refs, whether a person found them the same."""
MorePairs = Callable[[Descriptions, Sequence[Field], Ints], Iterable[Ints]]
"""Packed pairs to compare beside those that blocking finds. It is also given `Constraints.exclusive`."""
Described = Callable[[Sequence[Profile], Sequence[Column], Descriptions], None]
"""Is told as soon as the profiles' descriptions are final, which is all that storing them waits for."""


@dataclass(frozen=True)
class Resolved:
    profiles: Sequence[Profile]
    columns: Sequence[Column]
    model: Model
    verdicts: Verdicts
    settled: bool
    """Whether the estimation of the weights did."""
    constraints: Constraints


@dataclass(frozen=True)
class Weighed:
    """The candidate pairs, scored by the profiles' own values."""

    profiles: Sequence[Profile]
    columns: Sequence[Column]
    model: Model
    descriptions: Descriptions
    left: Ints
    right: Ints
    scores: Scores
    vetoed: Flags
    constraints: Constraints
    settled: bool
    lesson: "tuple[Comparisons, Floats | None] | None"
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
    described: Described | None = None,
) -> Weighed:
    """The profiles must be sorted by their refs."""
    constraints = constraints_on(profiles, settings, decided)

    def weighed(summaries: Mapping[str, str], described: Described | None) -> Weighed:
        candidates = find_candidates(profiles, columns, summaries, constraints, pool, more_pairs, described)
        return _weighed(candidates, profiles, columns, settings, constraints, pool)

    summaries = {}
    if any(column.kind == Kind.RELATION for column in columns):
        summaries = {profile.ref: summary(profile) for profile in profiles}
        # Targets that turn out to be one thing then get one summary, and so count as the same.
        shared: dict[int, str] = {}
        for profile, cluster in zip(profiles, decide(weighed(summaries, None)).verdicts.clusters.tolist(), strict=True):
            summaries[profile.ref] = shared.setdefault(cluster, summaries[profile.ref])
    return weighed(summaries, described)


def decide(weighed: Weighed, more_bits: Floats | None = None) -> Resolved:
    """Matches and clusters. `more_bits` is what else is known of each pair."""
    model, scores = weighed.model, weighed.scores
    more = np.zeros(len(weighed.left), np.float32) if more_bits is None else more_bits / model.bits_per_point
    with progress("Clustering"):
        if weighed.lesson:
            comparisons, evidence = weighed.lesson
            evidence = more if evidence is None else evidence + more
            model = _taught(weighed, comparisons, evidence)
            scores = model.score(comparisons, evidence)
        elif more_bits is not None:
            scores = replace(scores, simsc=(scores.simsc + more).round(3))
        verdicts = judge(model, weighed.left, weighed.right, scores, weighed.constraints)
    return Resolved(weighed.profiles, weighed.columns, model, verdicts, weighed.settled, weighed.constraints)


def constraints_on(profiles: Sequence[Profile], settings: Settings, decided: Decided) -> Constraints:
    related = [(place, profile) for place, profile in enumerate(profiles) if profile.relations]
    places = {profile.ref: place for place, profile in enumerate(profiles)} if decided or related else {}
    answers = {(places[a], places[b]): same for (a, b), same in decided.items() if a in places and b in places}
    apart: list[Pair] = []
    linked: list[Pair] = []
    for place, profile in related:
        own = linked if profile.source in settings.nodes else apart
        own += [(place, places[ref]) for ref in others_named(profile, places)]
    exclusive = source_numbers(profiles, settings.unique)
    return Constraints(exclusive, answers, apart, settings.require_confirmation, linked, settings.min_score)


def with_inferred(
    constraints: Constraints, profiles: Sequence[Profile], descriptions: Descriptions, model: Model
) -> Constraints:
    seemingly = source_numbers(profiles, model.unique) if model.unique else None
    return replace(constraints, seemingly_exclusive=seemingly, names=name_numbers(descriptions, model.fields))


def find_candidates(
    profiles: Sequence[Profile],
    columns: Sequence[Column],
    summaries: Mapping[str, str],
    constraints: Constraints,
    pool: Pool = SERIAL,
    more_pairs: MorePairs | None = None,
    described: Described | None = None,
) -> Candidates:
    fields = fields_of(columns)
    with progress("Finding candidate pairs"):
        descriptions = standardise(profiles, columns, summaries)
        placeholders = find_placeholders(descriptions, fields)
        descriptions = without_placeholders(descriptions, placeholders)
        if described:
            described(profiles, columns, descriptions)
        candidates = candidate_pairs(descriptions, fields, constraints.exclusive, source_numbers(profiles), pool)
        more = more_pairs(descriptions, fields, constraints.exclusive) if more_pairs else ()
        left, right = sorted_pairs(chain(candidates, more, [_constrained_pairs(constraints)]))
    model = Model(fields, count_frequencies(descriptions, fields), (), 0, placeholders=placeholders)
    return Candidates(model, descriptions, left, right)


def _constrained_pairs(constraints: Constraints) -> Ints:
    """A pair that must or must not match is compared whether or not blocking finds it."""
    return packed_each((one, other) for one, other in (*constraints.decided, *constraints.apart) if one != other)


def levels_by_chance(candidates: Candidates, exclusive: Ints) -> Ints:
    """Of pairs that are drawn at random."""
    model, drawn = candidates.model, np.stack(chance_pairs(len(exclusive), exclusive, CHANCE_PAIRS))
    needed, (left, right) = renumbered(drawn, len(exclusive))
    return compare(candidates.descriptions.take(needed), left, right, model.fields, model.frequencies).levels


def _weighed(
    candidates: Candidates,
    profiles: Sequence[Profile],
    columns: Sequence[Column],
    settings: Settings,
    constraints: Constraints,
    pool: Pool,
) -> Weighed:
    """Two passes over the partitions: each pair alone, and then among the others. Between them the model is fitted."""
    descriptions, left, right, lesson = candidates.descriptions, candidates.left, candidates.right, None
    with shelf(Compared) as parts:
        seen = _first_pass(candidates, constraints, parts, pool)
        with progress("Weighing the evidence"):
            model, context, settled = _fitted(candidates.model, seen, profiles, settings)
            evidence: Floats | None
            scores, evidence, vetoed = _second_pass(model, context, parts)
            del seen, context
            constraints = with_inferred(constraints, profiles, descriptions, model)
            if settings.learn or settings.information == "sigmoid":  # These need all comparisons in memory.
                comparisons = Comparisons.joined(len(model.fields), map(attrgetter("comparisons"), parts))
                if settings.information == "sigmoid":
                    model, evidence = _with_sigmoid(model, comparisons, evidence), None
                    scores = model.score(comparisons)
                lesson = (comparisons, evidence) if settings.learn else None
    return Weighed(profiles, columns, model, descriptions, left, right, scores, vetoed, constraints, settled, lesson)


@dataclass(frozen=True)
class _Seen:
    """The little that stays in memory of the first pass."""

    pairs: Pairs
    sample: Comparisons
    by_chance: Ints
    counts: Mapping[str, WordCounts]


def _first_pass(candidates: Candidates, constraints: Constraints, parts: Shelf[Compared], pool: Pool) -> _Seen:
    fields, size = candidates.model.fields, len(candidates.left)
    with progress("Counting words"):
        texts, counts = views(candidates.descriptions, fields, {})
    cosines = {view: np.zeros(size, np.float16) for view in texts}
    pairs, samples = Pairs(candidates.left, candidates.right, np.zeros(size, np.float32), cosines), []
    for part in compare_partitions(candidates, texts, pool):
        parts.add(part)
        pairs.bits[part.pairs] = part.alone.bits
        for view, values in cosines.items():
            values[part.pairs] = part.alone.cosines[view]
        taken = np.arange(len(part.alone.bits))[sampled(size, part.pairs.start)]
        samples.append(part.comparisons.select(taken))
    sample = Comparisons.joined(len(fields), samples)
    return _Seen(pairs, sample, levels_by_chance(candidates, constraints.exclusive), counts)


def _fitted(model: Model, seen: _Seen, profiles: Sequence[Profile], settings: Settings) -> tuple[Model, Context, bool]:
    """With whether the estimation settled."""
    names, sources, pairs = sorted({profile.system for profile in profiles}), source_numbers(profiles), seen.pairs
    ambiguous = ambiguity(pairs.bits, pairs.left, pairs.right, sources).round(4)
    by_source = dict(zip(names, ambiguous.tolist(), strict=False))
    inferred = tuple(name for name in names if settings.infers_unique and by_source[name] < MAX_AMBIGUITY)
    exclusive = source_numbers(profiles, settings.unique + inferred)
    context = Context(pairs, sources, exclusive, ambiguous)
    weights, settled = estimate(seen.sample, seen.by_chance, model.fields, context.contested[sampled(len(pairs.left))])

    matches = float(context.mass.sum()) / 2
    prior = round(float(np.log2((possible_pairs(exclusive) + ASSUMED_PAIRS) / (matches + 1))), 3)
    statistics = Statistics(len(profiles), seen.counts, context.of_collection(), by_source, prior)
    return replace(model, weights=weights, threshold=prior, statistics=statistics, unique=inferred), context, settled


def _second_pass(model: Model, context: Context, parts: Iterable[Compared]) -> tuple[Scores, Floats, Flags]:
    """The scores, the general model's part in them, and which pairs are vetoed."""

    def scored(part: Compared) -> tuple[slice, tuple[Any, ...]]:
        evidence, vetoes = model.evidence(part.alone, context, part.comparisons, part.pairs.start)
        return part.pairs, (*vars(model.score(part.comparisons, evidence)).values(), evidence, vetoes.any(axis=0))

    kinds = (np.float64, np.int16, np.int8, np.float32, bool)
    simsc, rejsc, rule, evidence, vetoed = wholes = [np.zeros(len(context.pairs.left), kind) for kind in kinds]
    for pairs, found in SERIAL.compute(scored, parts):  # The context is too large to send to workers.
        for whole, own in zip(wholes, found, strict=True):
            whole[pairs] = own
    return Scores(simsc, rejsc, rule), evidence, vetoed


def _with_sigmoid(model: Model, comparisons: Comparisons, evidence: Floats | None) -> Model:
    """Certus's scores are no probabilities, so their threshold is set to let as many pairs pass as ours do."""
    passing = int((model.log_odds(model.score(comparisons, evidence)) > 0).sum())
    model = replace(model, sigmoid=True, statistics=None)
    scores = np.append(np.sort(model.score(comparisons).simsc)[::-1], 0)
    threshold = scores[passing - 1] - 0.01 if passing else scores[0] + 0.5
    return replace(model, threshold=round(max(float(threshold), 0.01), 3))


def _taught(weighed: Weighed, comparisons: Comparisons, evidence: Floats | None) -> Model:
    model, constraints = weighed.model, weighed.constraints
    left, right, levels = weighed.left, weighed.right, comparisons.levels
    confirmed = places_of((pair for pair, same in constraints.decided.items() if same), left, right)
    rejected = places_of((pair for pair, same in constraints.decided.items() if not same), left, right)
    undecided = replace(constraints, decided={}, require_confirmation=False)
    believed = judge(model, left, right, model.score(comparisons, evidence), undecided).cluster_bits()
    shift, corrections = refit(model.fields, levels, believed, confirmed, rejected)
    model = replace(model, threshold=round(model.threshold + shift / model.bits_per_point, 3), corrections=corrections)
    bits = judge(model, left, right, model.score(comparisons, evidence), undecided).bits
    worth = np.array([max(own.bits) for own in model.weights])
    return replace(model, rules=tuple(mine_rules(model.fields, levels, bits, worth, confirmed, rejected)))
