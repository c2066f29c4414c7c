"""The entities that each sense may mean (ABACO, algorithm 2)."""

from collections.abc import Iterable, Sequence

from sameas.graph import Graph
from sameas.kb import lookup
from sameas.kb.lookup import Hit
from sameas.kb.model import Kb, Naming
from sameas.text import type_rules
from sameas.text.forms import Form, Route, head_forms
from sameas.text.model import Candidate, Candidates
from sameas.text.passages import Passage, Sense
from sameas.text.store import reach
from sameas.text.word_lists import Words

NAMESAKES = 150
PARTIAL_NAMES = 40
FUZZY_NAMES = 20
_OWN_NAMINGS = (Naming.LABEL, Naming.BARE)


def find_candidates(graph: Graph, kb: Kb, passages: Sequence[Passage], words: Words, widely: bool) -> Candidates:
    """Known forms first and fuzzy search last. `widely` also takes longer names that hold a proper name's words."""
    forms = {
        sense: sense.forms + type_rules.forms_from_topic(sense, sports)
        for passage in passages
        for sports in [type_rules.sports_in(passage.text, words)]
        for sense in passage.senses
    }
    exact = lookup.exact(graph, kb, {form.text for listed in forms.values() for form in listed}, NAMESAKES)
    found = {sense: _merged((form, exact[form.text]) for form in listed) for sense, listed in forms.items()}

    unsure = [sense for sense in found if sense.forms and _wants_partial(sense, found[sense], widely)]
    partial = lookup.with_all_words(graph, kb, {_search_text(sense) for sense in unsure}, PARTIAL_NAMES)
    unknown = [sense for sense in found if sense.forms and not _is_known(sense, found[sense])]
    fuzzy = lookup.similar(graph, kb, {_search_text(sense) for sense in unknown}, FUZZY_NAMES)
    heads = {sense: head_forms(sense.forms[0].text) for sense in unknown if not sense.is_proper}
    exact = lookup.exact(graph, kb, {form.text for listed in heads.values() for form in listed}, FUZZY_NAMES)
    for sense, listed in heads.items():
        found[sense] = _merged(((form, exact[form.text]) for form in listed), found[sense])
    for senses, hits, route in ((unsure, partial, Route.PARTIAL), (unknown, fuzzy, Route.FUZZY)):
        for sense in senses:
            text = _search_text(sense)
            found[sense] = _merged([(Form(text, route), hits[text])], found[sense])

    kinds = reach.types_and_parents(graph, kb, {c.entity.node for listed in found.values() for c in listed})
    for listed in found.values():
        for candidate in listed:
            candidate.types, candidate.parents = kinds[candidate.entity.node]
    for passage in passages:
        cued = type_rules.cued_types(passage.text, words)
        for sense in passage.senses:
            found[sense] = [
                candidate
                for candidate in found[sense]
                if type_rules.fits(sense, candidate.entity, candidate.types, cued, words)
                or (len(found[sense]) == 1 and sense.is_proper)
            ]
    return found


def _search_text(sense: Sense) -> str:
    """A company is searched for without its legal form, which the knowledge base may spell in any way."""
    main = sense.forms[0].text
    shorter = (form.text for form in sense.forms if form.route is Route.VARIANT and main.startswith(form.text))
    return next((text for text in shorter if len(text.split()) < len(main.split())), main)


def _is_known(sense: Sense, candidates: list[Candidate]) -> bool:
    """A hit on an acronym does not count if the text says what the acronym stands for."""
    if sense.forms[0].route is Route.DEFINITION:
        return any(candidate.form.route is Route.DEFINITION for candidate in candidates)
    return any(candidate.form.route not in (Route.DERIVED, Route.FULL_NAME) for candidate in candidates)


def _wants_partial(sense: Sense, candidates: list[Candidate], widely: bool) -> bool:
    if not sense.is_proper:
        return False
    is_listed = any(
        candidate.form.route in (Route.WORD_LIST, Route.OWN_LIST, Route.DEFINITION) for candidate in candidates
    )
    return not _is_known(sense, candidates) or (widely and not is_listed and len(candidates) < PARTIAL_NAMES // 4)


def _merged(found: Iterable[tuple[Form, list[Hit]]], earlier: Sequence[Candidate] = ()) -> list[Candidate]:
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
