"""How much of a text and of a name is the same, with each word weighed by its rarity.

The text may hold more than the name, as an affiliation does. So the name is compared with the run of the text's
parts that fits it best, and the rest is context.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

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


class Overlap(NamedTuple):
    text: tuple[Weighed, ...]
    """The text's words where it has the name."""
    name: tuple[Weighed, ...]
    rest: tuple[Weighed, ...]
    """The text's other words."""
    qualifier: tuple[Weighed, ...]
    """What the name has in brackets, or after a comma if the text has none of that."""

    @property
    def share(self) -> float:
        return _harmonic(covered(self.text), covered(self.name))


def covered(words: Iterable[Weighed]) -> float:
    total = found = 0.0
    for _, weight, matched in words:
        total, found = total + weight, found + weight * matched
    return found / total if total else 0.0


def _harmonic(one: float, other: float) -> float:
    return 2 * one * other / (one + other) if one and other else 0.0


@lru_cache(maxsize=200_000)
def _weight(word: str, meanings: frozenset[str], rarity: Rarity) -> float:
    least = min(map(rarity, meanings))
    return max(LEAST_WEIGHT, min(least, COMMON) if word in NAME_WORDS else least)


@lru_cache(maxsize=30_000)
def overlap(text: str, name: str, rarity: Rarity) -> Overlap:
    own, other = read(text).words, read(name).words
    found = links(own, other)
    own_weights, other_weights = ([_weight(w.text, w.meanings, rarity) for w in words] for words in (own, other))
    touched = {other[link.other].part for link in found if link.strength == 1}
    main = [j for j, w in enumerate(other) if w.part == other[0].part or (not w.in_brackets and w.part in touched)]

    def within(first: int, last: int) -> Overlap:
        inside = [i for i, word in enumerate(own) if first <= word.part <= last]
        kept = [link for link in found if first <= own[link.own].part <= last]
        return Overlap(
            _weighed(own, own_weights, inside, kept, 0),
            _weighed(other, other_weights, main, kept, 1),
            _weighed(own, own_weights, [i for i in range(len(own)) if i not in inside], found, 0),
            _weighed(other, other_weights, [j for j in range(len(other)) if j not in main], found, 1),
        )

    parts = sorted({own[link.own].part for link in found if link.other in main}) or [0]
    runs = [(first, last) for first in parts for last in parts if 0 <= last - first < MOST_PARTS]
    return max((within(*run) for run in runs), key=lambda each: (round(each.share, 6), -len(each.rest)))


def _weighed(
    words: Sequence[Word], weights: Sequence[float], chosen: Sequence[int], found: Sequence[Link], side: int
) -> tuple[Weighed, ...]:
    if not chosen:
        return ()
    best = [0.0] * len(words)
    for link in found:
        index = link.other if side else link.own
        best[index] = max(best[index], link.strength)
    return tuple([Weighed(words[index], weights[index], best[index]) for index in chosen])
