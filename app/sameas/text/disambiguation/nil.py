"""A span that a person marked names something. One that was detected may not, so its candidates need more evidence."""

import math
import re
from collections.abc import Iterator

from sameas.kb.model import Naming
from sameas.language.tagging import is_common_word
from sameas.language.words import STOP_WORDS
from sameas.scoring import Feature, Model, Values
from sameas.text.candidates.forms import Route
from sameas.text.disambiguation.features import NEAR_ROUTES
from sameas.text.mentions.passages import MentionGroup, Passage
from sameas.text.model import Candidate, Candidates

DETECTION = Model(
    "detection",
    (
        Feature("detected", "name", "nobody marked these words as a name"),
        Feature("ordinary word", "name", "it is an ordinary word with a capital, like Police"),
        Feature("end of a name", "name", "it ends a longer name, like Bush in Sarah Bush"),
        Feature("start of a name", "name", "it begins a longer name"),
        Feature("undefined acronym", "name", "it is an acronym that the text does not define"),
        Feature("alias", "name", "the name is only an alias"),
        Feature("near name", "name", "the name is only a near one"),
    ),
)
LARGE = 20_000
"""With so many entities these count in full. A small knowledge base seldom has a word by chance."""
_WORD_BEFORE = re.compile(r"([^\W\d_]+) $")
_WORD_AFTER = re.compile(r" ([^\W\d_]+)")


def discount(passage: Passage, candidates: Candidates, entities: int) -> None:
    """Move each candidate's share of the score towards NIL, by as much as there is reason to doubt it."""
    for group in passage.groups:
        listed = candidates[group]
        nil = max(0.0, 1 - sum(candidate.score for candidate in listed))
        for candidate, values in zip(listed, doubts(passage, group, listed, entities), strict=True):
            odds = DETECTION.log_odds(values)
            candidate.score *= math.exp(odds)
            candidate.parts["name"] += odds
        total = (nil + sum(candidate.score for candidate in listed)) or 1.0
        for candidate in listed:
            candidate.score /= total


def doubts(passage: Passage, group: MentionGroup, candidates: list[Candidate], entities: int) -> Iterator[Values]:
    of_span = _span_doubts(passage.document_text, group)
    for candidate in candidates:
        by_chance = dict.fromkeys(of_span + _name_doubts(group, candidate), 1.0)
        # It is the odds of a match by chance that grow with the knowledge base, not their logarithm.
        whole = -DETECTION.log_odds(by_chance)
        share = math.log1p(math.expm1(whole) * min(1.0, entities / LARGE)) / whole if whole else 1.0
        yield dict.fromkeys(by_chance, share) | {"near name": candidate.form.route in NEAR_ROUTES}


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
