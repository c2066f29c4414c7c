"""Where sentences begin and end, in time linear in the text's length."""

import re

from sameas.language.words import word_set

_NEVER_LAST = word_set(
    """approx ca capt cf col dr e.g eq eqn eqs fig figs ft gen gov i.e lt messrs mr mrs ms mt pp prof ref refs rep
    resp rev sec sect sen sgt st tab viz vol vs"""
)
_BEFORE_NUMBERS = word_set("""al apr art aug ch dec feb jan jul jun mar no nos nov oct p sep sept""")
_OPENERS = word_set("""A An But He However I If In It She That The There These They This We""")
_LONGEST_ABBREVIATION = 12

_BOUNDARY = re.compile(
    r"(?P<stop>[.!?…][\"'”’»)\]]{0,3})(?=\s)"
    r"|[。！？][」』”）]?"
    r"|\n(?=[ \t\r]{0,80}\n|[ \t]{0,20}(?:[•►▪‣]|[-*] ))"
)
_NEXT_WORD = re.compile(r"\s+([\"'“‘«(\[]{0,3})(\w{0,30})")
_LAST_WORD = re.compile(r"[\w.]*$")
_INITIALS = re.compile(r"(?:[A-Z]\.)*[A-Z]|(?:[a-z]\.)+[a-z]|Inc|Ltd|Co|Corp|Jr|Sr|al")


def sentence_spans(text: str) -> list[tuple[int, int]]:
    """The start and end of each sentence, without the space around it. A blank line always ends one."""
    ends = [match.end() for match in _BOUNDARY.finditer(text) if not match["stop"] or _ends_sentence(text, match)]
    spans = []
    for start, end in zip([0, *ends], [*ends, len(text)], strict=True):
        piece = text[start:end]
        if stripped := piece.strip():
            first = start + len(piece) - len(piece.lstrip())
            spans.append((first, first + len(stripped)))
    return spans


def _ends_sentence(text: str, stop: re.Match[str]) -> bool:
    following = _NEXT_WORD.match(text, stop.end())
    bracket, word = following.groups() if following else ("", "")
    if word.islower() and word.isalpha():
        return False
    if stop["stop"] != ".":
        return True
    before = _LAST_WORD.search(text[max(0, stop.start() - _LONGEST_ABBREVIATION) : stop.start()])
    last = before[0] if before else ""
    if last.lower() in _NEVER_LAST and not (last.isupper() or last == "ms"):
        return False
    if last.lower() in _BEFORE_NUMBERS and (bracket or word[:1].isdigit()):
        return False
    return word in _OPENERS if _INITIALS.fullmatch(last) else True
