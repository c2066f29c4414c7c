"""How alike a mention and a name are, and how well an entity's description fits a passage."""

import math
from collections import Counter
from collections.abc import Iterable, Set
from dataclasses import dataclass
from functools import lru_cache
from itertools import repeat

from rapidfuzz import fuzz
from rapidfuzz.distance import DamerauLevenshtein, JaroWinkler

from sameas.kb.model import Entity
from sameas.kb.terms import TermStatistics, terms
from sameas.language.languages import Language
from sameas.language.words import singular
from sameas.text.candidates.forms import Route
from sameas.text.mentions.passages import Passage
from sameas.text.survey.vocabulary import Vocabulary

K1, B = 1.2, 0.75
SAME_WORD = 0.9
SHORTEST_WITH_SLIP = 10
_HINTS = (Route.WORD_LIST, Route.OWN_LIST, Route.DEFINITION, Route.VARIANT)


def context_terms(passage: Passage) -> set[str]:
    """The passage's words, and the names that it only hints at: Greece for "Greek", California for "Calif."."""
    hinted = (form.text for group in passage.groups for form in group.forms if form.route in _HINTS)
    return set(terms(" ".join([passage.text, *hinted]))) - passage.language.stop_words


@lru_cache(maxsize=50_000)
def _entity_terms(name: str, description: str | None) -> tuple[Counter[str], int]:
    words = terms(f"{name} {description or ''}")
    return Counter(words), len(words)


def bm25(entity: Entity, context: Set[str], statistics: TermStatistics, without: Set[str] = frozenset()) -> float:
    """ABACO's sim(W, Q), formula 3, with the entity's name and description for its page."""
    counts, length = _entity_terms(entity.name, entity.description)
    if not (shared := (counts.keys() & context).difference(without)):
        return 0.0
    damping = K1 * (1 - B + B * length / statistics.mean_length)
    return math.fsum([statistics.idf(term) * counts[term] * (K1 + 1) / (counts[term] + damping) for term in shared])


@dataclass(frozen=True, eq=False)
class Comparer:
    """Compares keys word by word, as a language inflects and compounds them."""

    statistics: TermStatistics
    vocabulary: Vocabulary
    language: Language

    def covered(self, key: str, by: str) -> float:
        """The share of `key`, by the rarity of its words, that `by` has too. Near spellings count in part."""
        own, others = _weighed_words(self, key), _weighed_words(self, by)
        found = 0.0
        for word, weight in own.items():
            found += weight if word in others else weight * _likeness(word, others)
        return found / sum(own.values()) if own else 0.0


@lru_cache(maxsize=8)
def comparer(statistics: TermStatistics, vocabulary: Vocabulary, language: Language) -> Comparer:
    return Comparer(statistics, vocabulary, language)


@lru_cache(maxsize=50_000)
def _weighed_words(words: Comparer, key: str) -> dict[str, float]:
    language, idf = words.language, words.statistics.idf
    telling = [word for word in key.split() if word not in language.stop_words or len(word) == 1] or key.split()
    if language.is_english:
        return {word: min(idf(word), idf(word + "s")) for word in map(singular, telling)}
    return {language.stem(part): idf(part) for word in telling for part in words.vocabulary.parts(word, language)}


def _likeness(word: str, others: Iterable[str]) -> float:
    if len(word) <= 3 or not word.isalpha():
        return 0.0
    best = max(map(JaroWinkler.similarity, repeat(word), others), default=0.0)
    return best**2 if best >= SAME_WORD else 0.0


def is_slip(one: str, other: str) -> bool:
    """Whether two keys are one typing error apart, and too long for that to be chance."""
    return len(one) >= SHORTEST_WITH_SLIP and DamerauLevenshtein.distance(one, other, score_cutoff=1) == 1


def spelling_likeness(one: str, other: str) -> float:
    """Of two keys, from 0 to 1, whatever the order of the words."""
    return fuzz.token_sort_ratio(one, other) / 100
