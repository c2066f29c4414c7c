"""How alike two names are in their letters: the cosine of their trigrams, each weighed by its rarity."""

import math
from collections import Counter
from collections.abc import Iterable, Set
from dataclasses import dataclass
from functools import cached_property, lru_cache

from sameas.names.normalise import trigrams


@lru_cache(maxsize=200_000)
def _of_word(word: str) -> frozenset[str]:
    return frozenset(trigrams(word))


def grams_of(key: str) -> frozenset[str]:
    return frozenset().union(*map(_of_word, key.split()))


class _Weights(dict[str, float]):
    rarest = 1.0

    def __missing__(self, gram: str) -> float:
        return self.rarest


@dataclass(frozen=True, eq=False)
class Letters:
    frequencies: dict[str, int]
    """In how many of the sampled names each trigram stands, if in several."""
    names: int

    @cached_property
    def _squared(self) -> _Weights:
        weights = _Weights({gram: self._idf(count) ** 2 for gram, count in self.frequencies.items()})
        weights.rarest = self._idf(1) ** 2
        return weights

    def _idf(self, count: int) -> float:
        return 1 + math.log((1 + self.names) / (1 + count))

    def weight(self, grams: Set[str]) -> float:
        return math.fsum(map(self._squared.__getitem__, grams))  # Exact, so that a set's order does not matter.

    def likeness(self, one: str, other: str) -> float:
        """Of two keys."""
        (own, length), (others, other_length) = _measured(self, one), _measured(self, other)
        return self.weight(own & others) / (length * other_length)


@lru_cache(maxsize=20_000)
def _measured(letters: Letters, key: str) -> tuple[frozenset[str], float]:
    grams = grams_of(key)
    return grams, math.sqrt(letters.weight(grams)) or 1.0


def letters_of(keys: Iterable[str]) -> Letters:
    listed = list(keys)
    counts = Counter(gram for key in listed for gram in grams_of(key))
    return Letters({gram: count for gram, count in sorted(counts.items()) if count > 1}, len(listed))
