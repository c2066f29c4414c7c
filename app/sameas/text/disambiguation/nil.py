"""A span that a person marked names something. One that was detected may not, so its candidates need more evidence."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache

from sameas.kb.model import Naming
from sameas.language.languages import Language
from sameas.language.tagging import is_common_word
from sameas.names.people import given_names
from sameas.scoring import AGAINST, Feature, Model, Values
from sameas.text.candidates.forms import NEAR_ROUTES, Route
from sameas.text.context import Context
from sameas.text.mentions.passages import MentionGroup, Passage
from sameas.text.model import Candidate, Candidates

DETECTION = Model(
    "detection",
    (
        Feature("detected", "name", "nobody marked these words as a name", AGAINST),
        Feature("detected term", "name", "nobody marked these words as a term", AGAINST),
        Feature("ordinary word", "name", "it is an ordinary word with a capital, like Police", AGAINST),
        Feature("also in lower case", "name", "the text has the same word in lower case too", AGAINST),
        Feature("obscure", "name", "a little-known entity is more often met by chance", AGAINST),
        Feature("lower case", "name", "it is in lower case, and most entities have proper names", AGAINST),
        Feature("end of a name", "name", "it ends a longer name, like Bush in Sarah Bush", AGAINST),
        Feature("start of a name", "name", "it begins a longer name", AGAINST),
        Feature("undefined acronym", "name", "it is an acronym that the text does not define", AGAINST),
        Feature("alias", "name", "the name is only an alias", AGAINST),
        Feature("word as alias", "name", "it is one ordinary word, and only an alias", AGAINST),
        Feature("derived", "name", "the word only shares its stem with the name", AGAINST),
        Feature("near name", "name", "the name is only a near one", AGAINST),
    ),
)
LARGE = 20_000
"""With so many entities these count in full. A small knowledge base seldom has a word by chance."""
WELL_KNOWN = 0.75
_ALWAYS_IN_FULL = ("near name", "derived")
_WORD_BEFORE = re.compile(r"([^\W\d_]+) $")
_WORD_AFTER = re.compile(r" ([^\W\d_]+)")


def discount(context: Context, passage: Passage, candidates: Candidates) -> None:
    """Move each candidate's share of the score towards NIL, by as much as there is reason to doubt it."""
    for group in passage.groups:
        listed = candidates[group]
        nil = max(0.0, 1 - sum(candidate.score for candidate in listed))
        for candidate, values in zip(listed, doubts(context, passage, group, listed), strict=True):
            odds = DETECTION.log_odds(values)
            candidate.score *= math.exp(odds)
            candidate.parts["name"] = candidate.parts.get("name", 0.0) + odds
        total = (nil + sum(candidate.score for candidate in listed)) or 1.0
        for candidate in listed:
            candidate.score /= total


def doubts(context: Context, passage: Passage, group: MentionGroup, candidates: list[Candidate]) -> Iterator[Values]:
    of_span = _span_doubts(context, passage, group) if candidates else []
    for candidate in candidates:
        found = of_span + _name_doubts(group, candidate, passage.language)
        by_chance = {doubt: 1.0 for doubt in found if doubt not in _ALWAYS_IN_FULL}
        if not context.survey.is_of_terms:
            # A plain list says of no entity that it is well known, so none is obscure or has fame to outweigh a doubt.
            by_chance["detected"] = top = context.kb.fame(context.kb.max_popularity)
            by_chance["obscure"] = max(0.0, WELL_KNOWN * top - context.kb.fame(candidate.entity.popularity))
        # It is the odds of a match by chance that grow with the knowledge base, not their logarithm.
        whole = -DETECTION.log_odds(by_chance)
        share = math.log1p(math.expm1(whole) * min(1.0, context.kb.entities / LARGE)) / whole if whole else 1.0
        is_yours = candidate.form.route in (Route.OWN_LIST, Route.CORRECTED)
        yield (
            {} if is_yours else dict.fromkeys(found, 1.0) | {doubt: share * value for doubt, value in by_chance.items()}
        )


def _span_doubts(context: Context, passage: Passage, group: MentionGroup) -> list[str]:
    """One mention that stands alone speaks for the others."""
    text, language, of_terms = passage.document_text, passage.language, context.survey.is_of_terms
    before = (_WORD_BEFORE.search(text, max(0, start - 40), start) for start, _ in group.spans)
    after = (_WORD_AFTER.match(text, end) for _, end in group.spans)
    found = {
        "detected term" if of_terms else "detected": True,
        "ordinary word": group.is_proper and group.text.istitle() and _is_ordinary(group.text, language),
        "also in lower case": group.is_proper and group.text.istitle() and group.text.lower() in _words_of(passage),
        "lower case": not (of_terms or group.is_proper),
        "end of a name": group.is_proper and all(_is_name_part(word, language) for word in before),
        "start of a name": group.is_proper and all(_is_name_part(word, language) for word in after),
    }
    return [doubt for doubt, holds in found.items() if holds]


@lru_cache(maxsize=2)
def _words_of(passage: Passage) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", passage.text))


def _is_ordinary(word: str, language: Language) -> bool:
    """Where all nouns have capitals, the dictionary does not tell them from names."""
    if language.is_english:
        return is_common_word(word) and language.is_ordinary(word)  # The tagger's lexicon has texas too.
    return not language.capitalises_nouns and " " not in word and language.is_ordinary(word)


def _is_name_part(found: re.Match[str] | None, language: Language) -> bool:
    if not (found and found[1][0].isupper()) or found[1].lower() in language.stop_words:
        return False
    return not (language.capitalises_nouns and language.is_ordinary(found[1])) or found[1].lower() in given_names()


def _name_doubts(group: MentionGroup, candidate: Candidate, language: Language) -> list[str]:
    route = candidate.form.route
    is_alias = route in (Route.EXACT, Route.VARIANT, Route.DERIVED) and candidate.naming == Naming.ALIAS
    found = {
        "undefined acronym": is_alias and group.text.isupper(),
        "alias": is_alias and group.is_proper,
        "word as alias": is_alias and not group.is_proper and _is_ordinary(group.text, language),
        "derived": route is Route.DERIVED and not group.is_proper,
        "near name": route in NEAR_ROUTES,
    }
    return [doubt for doubt, holds in found.items() if holds]
