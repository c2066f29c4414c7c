"""Mentions that lean on another part of their document: acronyms, surnames and pronouns."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from sameas.language.acronyms import definitions
from sameas.language.languages import ENGLISH, Language
from sameas.language.tagging import is_common_word
from sameas.language.words import STOP_WORDS, singular
from sameas.names.people import given_names
from sameas.names.word_lists import PARTICLES
from sameas.text.mentions.known_names import Word

Span = tuple[int, int]
PRONOUNS = frozenset({"he", "him", "his", "himself", "she", "her", "hers", "herself"})
PRONOUN_REACH = 400
LONGEST_PERSON_NAME = 4
_ACRONYM = re.compile(r"(?=.*[A-Z].*[A-Z\d])[\w-]{2,10}")
_OPENING, _CLOSING = re.compile(r"\s*\(\s*"), re.compile(r"\s?[);,]")
_SHORTENED_GENUS = re.compile(r"(?<![\w.])([A-Z])\.\s?([a-z]{3,})\b")
_BINOMIAL = re.compile(r"\b([A-Z][a-z]{2,})\s([a-z]{3,})\b")
_SUFFIX = re.compile(r",? (?:Jr|Sr|II|III|IV)\.?$")


@dataclass(frozen=True)
class FullName:
    text: str
    of_person: bool
    """A surname is all but sure to mean the person. `Stanford` may or may not mean Stanford University."""


def long_forms(text: str, spans: Sequence[Span]) -> dict[str, str]:
    """What each acronym or shortened name stands for in this document."""
    found = {definition.short: definition.long for definition in reversed(definitions(text))}
    ordered = sorted(spans)
    for (start, end), (next_start, next_end) in pairwise(ordered):
        # A mention alone in brackets after another is its short form, even if the letters are in another order.
        long, short = text[start:end], text[next_start:next_end]
        in_brackets = _OPENING.fullmatch(text, end, next_start) and _CLOSING.match(text, next_end)
        if in_brackets and _ACRONYM.fullmatch(short) and not _ACRONYM.fullmatch(long):
            found[short] = long
    by_initials = {_initials(text[start:end]): text[start:end] for start, end in reversed(ordered)}
    for start, end in ordered:
        if len(short := text[start:end]) > 2 and short.isupper() and short in by_initials:
            found.setdefault(short, by_initials[short])
    return found | {singular(short): long for short, long in found.items()} | _shortened_genera(text)


def _shortened_genera(text: str) -> dict[str, str]:
    """`E. coli`, where the text has `Escherichia coli` too, or else has written out just one genus with an E."""
    shortened = {match[0]: (match[1], match[2]) for match in _SHORTENED_GENUS.finditer(text)}
    written = set(_BINOMIAL.findall(text)) if shortened else set()
    genera = {(genus[0], species): genus for genus, species in sorted(written)}
    found = {short: f"{genera[parts]} {parts[1]}" for short, parts in shortened.items() if parts in genera}
    for short, (initial, species) in shortened.items():
        alike = {long.split()[0] for long in found.values() if long[0] == initial}
        if len(alike) == 1 and species not in STOP_WORDS:
            found.setdefault(short, f"{min(alike)} {species}")
    return found


def short_forms(text: str, mentions: Sequence[Span], words: Sequence[Word]) -> list[Span]:
    """Wherever the text has a short form of one of its mentions, or of a phrase that ends in one."""
    endings = {text[start:end].lower() for start, end in mentions}
    shorts = [short for short, long in long_forms(text, mentions).items() if long.lower().endswith((*endings,))]
    shorts += _shortened_genera(text)
    if not shorts:
        return []
    starts, ends = {word.start for word in words}, {word.end for word in words}
    found = {match.span() for short in shorts for match in re.finditer(re.escape(short) + "s?", text)}
    return sorted((span for span in found if span[0] in starts and span[1] in ends), key=lambda s: (s[0], -s[1]))


def _initials(name: str) -> str:
    return "".join(word[0] for word in re.split(r"[\s-]+", name) if word and word not in STOP_WORDS).upper()


def is_person_name(name: str, language: Language = ENGLISH) -> bool:
    """`Bill Clinton` and `Bo Xilai` are; `Northern Ireland` and `Lamar County` are not."""
    words = _SUFFIX.sub("", name).split()
    if not 2 <= len(words) <= LONGEST_PERSON_NAME or name.isupper():
        return False
    if not all(word[0].isupper() or word in PARTICLES for word in words):
        return False
    first, last = words[0].lower(), words[-1].lower()
    if not language.is_english:
        return first in given_names() and len(words) == 2
    if first in given_names():
        return len(words) == 2 or not is_common_word(last) or len(words[1].rstrip(".")) == 1
    return not is_common_word(first) and not is_common_word(last) and not first.endswith(".")


def full_names(names: Sequence[str], language: Language) -> dict[str, FullName]:
    """For each first or last part of these names, the first name that has it."""
    found: dict[str, FullName] = {}
    people = [name for name in names if is_person_name(name, language)]
    for name in people:
        words = _SUFFIX.sub("", name).split()
        for start in range(1, len(words)):
            found.setdefault(" ".join(words[start:]), FullName(name, True))
            found.setdefault(" ".join(words[start:]).replace("-", " "), FullName(name, True))
    for name in names:
        words = name.split()
        for end in range(1, min(len(words), LONGEST_PERSON_NAME)):
            if name[0].isupper():
                found.setdefault(" ".join(words[:end]), FullName(name, False))
    return found


def antecedents(text: str, spans: Sequence[Span]) -> dict[Span, Span]:
    """For each pronoun, the person that it most likely means: the first one named in the stretch before it."""
    pronouns = [(start, end) for start, end in spans if text[start:end].lower() in PRONOUNS]
    if not pronouns:
        return {}
    people = sorted((start, end) for start, end in spans if is_person_name(text[start:end]))
    found = {}
    for start, end in pronouns:
        earliest = bisect_left(people, (start - PRONOUN_REACH, 0))
        if earliest < len(people) and people[earliest][0] < start:
            found[start, end] = people[earliest]
    return found
