"""Brackets that tell namesakes apart, as in "Orca (small)" and "Orca (large)", and so belong to the name."""

import re
from collections import defaultdict
from dataclasses import dataclass

from sameas.language.words import STOP_WORDS, word_set

_BRACKET = re.compile(r"(?<![\w-])([^\W_][\w-]{0,40})( ?)\(([^\W\d_][\w-]{0,20}(?: [^\W\d_][\w-]{1,20})?)\)")
_OXIDATION_STATE = re.compile("I{1,3}|IV|VI{0,3}")
# These send the reader to a place in the paper or in a figure, or say whose a thing is.
_POINTERS = STOP_WORDS | word_set(
    """appendix arrow arrowhead arrowheads arrows black blue bottom center centre dashed dotted figure gray green grey
    inset left lower middle ours red right see solid table top upper white yellow
    bar bars circle circles closed diamonds filled line lines open square squares triangle triangles"""
)


@dataclass(frozen=True)
class Qualifier:
    start: int
    end: int
    words: str


def find(text: str) -> dict[int, Qualifier]:
    """By the end of the name. A bracket counts if the name has another elsewhere, or if it is an ion's charge."""
    by_name = defaultdict(list)
    found = {}
    for match in _BRACKET.finditer(text):
        name, space, words = match.groups()
        qualifier = Qualifier(match.start(3) - 1, match.end(), words)
        if not space and name.istitle() and len(name) <= 2 and _OXIDATION_STATE.fullmatch(words):
            found[match.end(1)] = qualifier
        elif space and name != name.lower() and _could_qualify(words):
            by_name[name].append((match.end(1), qualifier, _word_before(text, match)))
    for brackets in by_name.values():
        # "Harbour Bank (Kolby)" and "River Bank (Marnsted)" are no namesakes.
        for before in {before for *_, before in brackets}:
            namesakes = {end: qualifier for end, qualifier, own in brackets if own in (before, None)}
            if len({qualifier.words.lower() for qualifier in namesakes.values()}) > 1:
                found |= namesakes
    return found


def _could_qualify(words: str) -> bool:
    """An acronym, a code or a panel's letter does not."""
    parts = words.split()
    is_plain = all(len(part) > 2 and part[1:].islower() and part.replace("-", "").isalpha() for part in parts)
    return is_plain and _POINTERS.isdisjoint(words.lower().split())


def _word_before(text: str, match: re.Match[str]) -> str | None:
    """The capitalised word before this one, if any. None if it opens a sentence, and so may be any word."""
    before = re.search(r"(^|[.!?\n]\s*)?\b([A-Z][\w-]*) $", text[max(0, match.start() - 40) : match.start()])
    return "" if before is None else before[2] if before[1] is None else None
