"""The entities that each group may mean (ABACO, algorithm 2)."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from sameas.graph import Graph
from sameas.kb import lookup
from sameas.kb.lookup import Hit
from sameas.kb.model import Kb, Naming
from sameas.text.candidates import type_rules
from sameas.text.candidates.forms import Form, Route, head_forms
from sameas.text.mentions.passages import MentionGroup, Passage
from sameas.text.model import Candidate, Candidates
from sameas.text.store import reach
from sameas.text.word_lists import Words

NAMESAKES = 150
PARTIAL_NAMES = 40
FUZZY_NAMES = 20
_Search = Callable[[Graph, Kb, Iterable[str], int], lookup.Hits]
_OWN_NAMINGS = (Naming.LABEL, Naming.BARE)


def find_candidates(graph: Graph, kb: Kb, passages: Sequence[Passage], words: Words, widely: bool) -> Candidates:
    """Known forms first and fuzzy search last. `widely` also takes longer names that hold a proper name's words."""
    forms: dict[MentionGroup, list[Form]] = {}
    for passage in passages:
        sports = type_rules.sports_in(passage.text, words)
        forms |= {group: group.forms + type_rules.forms_from_topic(group, sports) for group in passage.groups}
    found: Candidates = {group: [] for group in forms}

    def add(search: _Search, wanted: Mapping[MentionGroup, Sequence[Form]], limit: int) -> None:
        hits = search(graph, kb, sorted({form.text for own in wanted.values() for form in own}), limit)
        for group, own in wanted.items():
            found[group] = _merged(found[group], ((form, hits[form.text]) for form in own))

    add(lookup.exact, forms, NAMESAKES)
    unknown = [group for group in found if group.forms and not _is_known(group, found[group])]
    unsure = [group for group in found if group.forms and _wants_partial(group, found[group], widely)]
    add(lookup.exact, {s: head_forms(s.forms[0].text) for s in unknown if not s.is_proper}, FUZZY_NAMES)
    add(lookup.with_all_words, {s: [Form(_search_text(s), Route.PARTIAL)] for s in unsure}, PARTIAL_NAMES)
    add(lookup.similar, {s: [Form(_search_text(s), Route.FUZZY)] for s in unknown}, FUZZY_NAMES)
    _apply_type_rules(graph, kb, passages, found, words)
    return found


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


def _search_text(group: MentionGroup) -> str:
    """A company is searched for without its legal form, which the knowledge base may spell in any way."""
    main = group.forms[0].text
    shorter = (form.text for form in group.forms if form.route is Route.VARIANT and main.startswith(form.text))
    return next((text for text in shorter if len(text.split()) < len(main.split())), main)


def _is_known(group: MentionGroup, candidates: list[Candidate]) -> bool:
    """A hit on an acronym does not count if the text says what the acronym stands for."""
    if group.forms[0].route is Route.DEFINITION:
        return any(candidate.form.route is Route.DEFINITION for candidate in candidates)
    return any(candidate.form.route not in (Route.DERIVED, Route.FULL_NAME) for candidate in candidates)


def _wants_partial(group: MentionGroup, candidates: list[Candidate], widely: bool) -> bool:
    if not group.is_proper:
        return False
    is_listed = any(
        candidate.form.route in (Route.WORD_LIST, Route.OWN_LIST, Route.DEFINITION) for candidate in candidates
    )
    return not _is_known(group, candidates) or (widely and not is_listed and len(candidates) < PARTIAL_NAMES // 4)


def _merged(earlier: Sequence[Candidate], found: Iterable[tuple[Form, list[Hit]]]) -> list[Candidate]:
    """One candidate for each entity, by the first form that found it."""
    merged = {candidate.entity.node: candidate for candidate in earlier}
    for form, hits in found:
        for hit in hits:
            known = merged.get(hit.entity.node)
            if (
                known is None
                or form.route in (Route.FULL_NAME, Route.OWN_LIST, Route.TOPIC)
                or (form.route is Route.WORD_LIST and hit.naming in _OWN_NAMINGS)
            ):
                merged[hit.entity.node] = Candidate(hit.entity, hit.text, hit.naming, form)
    return list(merged.values())
