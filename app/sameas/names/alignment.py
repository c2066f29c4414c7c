"""Two names, word against word: which of each one's words the other accounts for, and how well."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Indel

from sameas.names.companies import split_legal_form
from sameas.names.forms import in_latin_letters
from sameas.names.normalise import name_key
from sameas.names.places import places_called
from sameas.names.word_lists import JOINING_WORDS, LONG_FORMS, NUMERALS

MAX_WORDS = 60
LEAST_RATIO = 0.72
"""Words with fewer of their letters in common are different words."""
MOST_CHANGES = 4
"""Letters added and lost. Two slips make four."""
SHORTENED, INITIAL = 0.85, 0.6
LONGEST_RUN = 8
_PART_END = re.compile(r"[,;|\n，、；]|\s[-–—/]\s|:\s|(?=[(\[（])|(?<=[)\]）])")
_HAN = re.compile(r"[\u3400-\u9fff\uac00-\ud7af]")  # A character is a word.
_ORDINAL = re.compile(r"(\d+)(?:st|nd|rd|th)")


class Word(NamedTuple):
    text: str
    meanings: frozenset[str]
    """Itself and all that it may stand for, without spaces."""
    part: int
    """Parts lie between commas, dashes and brackets."""
    in_brackets: bool
    in_capitals: bool


class Reading(NamedTuple):
    words: tuple[Word, ...]
    """Without legal forms and joining words."""
    legal_forms: frozenset[str]


Link = tuple[int, int, float]
"""The place of a word of one name, that of the other's word which it accounts for, and how well."""


def parts_of(name: str) -> list[str]:
    return [part for found in _PART_END.split(name) if (part := found.strip())]


@lru_cache(maxsize=30_000)
def read(name: str) -> Reading:
    words: list[Word] = []
    forms: set[str] = set()
    for number, part in enumerate(parts_of(name)):
        latin = in_latin_letters(_HAN.sub(r" \g<0> ", part)) if _HAN.search(part) else part
        # The last part may be the legal form alone, as in "Acme, Inc."
        lead = [words[-1].text] if words and len(latin) <= len("Co. Ltd.") and "." in latin else []
        bare, own_forms = split_legal_form([*lead, *name_key(in_latin_letters(name_key(latin))).split()])
        capitals = {name_key(word) for word in latin.split() if word.isupper()} if latin != latin.lower() else set()
        kept = [word for word in bare[len(lead) :] if word not in JOINING_WORDS] or bare[len(lead) :]
        words += [_word(word, number, part[0] in "([（", word in capitals) for word in kept]
        forms |= own_forms
    return Reading(tuple(words[:MAX_WORDS]), frozenset(forms))


def _word(text: str, part: int, in_brackets: bool, in_capitals: bool) -> Word:
    if ordinal := _ORDINAL.fullmatch(text):
        text = ordinal[1]
    return Word(text, _meanings(text, in_capitals), part, in_brackets, in_capitals)


@lru_cache(maxsize=30_000)
def _meanings(word: str, in_capitals: bool) -> frozenset[str]:
    places = (
        name_key(place).replace(" ", "") for place in places_called(word.upper() if in_capitals else word.title())
    )
    return frozenset({word, NUMERALS.get(word, word), word.lstrip("0") or word, *LONG_FORMS.get(word, ()), *places})


def _spelling(one: str, other: str) -> float:
    """How surely two different spellings are one word: by a slip, an ending, or cutting it short."""
    ratio = Indel.normalized_similarity(one, other, score_cutoff=LEAST_RATIO)
    if not ((ratio or one[0] == other[0]) and one.isalpha() and other.isalpha()):
        return 0.0
    shorter, longer = (one, other) if len(one) <= len(other) else (other, one)
    if longer.startswith(shorter) and len(shorter) != 2:
        return max(ratio, INITIAL if len(shorter) == 1 else SHORTENED)
    return ratio if len(shorter) > 2 and ratio and Indel.distance(one, other) <= MOST_CHANGES else 0.0


def links(own: Sequence[Word], other: Sequence[Word]) -> list[Link]:
    found, own_done, other_done = [], set(), set()
    others = [(j, word.text, word.meanings) for j, word in enumerate(other)]
    for i, (text, meanings, *_) in enumerate(own):
        for j, other_text, other_meanings in others:
            if strength := _spelling(text, other_text) if meanings.isdisjoint(other_meanings) else 1.0:
                found.append((i, j, strength))
                if strength == 1:
                    own_done.add(i)
                    other_done.add(j)
    if len(other) > 1:
        found += [(i, j, s) for i, a in enumerate(own) if i not in own_done for j, s in _runs(a, other, other_done)]
    if len(own) > 1:
        found += [(i, j, s) for j, b in enumerate(other) if j not in other_done for i, s in _runs(b, own, own_done)]
    return found


def _runs(word: Word, words: Sequence[Word], done: set[int]) -> Iterator[tuple[int, float]]:
    """The run of words that this one is, written together or as their initials."""
    beginnings = [meaning[0] for meaning in word.meanings]
    for start in range(len(words) - 1):
        if start in done or words[start].text[0] not in beginnings:
            continue
        together, initials = words[start].text, words[start].text[0]
        for end in range(start + 1, min(len(words), start + LONGEST_RUN)):
            together, initials = together + words[end].text, initials + words[end].text[0]
            if together in word.meanings:
                yield from ((index, 1.0) for index in range(start, end + 1))
            elif initials == word.text and (word.in_capitals or len(initials) > 2):
                yield from ((index, SHORTENED) for index in range(start, end + 1))
