"""Acronyms that a text defines, after Schwartz and Hearst (2003)."""

import re
from dataclasses import dataclass

_BRACKET = re.compile(r"\(\s?([^()\n]{2,120})\)")
_WORD = re.compile(r"\S+")
_CLAUSE_END = re.compile(r"[.!?;:,]\s|[()\[\]]|\n\s*\n")
_LOOK_BACK = 200
_MINOR_WORDS = frozenset(
    {"a", "an", "and", "as", "at", "by", "for", "from", "in", "is", "of", "on", "the", "to", "with"}
)


@dataclass(frozen=True)
class Definition:
    short: str
    short_start: int
    short_end: int
    long: str
    long_start: int
    long_end: int


def definitions(text: str) -> list[Definition]:
    """Each "long form (LF)" and "LF (long form)" of the text, in order."""
    found = (_definition_at(text, bracket) for bracket in _BRACKET.finditer(text))
    return [definition for definition in found if definition]


def _definition_at(text: str, bracket: re.Match[str]) -> Definition | None:
    inside = re.split(r"[,;] ", bracket[1])[0].rstrip()
    inside_start, inside_end = bracket.start(1), bracket.start(1) + len(inside)
    window = max(0, bracket.start() - _LOOK_BACK)
    clause = max((end.end() for end in _CLAUSE_END.finditer(text, window, bracket.start())), default=window)
    words = list(_WORD.finditer(text, clause, bracket.start()))
    if not words:
        return None
    if _is_short_form(inside):
        most_words = min(len(inside) + 5, 2 * len(inside))
        start, end = words[-most_words:][0].start(), words[-1].end()
        if (offset := _long_form_start(inside, text[start:end])) is not None:
            return Definition(inside, inside_start, inside_end, text[start + offset : end], start + offset, end)
    last = words[-1]
    if _is_short_form(last[0]) and not last[0].istitle() and _long_form_start(last[0], inside) == 0:
        return Definition(last[0], *last.span(), inside, inside_start, inside_end)
    return None


def _is_short_form(text: str) -> bool:
    return 2 <= len(text) <= 10 and len(text.split()) <= 2 and text[0].isalnum() and text != text.lower()


def _long_form_start(short: str, words: str) -> int | None:
    """Where the shortest end of `words` begins that holds the short form's characters, the first at a word's start."""
    letters = [letter.lower() for letter in short if letter.isalnum()]
    if len(letters) < 2:
        return None
    position = _by_initials(short, words)
    if position is None:
        position = len(words)
        for index in reversed(range(len(letters))):
            position -= 1
            while position >= 0 and (
                words[position].lower() != letters[index] or (index == 0 and not _starts_word(words, position))
            ):
                position -= 1
            if position < 0:
                return None
    while position > 0 and words[position - 1].isalnum():
        position -= 1
    long = words[position:]
    return position if len(long) > len(short) + 2 and short not in long.split() else None


def _by_initials(short: str, words: str) -> int | None:
    """Plain initials go first: matching letter by letter would cut "text topic transfer (TTT)" short."""
    wanted = short.removesuffix("s").lower()
    parts = list(re.finditer(r"[^\W_]+", words))
    for candidates in (parts, [part for part in parts if part[0].lower() not in _MINOR_WORDS]):
        last = candidates[-len(wanted) :]
        if "".join(part[0][0].lower() for part in last) == wanted:
            return last[0].start()
    return None


def _starts_word(words: str, position: int) -> bool:
    if position > 0 and words[position - 1].isalnum():
        return False
    return words[position:].split()[0].lower() not in _MINOR_WORDS
