"""Why two profiles are, or are not, the same thing."""

from collections.abc import Mapping, Sequence

import numpy as np

from sameas.graph import Graph
from sameas.profiles.columns.column import NAME_KINDS, Kind
from sameas.profiles.incremental.neighbourhood import Neighbourhood
from sameas.profiles.incremental.rescoring import ordered
from sameas.profiles.matching.comparison import MISSING
from sameas.profiles.matching.fields import Field
from sameas.profiles.matching.model import NO_RULE, Model
from sameas.profiles.matching.standardise import Description, standardise
from sameas.profiles.matching.verdicts import DIFFERENT, PROPOSED, SAME, Edge
from sameas.profiles.matching.weights import probabilities
from sameas.profiles.pipeline import compare_all
from sameas.profiles.relations import others_named, target_ref
from sameas.profiles.results import Contribution, PairExplanation, StoredProfile
from sameas.profiles.store import catalog, reading
from sameas.profiles.store.catalog import Collection
from sameas.profiles.values.periods import with_period
from sameas_loaders.profiles import Profile


def explain_pairs(
    graph: Graph, collection: Collection, pairs: Sequence[tuple[StoredProfile, StoredProfile]]
) -> list[PairExplanation]:
    model = catalog.model_of(graph, collection)
    near = Neighbourhood(graph, collection)
    profiles = [stored.profile for pair in pairs for stored in pair]
    descriptions = standardise(profiles, collection.columns, near.shared_summaries(profiles))
    summaries = near.summaries(profiles)
    firsts = np.arange(0, len(profiles), 2)
    comparisons = compare_all(descriptions, firsts, firsts + 1, model)
    bits, scores = model.contributions(comparisons), model.score(comparisons)
    chances = probabilities(model.log_odds(scores))
    edges = {edge[:2]: edge for edge in reading.edges(graph, collection, (left.ref for left, _ in pairs))}

    explanations = []
    for place, (left, right) in enumerate(pairs):
        contributions = []
        for row, field in enumerate(model.fields):
            shown = [
                _shown_values(profiles[side], descriptions[side], field, collection, summaries)
                for side in (2 * place, 2 * place + 1)
            ]
            level = comparisons.levels[row, place]
            agreement = "missing" if level == MISSING else field.levels[level].label
            if any(shown):
                score = round(float(bits[row, place]), 3) + 0.0  # Not -0.0.
                contributions.append(Contribution(field.name, shown[0], shown[1], agreement, score, field.key))
        contributions.sort(key=lambda each: (each.agreement == "missing", -each.score))
        edge = edges.get(ordered(left.ref, right.ref))
        simsc, rejsc, rule = float(scores.simsc[place]), int(scores.rejsc[place]), int(scores.rule[place])
        explanations.append(
            PairExplanation(
                left,
                right,
                tuple(contributions),
                simsc,
                rejsc,
                model.threshold,
                edge.probability if edge else round(float(chances[place]), 4),
                same=left.cluster == right.cluster,
                cfm=bool(edge and edge.cfm),
                reason=_reason(left, right, edge, (simsc, rejsc, rule), model, collection),
            )
        )
    return explanations


def _shown_values(
    profile: Profile, description: Description, field: Field, collection: Collection, summaries: Mapping[str, str]
) -> tuple[str, ...]:
    """The values as the user wrote them; for the parts of a name, as they were taken apart."""
    shown = []
    for value in profile.attributes + profile.relations:
        column = collection.column(profile.source, value.attribute)
        if column and column.field == field.name and column.kind not in (*NAME_KINDS, Kind.IGNORE):
            target = target_ref(profile.source, value.text, summaries) if column.kind == Kind.RELATION else None
            shown.append(with_period(summaries[target] if target else value.text, value))
    return tuple(dict.fromkeys(shown)) or description.values.get(field.name, ())


def _reason(
    left: StoredProfile,
    right: StoredProfile,
    edge: Edge | None,
    score: tuple[float, int, int],
    model: Model,
    collection: Collection,
) -> str:
    simsc, rejsc, rule = score
    if edge and edge.cfm:
        return "a person decided so"
    if edge and edge.decision == SAME:
        return f"of the learnt rule: {model.rules[rule].text}" if rule != NO_RULE else "the score is over the threshold"
    if left.cluster == right.cluster:
        return "other profiles link the two"
    if edge and edge.decision == PROPOSED:
        return "this match waits for a person to confirm it"
    if left.profile.source == right.profile.source and left.profile.source in collection.settings.unique:
        return f"{left.profile.source} has no duplicates"
    if any(others_named(left.profile, {right.ref})) or any(others_named(right.profile, {left.ref})):
        return "one has a relation to the other"
    if simsc <= model.threshold and rule == NO_RULE:
        return "the score is under the threshold"
    if rejsc > model.max_rejections:
        return "they differ in key fields"
    if edge and edge.decision == DIFFERENT and edge.probability > 0.5:
        return "the other profiles of their clusters do not fit together"
    if collection.settings.unique:
        return "another profile of a source with no duplicates fits as well or better"
    return "they share too few rare values to have been compared"
