"""Why two profiles are, or are not, the same thing."""

from collections.abc import Mapping, Sequence

import numpy as np

from sameas.graph import Graph
from sameas.profiles.columns.column import NAME_KINDS, UNCOMPARED, Kind
from sameas.profiles.incremental.local import Scored, keys_of, nearest, ordered, score_pairs, surroundings
from sameas.profiles.incremental.neighbourhood import Neighbourhood
from sameas.profiles.matching.arrays import Floats
from sameas.profiles.matching.comparing.comparison import MISSING
from sameas.profiles.matching.comparing.descriptions import Description
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.general.attribution import field_shares
from sameas.profiles.matching.model import NO_RULE, Model
from sameas.profiles.matching.verdicts import DIFFERENT, PROPOSED, SAME, Edge
from sameas.profiles.matching.weights import probabilities
from sameas.profiles.relations import by_place, display_name, others_named, target_ref
from sameas.profiles.results import Contribution, PairExplanation, StoredProfile
from sameas.profiles.store import catalog, reading
from sameas.profiles.store.catalog import Collection
from sameas.profiles.values.periods import with_period
from sameas_loaders.profiles import Profile

OTHER_PROFILES = "(other profiles)"
NEIGHBOURS = "neighbours"
SHOWN_NEIGHBOURS = 8
_VETOES = {
    Kind.TITLE: "another number in the {} means another thing",
    Kind.STREET: "another {} in another town means another branch",
}


def explain_pairs(
    graph: Graph, collection: Collection, pairs: Sequence[tuple[StoredProfile, StoredProfile]]
) -> list[PairExplanation]:
    found: dict[int, PairExplanation] = {}
    for model in catalog.models_of(graph, collection):
        if own := {place: pair for place, pair in enumerate(pairs) if model.covers(pair[0].profile.source)}:
            found |= zip(own, _explained(graph, collection, model, list(own.values())), strict=True)
    return [found[place] for place in range(len(pairs))]


def _explained(
    graph: Graph, collection: Collection, model: Model, pairs: Sequence[tuple[StoredProfile, StoredProfile]]
) -> list[PairExplanation]:
    near = Neighbourhood(graph, collection)
    refs = sorted(set(near.add(stored for pair in pairs for stored in pair)))
    wanted = [ordered(left.ref, right.ref) for left, right in pairs]
    around = surroundings(nearest(near, model, keys_of(near, model, refs))) if model.statistics else set()
    scored = score_pairs(near, model, wanted, around)
    places = {pair: place for place, pair in enumerate(scored.pairs)}
    summaries = near.summaries([near.profiles[ref] for ref in refs])
    edges = {edge[:2]: edge for edge in reading.edges(graph, collection, (left.ref for left, _ in pairs))}
    neighbours = _neighbours(near, refs)
    chances = probabilities(model.log_odds(scored.scores))

    explanations = []
    for (left, right), pair in zip(pairs, wanted, strict=True):
        place, edge = places[pair], edges.get(pair)
        # A stored score saw the whole collection, and one made now sees only the neighbours.
        simsc = edge.simsc if edge and (model.statistics or edge.neighbours) else float(scored.scores.simsc[place])
        rejsc, rule = int(scored.scores.rejsc[place]), int(scored.scores.rule[place])
        vetoed = [field for field, veto in zip(model.fields, scored.vetoes[:, place], strict=True) if veto]
        contributions = []
        by_neighbours = round(((edge and edge.neighbours) or 0.0) / model.bits_per_point, 3)
        by_fields = _field_bits(model, scored, place, simsc - by_neighbours)
        for row, (field, bits) in enumerate(zip(model.fields, by_fields, strict=True)):
            shown = [
                _shown_values(s.profile, scored.descriptions[s.ref], field, collection, summaries)
                for s in (left, right)
            ]
            level = scored.comparisons.levels[row, place]
            agreement = "missing" if level == MISSING else field.levels[level].label
            if any(shown):
                score = round(float(bits), 3) + 0.0  # Not -0.0.
                contributions.append(Contribution(field.name, shown[0], shown[1], agreement, score, field.key))
        if (sides := [neighbours.get(s.ref, ()) for s in (left, right)]) != [(), ()] or by_neighbours:
            contributions.append(Contribution(NEIGHBOURS, sides[0], sides[1], _sharing(edge), by_neighbours, False))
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


def _neighbours(near: Neighbourhood, refs: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """The names of a few of each profile's neighbours."""
    columns = by_place(near.collection.columns)
    used = {place for place, column in columns.items() if column.kind == Kind.NEIGHBOUR}
    if not used:
        return {}
    pointing_in = reading.some_referring_to(near.graph, near.collection, refs, SHOWN_NEIGHBOURS)
    found = {}
    for ref, others in zip(refs, pointing_in, strict=True):
        profile = near.profiles[ref]
        own = [value.text for value in profile.relations if (profile.source, value.attribute) in used]
        targets = ((text, target_ref(profile.source, text, near.profiles)) for text in own[:SHOWN_NEIGHBOURS])
        names = [display_name(near.profiles[target], columns) if target else text for text, target in targets]
        found[ref] = tuple(dict.fromkeys([*names, *(each.name for each in others)]))[:SHOWN_NEIGHBOURS]
    return found


def _sharing(edge: Edge | None) -> str:
    if edge is None or edge.shared is None:
        return "the name alone" if edge and edge.neighbours else "missing"
    return f"share {'; '.join(edge.shared)}" if edge.shared else "none shared"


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
        if column and column.field == field.name and column.kind not in (*NAME_KINDS, *UNCOMPARED):
            target = target_ref(profile.source, value.text, summaries) if column.kind == Kind.RELATION else None
            shown.append(with_period(summaries[target] if target else value.text, value))
    return tuple(dict.fromkeys(shown)) or description.get(field.name, ())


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
    if not model.covers(right.profile.source):
        return f"{left.profile.source} and {right.profile.source} are different sorts of thing"
    if edge and edge.cfm:
        return "a person decided so"
    if edge and edge.review and edge.review_same == (left.cluster == right.cluster):
        return f"an LLM decided so ({edge.review})"
    if edge and edge.decision == SAME:
        return f"of the learnt rule: {model.rules[rule].text}" if rule != NO_RULE else "the score is over the threshold"
    if left.cluster == right.cluster:
        return "other profiles link the two"
    if edge and edge.decision == PROPOSED:
        return "this match waits for a person to confirm it"
    home = {left.profile.source, left.profile.system} & {right.profile.source, right.profile.system}
    if unique := home.intersection(collection.settings.unique):
        return f"{min(unique)} has no duplicates"
    if any(others_named(left.profile, {right.ref})) or any(others_named(right.profile, {left.ref})):
        return "one has a relation to the other"
    if edge and 0.5 < edge.probability <= collection.settings.min_score:
        return f"a match was set to need a chance of {collection.settings.min_score:.0%}"
    if simsc <= model.threshold and rule == NO_RULE:
        if vetoed:
            return _VETOES.get(vetoed[0].kind, "another {} means another person").format(vetoed[0].name)
        if edge and edge.neighbours and simsc - edge.neighbours / model.bits_per_point > model.threshold:
            return "they share too few neighbours"
        return "the score is under the threshold"
    if rejsc > model.max_rejections:
        return "they differ in key fields"
    if unique := home.intersection(model.unique):
        return f"{min(unique)} seems to have no duplicates"
    if edge and edge.decision == DIFFERENT and edge.probability > 0.5:
        return "the other profiles of their clusters do not fit together"
    if collection.settings.unique or model.unique:
        return "another profile of a source with no duplicates fits as well or better"
    return "they share too few rare values to have been compared"
