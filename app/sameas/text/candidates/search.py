"""The entities that each group may mean (ABACO, algorithm 2)."""

from collections.abc import Callable, Mapping, Sequence

from sameas.graph import Graph
from sameas.kb import lookup, namesakes
from sameas.kb.candidates import Found, Search, Stage, cascade
from sameas.kb.lookup import Hit
from sameas.kb.model import Kb, Naming
from sameas.names.companies import without_legal_form
from sameas.text.candidates import type_rules
from sameas.text.candidates.forms import Form, Route, head_forms
from sameas.text.mentions.passages import MentionGroup, Passage
from sameas.text.model import Candidate, Candidates
from sameas.text.store import reach
from sameas.text.word_lists import Words

NAMESAKES = 150
POINTED_TO = 5
PARTIAL_NAMES = 40
FUZZY_NAMES = 20
_OWN_NAMINGS = (Naming.LABEL, Naming.BARE)


def find_candidates(graph: Graph, kb: Kb, passages: Sequence[Passage], words: Words, widely: bool) -> Candidates:
    """Known forms first and fuzzy search last. `widely` also takes longer names that hold a proper name's words."""
    forms: dict[MentionGroup, list[Form]] = {}
    for passage in passages:
        sports = type_rules.sports_in(passage.text, words)
        forms |= {group: group.forms + type_rules.forms_from_topic(group, sports) for group in passage.groups}

    def is_unknown(group: MentionGroup, found: Found[Form]) -> bool:
        return bool(group.forms) and not _is_known(group, found)

    def heads(group: MentionGroup, found: Found[Form]) -> list[Form]:
        return head_forms(group.forms[0].text) if is_unknown(group, found) and not group.is_proper else []

    def partial(group: MentionGroup, found: Found[Form]) -> list[Form]:
        return [Form(_search_text(group), Route.PARTIAL)] if _wants_partial(group, found, widely) else []

    def fuzzy(group: MentionGroup, found: Found[Form]) -> list[Form]:
        return [Form(_search_text(group), Route.FUZZY)] if is_unknown(group, found) else []

    stages = [
        _stage(lookup.exact, NAMESAKES, lambda group, _: forms[group]),
        _stage(lookup.exact, FUZZY_NAMES, heads),
        _stage(lookup.with_all_words, PARTIAL_NAMES, partial),
        _stage(lookup.similar, FUZZY_NAMES, fuzzy),
    ]
    hits = cascade(graph, kb, forms, stages)
    found = {group: _merged(group, own) for group, own in hits.items()}
    _narrow_namesakes(graph, kb, passages, hits, found)
    _apply_type_rules(graph, kb, passages, found, words)
    return found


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
        cued = type_rules.cued_types(passage.text, words)
        for group in passage.groups:
            if len(found[group]) > 1 or not group.is_proper:  # A proper name keeps its only candidate.
                found[group] = [c for c in found[group] if type_rules.fits(group, c.entity, c.types, cued, words)]


def _stage(
    search: Search, limit: int, forms: Callable[[MentionGroup, Found[Form]], list[Form]]
) -> Stage[MentionGroup, Form]:
    return Stage(search, limit, lambda group, found: [(form.text, form) for form in forms(group, found)])


def _search_text(group: MentionGroup) -> str:
    """A company is searched for without its legal form, which the knowledge base may spell in any way."""
    main = group.forms[0].text
    return without_legal_form(main) if group.is_proper else main


def _is_known(group: MentionGroup, found: Found[Form]) -> bool:
    """A hit on an acronym does not count if the text says what the acronym stands for."""
    routes = {form.route for form, hits in found if not all(_is_only_near(group, hit) for hit in hits)}
    if group.forms[0].route is Route.DEFINITION:
        return Route.DEFINITION in routes
    return bool(routes - {Route.DERIVED, Route.FULL_NAME, Route.HEAD, Route.PARTIAL})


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
        return Candidate(hit.entity, hit.entity.name, Naming.LABEL, Form(_search_text(group), Route.FUZZY))
    return Candidate(hit.entity, hit.text, hit.naming, form)


def _is_only_near(group: MentionGroup, hit: Hit) -> bool:
    """A qualifier picks one of a proper name's bearers, but is part of a term's meaning."""
    return hit.naming == Naming.BARE and not group.is_proper
