"""The entities that each group may mean (ABACO, algorithm 2)."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

from sameas.graph import Graph
from sameas.kb import lookup, namesakes
from sameas.kb.candidates import Found, Remembered, Search, Stage, cascade
from sameas.kb.lookup import Hit
from sameas.kb.model import Kb, Naming
from sameas.names.normalise import name_key
from sameas.text.candidates import type_rules
from sameas.text.candidates.forms import NEAR_ROUTES, Form, Route, head_forms
from sameas.text.candidates.meaning import add_by_meaning
from sameas.text.context import Context
from sameas.text.mentions.coreference import PRONOUNS
from sameas.text.mentions.detection import BEGUN
from sameas.text.mentions.passages import MentionGroup, Passage
from sameas.text.model import Candidate, Candidates
from sameas.text.store import reach
from sameas.text.store.names import keys_of
from sameas.text.survey.model import Survey
from sameas.text.word_lists import Words

NAMESAKES = 150
POINTED_TO = 5
PARTIAL_NAMES = 40
FUZZY_NAMES = 20
NEAR_TERMS = 50
_OWN_NAMINGS = (Naming.LABEL, Naming.BARE)
_UNSURE_ROUTES = NEAR_ROUTES | {Route.DERIVED, Route.FULL_NAME, Route.QUALIFIED}


def look_up(
    context: Context, passages: Sequence[Passage], widely: bool, remembered: Remembered
) -> Mapping[MentionGroup, Found[Form]]:
    """Known forms first and near names last. `widely` also takes longer names that hold a proper name's words."""
    graph, kb, survey = context.graph, context.kb, context.survey
    forms: dict[MentionGroup, list[Form]] = {}
    for passage in passages:
        sports = type_rules.sports_in(passage.text, context.words) if passage.language.is_english else []
        forms |= {group: group.forms + type_rules.forms_from_topic(group, sports) for group in passage.groups}
    homes = {group: passage for passage in passages for group in passage.groups}

    unknown: dict[MentionGroup, bool] = {}

    def is_unknown(group: MentionGroup, found: Found[Form]) -> bool:
        if group not in unknown:  # The first stage settles it, since the others find only near names.
            unknown[group] = _wants_near_names(survey, homes[group], group, found)
        return unknown[group]

    def heads(group: MentionGroup, found: Found[Form]) -> list[Form]:
        is_wanted = is_unknown(group, found) and not group.is_proper
        return head_forms(group.forms[0].text, homes[group].language, survey) if is_wanted else []

    def holders(group: MentionGroup, found: Found[Form]) -> list[Form]:
        return [Form(group.searched, Route.PARTIAL)] if _wants_partial(group, found, widely) else []

    def initials(group: MentionGroup, found: Found[Form]) -> list[Form]:
        is_wanted = is_unknown(group, found) and group.forms[0].text.isupper() and not homes[group].is_detected
        return [Form(group.text, Route.INITIALS)] if is_wanted else []

    def fuzzy(group: MentionGroup, found: Found[Form]) -> list[Form]:
        is_wanted = is_unknown(group, found)
        return [Form(_with_parts(group.searched, homes[group], survey), Route.FUZZY)] if is_wanted else []

    def within_words(group: MentionGroup, found: Found[Form]) -> list[Form]:
        is_wanted = is_unknown(group, found) and survey.is_of_terms and not homes[group].language.is_english
        return [Form(group.searched, Route.FUZZY)] if is_wanted else []

    stages = [
        _stage(lookup.exact, NAMESAKES, lambda group, _: forms[group]),
        _stage(lookup.exact, FUZZY_NAMES, heads),
        _stage(lookup.with_all_words, PARTIAL_NAMES, holders),
        _stage(lookup.by_initials, FUZZY_NAMES, initials),
        _stage(lookup.similar, FUZZY_NAMES, fuzzy),
        _stage(lookup.by_trigrams, NEAR_TERMS, within_words),
    ]
    return cascade(graph, kb, forms, stages, remembered)


def find_candidates(
    context: Context, passages: Sequence[Passage], hits: Mapping[MentionGroup, Found[Form]], widely: bool
) -> Candidates:
    """Those of the `hits`, and those that meaning, corrections and the other mentions add."""
    graph, kb, survey = context.graph, context.kb, context.survey
    found = {group: _merged(group, own) for group, own in hits.items()}
    unknown = [(p, group) for p in passages for group in p.groups if _wants_near_names(survey, p, group, hits[group])]
    # A detected mention is a known name or a proper one, so its meaning would not repay embedding all names.
    add_by_meaning(context, [each for each in unknown if widely and not each[0].is_detected], found)
    _add_corrected(context, found)
    _narrow_namesakes(graph, kb, passages, hits, found)
    _apply_type_rules(graph, kb, passages, found, context.words)
    if survey.is_of_terms:
        near = [candidate for _, group in unknown for candidate in found[group]]
        keys = keys_of(graph, {candidate.entity.node for candidate in near})
        for candidate in near:
            candidate.names = keys[candidate.entity.node]
    return found


def _wants_near_names(survey: Survey, passage: Passage, group: MentionGroup, found: Found[Form]) -> bool:
    if not group.forms or _is_known(group, found):
        return False
    # What detection finds and no term spells is some proper name, unless it is an acronym's long form or misspelt.
    may_be_a_term = group.forms[0].route is Route.DEFINITION or len(group.key.split()) > BEGUN
    return may_be_a_term or not (survey.is_of_terms and passage.is_detected)


def _with_parts(text: str, passage: Passage, survey: Survey) -> str:
    """A compound is searched for by its parts too."""
    if not passage.language.writes_compounds:
        return text
    words = name_key(text).split()
    parts = (part for word in words for part in survey.vocabulary.parts(word, passage.language))
    return " ".join(dict.fromkeys([*words, *parts]))


def _add_corrected(context: Context, found: Candidates) -> None:
    """A name that a person has given to an entity is one of its names; only an alias, if others have it already."""
    for group, listed in found.items() if context.precedents else ():
        known = {c.entity.node for c in listed if c.form.route not in NEAR_ROUTES}
        precedents = context.precedents.get(group.key, ()) if group.forms and group.key not in PRONOUNS else ()
        for entity in dict.fromkeys(each.entity for each in precedents):
            if entity and entity.node not in known:
                listed[:] = [candidate for candidate in listed if candidate.entity.node != entity.node]
                naming = Naming.ALIAS if known else Naming.LABEL
                listed.append(Candidate(entity, group.text, naming, Form(group.text, Route.CORRECTED)))


def _narrow_namesakes(
    graph: Graph, kb: Kb, passages: Sequence[Passage], hits: Mapping[MentionGroup, Found[Form]], found: Candidates
) -> None:
    """Of a name with too many entities to weigh, mark those that lead to a candidate of another mention."""
    crowded = [
        (
            group,
            form,
            own[0].key,
            {c.entity.node for other in passage.groups if other is not group for c in found[other]},
        )
        for passage in passages
        for group in passage.groups
        for form, own in hits[group]
        if len(own) >= NAMESAKES
    ]
    narrowed = namesakes.narrowed(graph, kb, [(key, clues) for _, _, key, clues in crowded])
    for (group, form, _, _), own in zip(crowded, narrowed, strict=True):
        pointed = [Candidate(hit.entity, hit.text, hit.naming, form, is_pointed_to=True) for hit in own[:POINTED_TO]]
        nodes = {candidate.entity.node for candidate in pointed}
        found[group] = pointed + [candidate for candidate in found[group] if candidate.entity.node not in nodes]


def _apply_type_rules(graph: Graph, kb: Kb, passages: Sequence[Passage], found: Candidates, words: Words) -> None:
    everyone = [candidate for listed in found.values() for candidate in listed]
    stated = reach.types_and_parents(graph, kb, {candidate.entity.node for candidate in everyone})
    for candidate in everyone:
        candidate.types, candidate.parents = stated[candidate.entity.node]
    for passage in passages:
        cued = cache(partial(type_rules.cued_types, passage, words))
        for group in passage.groups:
            if len(listed := found[group]) > 1 or not group.is_proper:  # A proper name keeps its only candidate.
                found[group] = [
                    c
                    for c in listed
                    if c.form.route is Route.CORRECTED or type_rules.fits(group, c.entity, c.types, cued, words)
                ]


def _stage(
    search: Search, limit: int, forms: Callable[[MentionGroup, Found[Form]], list[Form]]
) -> Stage[MentionGroup, Form]:
    return Stage(search, limit, lambda group, found: [(form.text, form) for form in forms(group, found)])


def _is_known(group: MentionGroup, found: Found[Form]) -> bool:
    """A hit on an acronym does not count if the text says what the acronym stands for."""
    routes = {form.route for form, hits in found if not all(_is_only_near(group, hit) for hit in hits)}
    if group.forms[0].route is Route.DEFINITION:
        return Route.DEFINITION in routes
    return bool(routes - _UNSURE_ROUTES)


def _wants_partial(group: MentionGroup, found: Found[Form], widely: bool) -> bool:
    if not (group.forms and group.is_proper):
        return False
    is_listed = any(form.route in (Route.WORD_LIST, Route.OWN_LIST, Route.DEFINITION) for form, _ in found)
    few = len({hit.entity.node for _, hits in found for hit in hits}) < PARTIAL_NAMES // 4
    return not _is_known(group, found) or (widely and few and not is_listed)


def _merged(group: MentionGroup, found: Found[Form]) -> list[Candidate]:
    """One candidate for each entity, by the first form that found it."""
    merged: dict[int, Candidate] = {}
    for form, hits in found:
        for hit in hits:
            known = merged.get(hit.entity.node)
            if (
                known is None
                or form.route in (Route.FULL_NAME, Route.OWN_LIST, Route.TOPIC)
                or (form.route is Route.WORD_LIST and hit.naming in _OWN_NAMINGS)
            ):
                merged[hit.entity.node] = _candidate(group, form, hit)
    return list(merged.values())


def _candidate(group: MentionGroup, form: Form, hit: Hit) -> Candidate:
    if _is_only_near(group, hit):
        return Candidate(hit.entity, hit.entity.name, Naming.LABEL, Form(group.searched, Route.FUZZY))
    return Candidate(hit.entity, hit.text, hit.naming, form)


def _is_only_near(group: MentionGroup, hit: Hit) -> bool:
    """A qualifier picks one of a proper name's bearers, but is part of a term's meaning."""
    return hit.naming == Naming.BARE and not group.is_proper
