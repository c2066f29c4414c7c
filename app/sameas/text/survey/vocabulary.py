"""The words of a knowledge base's names, so that a text's words find them in whatever form."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

from sameas.language.compounds import parts_of
from sameas.language.languages import Language
from sameas.names.normalise import name_key

SHORTEST_INFLECTED = 3
_WORD = re.compile(r"[^\W\d_]+")


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """All words are folded."""

    lemmas: dict[str, str] = field(default_factory=dict)
    """Each word's lemma; empty where that is the word itself."""
    by_stem: dict[str, list[str]] = field(default_factory=dict)

    def relatives(self, word: str, language: Language) -> tuple[list[str], list[str]]:
        """The names' words that are this one inflected, and those that only share its stem."""
        if len(word) < SHORTEST_INFLECTED or not word.isalpha():
            return [], []
        key, lemma = name_key(word), language.spelt_one_way(name_key(language.lemma(word)))
        found = sorted({other for stem in _stems(word, language) for other in self.by_stem.get(stem, ())} - {key})
        inflected = [other for other in found if lemma in map(language.spelt_one_way, (other, self.lemmas[other]))]
        return inflected, [other for other in found if other not in inflected]

    def parts(self, key: str, language: Language) -> tuple[str, ...]:
        """Of a compound. Any other word is its own only part."""
        return _parts(self, key) if language.writes_compounds else (key,)


@lru_cache(maxsize=200_000)
def _parts(vocabulary: Vocabulary, key: str) -> tuple[str, ...]:
    return tuple(parts_of(key, vocabulary.lemmas.__contains__))


def _stems(word: str, language: Language) -> set[str]:
    """A dictionary may know only one of two forms of a word, and a stemmer misses the irregular ones."""
    return {language.stem(word), language.stem(language.lemma(word))}


def vocabulary_of(names: Iterable[str], language: Language) -> Vocabulary:
    words = {word for name in names for word in _WORD.findall(name) if len(word) >= SHORTEST_INFLECTED}
    lemmas, by_stem = {}, defaultdict(set)
    for word in sorted(words if language.capitalises_nouns else {word.lower() for word in words}):
        key, lemma = name_key(word), name_key(language.lemma(word))
        lemmas[key] = lemma if lemma != key else ""
        for stem in _stems(word, language):
            by_stem[stem].add(key)
    return Vocabulary(lemmas, {stem: sorted(keys) for stem, keys in by_stem.items()})
