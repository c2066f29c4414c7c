"""What speaks for a candidate before any other mention is looked at: its name, its popularity and its description."""

import math
from collections.abc import Sequence, Set

from sameas.kb.model import Kind, Naming
from sameas.kb.terms import terms
from sameas.language.languages import Language
from sameas.names.compare import other_case, other_signs
from sameas.names.normalise import bare_name, name_key
from sameas.names.people import given_names
from sameas.text.candidates.forms import NEAR_ROUTES, Route
from sameas.text.context import Context
from sameas.text.disambiguation.near_names import add_near_features
from sameas.text.disambiguation.similarity import bm25, context_terms
from sameas.text.mentions.coreference import PRONOUNS
from sameas.text.mentions.passages import MentionGroup, Passage
from sameas.text.model import Candidate, Candidates

_ROUTE_FEATURES = {
    Route.VARIANT: "variant",
    Route.DERIVED: "derived",
    Route.WORD_LIST: "word list",
    Route.DEFINITION: "definition",
    Route.QUALIFIED: "qualified",
    Route.TOPIC: "topic",
    Route.OWN_LIST: "own list",
}
HOPELESS = 7.0
"""A candidate this far behind the best, in log-odds, is not worth a look at the graph."""
NEAR_KEPT = 6
"""Nor are more of those whose names are only near."""
SMALL, TINY = 3_000, 100
"""In entities. Between these, a name is ever less likely to be in the knowledge base by chance."""
PRIOR_MENTIONS = 3
USUALLY_KNOWN = 0.6
"""A short text is taken to have so many more mentions, of which this share is known."""


def weigh_locally(context: Context, passages: Sequence[Passage], candidates: Candidates, kept: int) -> None:
    """Each candidate's own features. Only the best `kept` candidates of each group stay."""
    for passage in passages:
        words = context_terms(passage)
        is_known = [any(c.form.route not in NEAR_ROUTES for c in candidates[group]) for group in passage.groups]
        for group, own_is_known in zip(passage.groups, is_known, strict=True):
            listed = candidates[group]
            add_near_features(context, group, passage.language, listed)
            _add_local_features(context, group, listed, words)
            # Detection finds what is known, so its share says nothing.
            if not (passage.is_detected or context.survey.is_of_terms):
                _add_coverage(listed, sum(is_known) - own_is_known, len(is_known) - 1)
            _follow_precedents(context, group, passage, listed)
            for candidate in listed:
                candidate.features = {name: value for name, value in candidate.features.items() if value}
            odds = {candidate: context.model.log_odds(candidate.features) for candidate in listed}
            floor = max([0.0, *odds.values()]) - HOPELESS
            ranked = sorted(
                (c for c in listed if odds[c] > floor or c.is_pointed_to),
                key=lambda c: (not c.is_pointed_to, -odds[c], c.entity.iri),
            )
            far = set([c for c in ranked if c.form.route in NEAR_ROUTES and not c.is_pointed_to][NEAR_KEPT:])
            candidates[group] = [c for c in ranked if c not in far][:kept]


def _add_local_features(context: Context, group: MentionGroup, candidates: list[Candidate], words: Set[str]) -> None:
    kb, survey = context.kb, context.survey
    # In the passage's words, a possessive has lost its apostrophe.
    own_words = {word + ending for form in group.forms[:2] for word in terms(form.text) for ending in ("", "s")}
    namesakes_within = _namesakes_within(candidates)
    known = [candidate for candidate in candidates if candidate.form.route not in NEAR_ROUTES]
    has_thing = any(candidate.entity.kind is None for candidate in known)
    is_lower = not (group.is_proper or survey.is_of_terms) and group.text.islower()
    top = kb.fame(max((candidate.entity.popularity for candidate in known), default=0.0))
    small = math.log(SMALL / min(max(kb.entities, TINY), SMALL))
    for candidate in candidates:
        route, entity, values = candidate.form.route, candidate.entity, candidate.features
        values["near among few" if route in NEAR_ROUTES else "among few"] = small
        if description := bm25(entity, words, context.statistics, without=own_words):
            values["definition words" if survey.is_of_terms else "description"] = math.log1p(description)
        if not survey.is_of_terms:  # A term with many edges is a broad one, and no likelier for that.
            values["near popularity" if route in NEAR_ROUTES else "popularity"] = fame = kb.fame(entity.popularity)
            values["less popular"] = top - fame if known else 0.0
        if group.is_surname:
            values["full name" if route is Route.FULL_NAME else "not the person"] = 1
        # Several words that end a phrase in lower case are a term, whatever capitals the label has.
        if is_lower and not (route is Route.HEAD and " " in candidate.matched):
            values["lower case"] = _is_proper_name(entity.name, survey.language)
        if entity.kind:
            values |= {"class": entity.kind == Kind.CLASS, "category": has_thing and entity.kind == Kind.CATEGORY}
        if entity.node in namesakes_within:
            values["named after its part"] = namesakes_within[entity.node]
    _add_name_features(context, group, known, words)


def _add_name_features(context: Context, group: MentionGroup, known: list[Candidate], words: Set[str]) -> None:
    survey = context.survey
    has_plain_name = any(candidate.naming != Naming.BARE for candidate in known)
    spellings = {candidate.matched for candidate in known}
    with_other_signs = {name for name in spellings if other_signs(group.text, name)}
    shared = {
        "known term" if survey.is_of_terms else "known name": 1.0,
        "several words": " " in group.key,
        "given name": group.is_proper and group.key in given_names(),
    }
    for candidate in known:
        route, entity, values = candidate.form.route, candidate.entity, candidate.features
        values |= shared
        values["other case"] = other_case(candidate.form.text, candidate.matched)
        values["other signs"] = candidate.matched in with_other_signs and with_other_signs != spellings
        values["outranked"] = has_plain_name and _lacks_its_qualifier(candidate, words)
        if route in _ROUTE_FEATURES:
            values["derived term" if route is Route.DERIVED and not group.is_proper else _ROUTE_FEATURES[route]] = 1
        is_alias = candidate.naming not in (Naming.LABEL, Naming.BARE)
        values["corrected"] = route is Route.CORRECTED and not is_alias
        if survey.is_of_terms:
            values["synonym"] = is_alias
            continue
        if is_alias:
            values["alias"] = 1
            values["strange alias"] = 1 - survey.letters.likeness(name_key(candidate.matched), name_key(entity.name))


def _add_coverage(candidates: list[Candidate], known: int, others: int) -> None:
    """A knowledge base that lacks most of a text's names likely lacks this one too."""
    share = (known + PRIOR_MENTIONS * USUALLY_KNOWN) / (others + PRIOR_MENTIONS)
    for candidate in candidates:
        if candidate.form.route in NEAR_ROUTES:
            candidate.features["among known"] = share - USUALLY_KNOWN


def _is_proper_name(label: str, language: Language) -> bool:
    """Many a knowledge base gives every label's first word a capital."""
    first, *others = (bare_name(label) or label).split() or [""]
    return first[:1].isupper() and (any(word[0].isupper() for word in others) or not language.is_ordinary(first))


def _follow_precedents(context: Context, group: MentionGroup, passage: Passage, candidates: list[Candidate]) -> None:
    """Within a document, a correction holds for its own sentence alone."""
    meant = [each.entity for each in context.precedents.get(group.key, ()) if each.scope != passage.scope]
    for candidate in candidates if meant and group.key not in PRONOUNS else ():
        chosen = meant.count(candidate.entity)
        candidate.features["chosen before"] = chosen / (len(meant) + 1)
        candidate.features["passed over before"] = (len(meant) - chosen) / (len(meant) + 1)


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
