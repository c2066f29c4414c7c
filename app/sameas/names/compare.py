"""Named ways to compare two names."""

import re
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import fuzz

from sameas.names.companies import split_legal_form
from sameas.names.normalise import name_key
from sameas.names.word_lists import JOINING_WORDS, NAME_WORDS, NUMERALS

SAME_WORDS, SAME_BUT_FOR_LEGAL_FORM = 0.98, 0.97
CONTAINED = 0.62
OTHER_WORDS = 60
LONGEST_SYMBOL = 5
_TELLING_SIGN = re.compile(r"[*!?$%@^~=<>]|(?<=\w)[-−](?![\w ])|^\.(?=\w)")


class _Name(NamedTuple):
    key: str
    text: str
    """With its words spelled one way, and without those that tell nothing."""
    words: frozenset[str]
    numbers: frozenset[str]
    legal_forms: frozenset[str]


@lru_cache(maxsize=30_000)
def _read(name: str) -> _Name:
    key = name_key(name)
    bare, forms = split_legal_form(key.split())
    spelled = [NUMERALS.get(word) or NAME_WORDS.get(word, word) for word in bare]
    words = [word for word in spelled if word not in JOINING_WORDS] or spelled
    return _Name(key, " ".join(words), frozenset(words), frozenset(filter(str.isdecimal, words)), forms)


def likeness(one: str, other: str) -> float:
    """By edit distance, from 0 to 1. Word order, legal forms and added words matter little, and numbers much."""
    a, b = _read(one), _read(other)
    if a.text == b.text:
        return 1.0 if a.key == b.key else SAME_WORDS if a.legal_forms == b.legal_forms else SAME_BUT_FOR_LEGAL_FORM
    best = fuzz.ratio(a.text, b.text) / 100
    if not a.words.isdisjoint(b.words):
        only_a, only_b = a.words - b.words, b.words - a.words
        best = max(best, 0.95 * fuzz.token_sort_ratio(a.text, b.text) / 100)
        if not (only_a and only_b):  # "Queen Elizabeth II" holds "Elizabeth II".
            shorter, longer = sorted((len(a.text), len(b.text)))
            best = max(best, CONTAINED + (1 - CONTAINED) * 0.8 * shorter / longer)
        elif fuzz.token_sort_ratio(" ".join(only_a), " ".join(only_b)) < OTHER_WORDS:
            best *= 0.85  # Two memorial hospitals have most letters in common, and nothing else.
    return best if a.numbers == b.numbers else 0.85 * best


def letters(name: str) -> str:
    """Sorted. Where `likeness` is 0.85 or more, so is `fuzz.ratio` of these, which can sift many names at once."""
    return "".join(sorted(_read(name).text))


def other_numbers(one: str, other: str) -> bool:
    """Type II is type 2, and neither is type 3."""
    return _read(one).numbers != _read(other).numbers


def other_case(one: str, other: str) -> bool:
    """Whether a short name is in capitals and the other is not: EU and Eu, CO and Co."""
    return len(one) <= LONGEST_SYMBOL and one.isupper() != other.isupper()


def signs(name: str) -> tuple[str, ...]:
    """Those that folding drops, and that are more than punctuation: A* is not A, nor .NET NET."""
    return tuple(_TELLING_SIGN.findall(name))


def other_signs(one: str, other: str) -> bool:
    return signs(one) != signs(other)
