"""How much of a text and of a name is the same, with each word weighed by its rarity.

The text may hold more than the name, as an affiliation does. So the name is compared with the run of the text's
parts that fits it best, and the rest is context.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from sameas.names.alignment import Link, Word, links, read
from sameas.names.word_lists import NAME_WORDS

Rarity = Callable[[str], float]
"""Of a folded word, from 0 to 1."""
COMMON = 0.35
"""The most that a word like `Industries` weighs, however few names of a short list have it."""
LEAST_WEIGHT = 0.05
MOST_PARTS = 3


class Weighed(NamedTuple):
    word: Word
    weight: float
    matched: float
    """From 0 to 1."""


Words = tuple[Weighed, ...]


class Overlap(NamedTuple):
    text: Words
    """The text's words where it has the name."""
    name: Words
    rest: Words
    """The text's other words."""
    qualifier: Words
    """What the name has in brackets, or after a comma if the text has none of that."""
    share: float
    """The harmonic mean of how much of `text` and of `name` is covered."""


def covered(words: Iterable[Weighed]) -> float:
    total = found = 0.0
    for _, weight, matched in words:
        total, found = total + weight, found + weight * matched
    return found / total if total else 0.0


def _harmonic(one: float, other: float) -> float:
    return 2 * one * other / (one + other) if one and other else 0.0


@lru_cache(maxsize=20_000)
def _weight(word: str, meanings: frozenset[str], rarity: Rarity) -> float:
    least = min(map(rarity, meanings))
    return max(LEAST_WEIGHT, min(least, COMMON) if word in NAME_WORDS else least)


@lru_cache(maxsize=20_000)
def _unmatched(name: str, rarity: Rarity) -> Words:
    return tuple([Weighed(word, _weight(word.text, word.meanings, rarity), 0.0) for word in read(name).words])


@lru_cache(maxsize=30_000)
def overlap(text: str, name: str, rarity: Rarity) -> Overlap:
    own, other = read(text).words, read(name).words
    own_words, other_words = _unmatched(text, rarity), _unmatched(name, rarity)
    found = links(own, other)
    all_own, all_other = _matched(own_words, found, 0), _matched(other_words, found, 1)
    if not (own and own[-1].part) and not (other and other[-1].part):  # Most names have one part.
        return _overlap(all_own, all_other, (), ())
    touched = {other[j].part for _, j, strength in found if strength == 1}
    main = [j for j, w in enumerate(other) if w.part == other[0].part or (not w.in_brackets and w.part in touched)]
    qualifier = tuple([each for j, each in enumerate(all_other) if j not in main])

    def within(first: int, last: int) -> Overlap:
        kept = [link for link in found if first <= own[link[0]].part <= last]
        matched = all_other if len(kept) == len(found) else _matched(other_words, kept, 1)
        return _overlap(
            tuple([each for each in all_own if first <= each.word.part <= last]),
            tuple([matched[j] for j in main]),
            tuple([each for each in all_own if not first <= each.word.part <= last]),
            qualifier,
        )

    parts = sorted({own[i].part for i, j, _ in found if j in main}) or [0]
    runs = [within(first, last) for first in parts for last in parts if 0 <= last - first < MOST_PARTS]
    return max(runs, key=lambda each: (round(each.share, 6), -len(each.rest)))


def _overlap(text: Words, name: Words, rest: Words, qualifier: Words) -> Overlap:
    return Overlap(text, name, rest, qualifier, _harmonic(covered(text), covered(name)))


def _matched(words: Words, found: Sequence[Link], side: Literal[0, 1]) -> Words:
    matched = list(words)
    for link in found:
        word, weight, best = matched[link[side]]
        if link[2] > best:
            matched[link[side]] = Weighed(word, weight, link[2])
    return tuple(matched)
