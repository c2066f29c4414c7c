"""Why two profiles are, or are not, the same thing."""

from collections.abc import Mapping, Sequence

import numpy as np

from sameas.graph import Graph
from sameas.profiles.columns.column import NAME_KINDS, Kind
from sameas.profiles.incremental.local import Scored, keys_of, nearest, ordered, score_pairs, surroundings
from sameas.profiles.incremental.neighbourhood import Neighbourhood
from sameas.profiles.matching.arrays import Floats
from sameas.profiles.matching.comparing.comparison import MISSING
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.comparing.standardise import Description
from sameas.profiles.matching.general.attribution import field_shares
from sameas.profiles.matching.model import NO_RULE, Model
from sameas.profiles.matching.verdicts import DIFFERENT, PROPOSED, SAME, Edge
from sameas.profiles.matching.weights import probabilities
from sameas.profiles.relations import others_named, target_ref
from sameas.profiles.results import Contribution, PairExplanation, StoredProfile
from sameas.profiles.store import catalog, reading
from sameas.profiles.store.catalog import Collection
from sameas.profiles.values.periods import with_period
from sameas_loaders.profiles import Profile

OTHER_PROFILES = "(other profiles)"
_VETOES = {
    Kind.TITLE: "another number in the {} means another thing",
    Kind.STREET: "another {} in another town means another branch",
}


def explain_pairs(
    graph: Graph, collection: Collection, pairs: Sequence[tuple[StoredProfile, StoredProfile]]
) -> list[PairExplanation]:
    model = catalog.model_of(graph, collection)
    near = Neighbourhood(graph, collection)
    refs = sorted(set(near.add(stored for pair in pairs for stored in pair)))
    wanted = [ordered(left.ref, right.ref) for left, right in pairs]
    around = surroundings(nearest(near, keys_of(near, model, refs))) if model.statistics else set()
    scored = score_pairs(near, model, wanted, around)
    places = {pair: place for place, pair in enumerate(scored.pairs)}
    summaries = near.summaries([near.profiles[ref] for ref in refs])
    edges = {edge[:2]: edge for edge in reading.edges(graph, collection, (left.ref for left, _ in pairs))}
    chances = probabilities(model.log_odds(scored.scores))

    explanations = []
    for (left, right), pair in zip(pairs, wanted, strict=True):
        place, edge = places[pair], edges.get(pair)
        # A stored score saw the whole collection, and one made now sees only the neighbours.
        simsc = edge.simsc if edge and model.statistics else float(scored.scores.simsc[place])
        rejsc, rule = int(scored.scores.rejsc[place]), int(scored.scores.rule[place])
        vetoed = [field for field, veto in zip(model.fields, scored.vetoes[:, place], strict=True) if veto]
        contributions = []
        for row, (field, bits) in enumerate(zip(model.fields, _field_bits(model, scored, place, simsc), strict=True)):
            shown = [
                _shown_values(s.profile, scored.descriptions[s.ref], field, collection, summaries)
                for s in (left, right)
            ]
            level = scored.comparisons.levels[row, place]
            agreement = "missing" if level == MISSING else field.levels[level].label
            if any(shown):
                score = round(float(bits), 3) + 0.0  # Not -0.0.
                contributions.append(Contribution(field.name, shown[0], shown[1], agreement, score, field.key))
        contributions.sort(key=lambda each: (each.agreement == "missing", -each.score))
        if model.statistics and (rest := round(simsc - sum(each.score for each in contributions), 3)):
            contributions.append(Contribution(OTHER_PROFILES, (), (), "for" if rest > 0 else "against", rest, False))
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
                reason=_reason(left, right, edge, (simsc, rejsc, rule), vetoed, model, collection),
            )
        )
    return explanations


def _field_bits(model: Model, scored: Scored, place: int, simsc: float) -> Floats:
    compared = scored.comparisons.select(np.array([place]))
    bits = model.contributions(compared)[:, 0]
    if model.statistics:
        one, other = (scored.descriptions[ref] for ref in scored.pairs[place])
        bits += field_shares((one, other), compared, model.fields, model.statistics)
        vetoes = scored.vetoes[:, place]
        if vetoes.any() and simsc < model.threshold:
            bits[vetoes] += min(simsc - bits.sum(), 0) / vetoes.sum()
    return bits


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
    vetoed: Sequence[Field],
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
        if vetoed:
            return _VETOES.get(vetoed[0].kind, "another {} means another person").format(vetoed[0].name)
        return "the score is under the threshold"
    if rejsc > model.max_rejections:
        return "they differ in key fields"
    if left.profile.source == right.profile.source and left.profile.source in model.unique:
        return f"{left.profile.source} seems to have no duplicates"
    if edge and edge.decision == DIFFERENT and edge.probability > 0.5:
        return "the other profiles of their clusters do not fit together"
    if collection.settings.unique or model.unique:
        return "another profile of a source with no duplicates fits as well or better"
    return "they share too few rare values to have been compared"
