"""What speaks for a candidate before any other mention is looked at: its name, its popularity and its description."""

import math
from collections.abc import Sequence, Set

from sameas.graph import Graph
from sameas.kb.catalog import term_statistics
from sameas.kb.model import Kb, Kind, Naming
from sameas.kb.terms import TermStatistics, terms
from sameas.names.compare import other_case, other_numbers, other_signs
from sameas.scoring import Values
from sameas.text.candidates.forms import Route
from sameas.text.disambiguation.model import TEXT
from sameas.text.disambiguation.similarity import bm25, context_terms, covered, is_slip, spelling_likeness
from sameas.text.mentions.coreference import is_person_name
from sameas.text.mentions.passages import MentionGroup, Passage
from sameas.text.model import Candidate, Candidates

_ROUTE_FEATURES = {
    Route.VARIANT: "variant",
    Route.DERIVED: "derived",
    Route.WORD_LIST: "word list",
    Route.DEFINITION: "definition",
    Route.TOPIC: "topic",
    Route.OWN_LIST: "own list",
    Route.PARTIAL: "partial",
}
NEAR_ROUTES = (Route.HEAD, Route.PARTIAL, Route.FUZZY)
HOPELESS = 9.0
"""A candidate this far behind the best, in log-odds, is not worth a look at the graph."""


def weigh_locally(graph: Graph, kb: Kb, passages: Sequence[Passage], candidates: Candidates, kept: int) -> None:
    """Each candidate's own features. Only the best `kept` candidates of each group stay."""
    statistics = term_statistics(graph, kb)
    for passage in passages:
        context = context_terms(passage)
        for group in passage.groups:
            listed = candidates[group]
            _add_local_features(group, listed, context, statistics, kb)
            odds = {candidate: TEXT.log_odds(candidate.features) for candidate in listed}
            floor = max([0.0, *odds.values()]) - HOPELESS
            candidates[group] = sorted(
                (c for c in listed if odds[c] > floor or c.is_pointed_to),
                key=lambda c: (not c.is_pointed_to, -odds[c], c.entity.iri),
            )[:kept]


def _add_local_features(
    group: MentionGroup, candidates: list[Candidate], context: Set[str], statistics: TermStatistics, kb: Kb
) -> None:
    own_words = {word for form in group.forms[:2] for word in terms(form.text)}
    namesakes_within = _namesakes_within(candidates)
    known = [candidate for candidate in candidates if candidate.form.route not in NEAR_ROUTES]
    has_plain_name = any(candidate.naming != Naming.BARE for candidate in known)
    has_same_signs = not all(other_signs(group.text, candidate.matched) for candidate in known)
    has_thing = any(candidate.entity.kind is None for candidate in known)
    top = max((kb.fame(candidate.entity.popularity) for candidate in known), default=0.0)
    for candidate in candidates:
        values = candidate.features = _name_features(group, candidate, statistics)
        popularity = values["popularity"] = kb.fame(candidate.entity.popularity)
        if candidate.form.route in NEAR_ROUTES:
            values["near popularity"] = popularity
        else:
            values["less popular"] = top - popularity
            values["other signs"] = has_same_signs and other_signs(group.text, candidate.matched)
            values["outranked"] = has_plain_name and _lacks_its_qualifier(candidate, context)
        values["category"] = has_thing and candidate.entity.kind == Kind.CATEGORY
        values["named after its part"] = namesakes_within.get(candidate.entity.node, 0.0)
        values["description"] = math.log1p(bm25(candidate.entity, context, statistics, without=own_words))


def _lacks_its_qualifier(candidate: Candidate, context: Set[str]) -> bool:
    """`Paris, Texas` is as good a name for Paris as the plain one, in a text that speaks of Texas."""
    return candidate.naming == Naming.BARE and not context >= set(terms(candidate.entity.name))


def _namesakes_within(candidates: list[Candidate]) -> dict[int, float]:
    """How much of each candidate is a namesake inside it. A county that is mostly its city is seldom the one meant."""
    popularity = {candidate.entity.node: candidate.entity.popularity for candidate in candidates}
    shares: dict[int, float] = {}
    for candidate in candidates:
        for parent in popularity.keys() & candidate.parents if candidate.form.route is Route.EXACT else ():
            share = math.sqrt(min(1.0, candidate.entity.popularity / max(popularity[parent], 1)))
            shares[parent] = max(share, shares.get(parent, 0.0))
    return shares


def _name_features(group: MentionGroup, candidate: Candidate, statistics: TermStatistics) -> Values:
    route, searched = candidate.form.route, candidate.form.text
    values: Values = {}
    if route in NEAR_ROUTES:
        name = candidate.matched.partition(" (")[0]
        searched = group.forms[0].text if route is Route.HEAD else searched
        values["other number"] = other_numbers(name, searched)
        values["near proper name" if group.is_proper else "near description"] = 1
        values["mention covered"] = covered(searched, name, statistics)
        values["name covered"] = covered(name, searched, statistics)
        values["all covered"] = (values["mention covered"] * values["name covered"]) ** 2
        values["slip"] = is_slip(searched, name)
        values["spelling"] = spelling_likeness(searched, name)
        values["surname"] = route is Route.PARTIAL and _is_surname_of(searched, name)
    else:
        values["known name"] = 1
        values["alias"] = candidate.naming not in (Naming.LABEL, Naming.BARE)
        values["other case"] = other_case(searched, candidate.matched)
    if route in _ROUTE_FEATURES:
        values[_ROUTE_FEATURES[route]] = 1
    if group.is_surname:
        values["full name" if route is Route.FULL_NAME else "not the person"] = 1
    values["class"] = candidate.entity.kind == Kind.CLASS
    return values


def _is_surname_of(word: str, name: str) -> bool:
    return is_person_name(name) and word in (name.split()[0], name.split()[-1])
