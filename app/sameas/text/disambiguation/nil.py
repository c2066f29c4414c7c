"""A span that a person marked names something. One that was detected may not, so its candidates need more evidence."""

import math
import re

from sameas.kb.model import Naming
from sameas.language.tagging import is_common_word
from sameas.language.words import STOP_WORDS
from sameas.text.candidates.forms import Route
from sameas.text.disambiguation.features import NEAR_ROUTES
from sameas.text.mentions.passages import MentionGroup, Passage
from sameas.text.model import Candidate, Candidates

# In log-odds, chosen on the sets of docs/benchmarks.md.
NEAR_NAME = 4.0
CHANCE_MATCHES = {
    "detected": 1.0,
    "ordinary word": 4.0,  # Police
    "end of a name": 3.0,  # Sarah Bush
    "start of a name": 2.0,
    "undefined acronym": 2.0,
    "alias": 1.0,
}
LARGE = 20_000
"""With so many entities these count in full. A small knowledge base seldom has a word by chance."""
_WORD_BEFORE = re.compile(r"([^\W\d_]+) $")
_WORD_AFTER = re.compile(r" ([^\W\d_]+)")


def discount(passage: Passage, candidates: Candidates, entities: int) -> None:
    """Move each candidate's share of the score towards NIL, by as much as there is reason to doubt it."""
    for group in passage.groups:
        listed, of_span = candidates[group], _span_doubts(passage.document_text, group)
        nil = max(0.0, 1 - sum(candidate.score for candidate in listed))
        for candidate in listed:
            by_chance = math.expm1(sum(CHANCE_MATCHES[doubt] for doubt in of_span + _name_doubts(group, candidate)))
            doubt = math.log1p(by_chance * min(1.0, entities / LARGE)) + NEAR_NAME * (
                candidate.form.route in NEAR_ROUTES
            )
            candidate.score *= math.exp(-doubt)
            candidate.parts["name"] -= doubt
        total = (nil + sum(candidate.score for candidate in listed)) or 1.0
        for candidate in listed:
            candidate.score /= total


def _span_doubts(text: str, group: MentionGroup) -> list[str]:
    """One mention that stands alone speaks for the others."""
    before = (_WORD_BEFORE.search(text, max(0, start - 40), start) for start, _ in group.spans)
    after = (_WORD_AFTER.match(text, end) for _, end in group.spans)
    found = {
        "detected": True,
        "ordinary word": group.text.istitle() and is_common_word(group.text),
        "end of a name": group.is_proper and all(map(_is_name_part, before)),
        "start of a name": group.is_proper and all(map(_is_name_part, after)),
    }
    return [doubt for doubt, holds in found.items() if holds]


def _is_name_part(word: re.Match[str] | None) -> bool:
    return bool(word and word[1][0].isupper() and word[1].lower() not in STOP_WORDS)


def _name_doubts(group: MentionGroup, candidate: Candidate) -> list[str]:
    is_alias = candidate.form.route in (Route.EXACT, Route.VARIANT) and candidate.naming == Naming.ALIAS
    found = {
        "undefined acronym": is_alias and group.text.isupper(),
        "alias": is_alias and group.is_proper,
    }
    return [doubt for doubt, holds in found.items() if holds]
