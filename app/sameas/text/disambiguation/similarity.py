"""How alike a mention and a name are, and how well an entity's description fits a passage."""

from collections import Counter
from collections.abc import Set
from functools import lru_cache

from rapidfuzz import fuzz
from rapidfuzz.distance import DamerauLevenshtein, JaroWinkler

from sameas.kb.model import Entity
from sameas.kb.terms import TermStatistics, terms
from sameas.language.words import STOP_WORDS, singular
from sameas.names.normalise import fold
from sameas.text.candidates.forms import Route
from sameas.text.mentions.passages import Passage

K1, B = 1.2, 0.75
SAME_WORD = 0.9
SHORTEST_WITH_SLIP = 10
_HINTS = (Route.WORD_LIST, Route.OWN_LIST, Route.DEFINITION, Route.VARIANT)


def context_terms(passage: Passage) -> set[str]:
    """The passage's words, and the names that it only hints at: Greece for "Greek", California for "Calif."."""
    hinted = (form.text for group in passage.groups for form in group.forms if form.route in _HINTS)
    return set(terms(" ".join([passage.text, *hinted]))) - STOP_WORDS


@lru_cache(maxsize=50_000)
def _entity_terms(name: str, description: str | None) -> tuple[Counter[str], int]:
    words = terms(f"{name} {description or ''}")
    return Counter(words), len(words)


def bm25(entity: Entity, context: Set[str], statistics: TermStatistics, without: Set[str] = frozenset()) -> float:
    """ABACO's sim(W, Q), formula 3, with the entity's name and description for its page."""
    counts, length = _entity_terms(entity.name, entity.description)
    damping = K1 * (1 - B + B * length / statistics.mean_length)
    return sum(
        statistics.idf(term) * count * (K1 + 1) / (count + damping)
        for term, count in counts.items()
        if term in context and term not in without
    )


@lru_cache(maxsize=100_000)
def _name_words(name: str) -> tuple[str, ...]:
    words = terms(name)
    return tuple(singular(word) for word in words if word not in STOP_WORDS or len(word) == 1) or tuple(words)


def covered(name: str, by: str, statistics: TermStatistics) -> float:
    """The share of `name`, weighted by the rarity of its words, that `by` has too. Near spellings count in part."""
    others = _name_words(by)
    total = found = 0.0
    for word in _name_words(name):
        weight = min(statistics.idf(word), statistics.idf(word + "s"))
        total += weight
        if word in others:
            found += weight
        elif len(word) > 3 and word.isalpha():
            likeness = max((JaroWinkler.similarity(word, other) for other in others), default=0.0)
            found += weight * likeness**2 if likeness >= SAME_WORD else 0.0
    return found / total if total else 0.0


def is_slip(one: str, other: str) -> bool:
    """Whether two names are one typing error apart, and too long for that to be chance."""
    one, other = fold(one), fold(other)
    return len(one) >= SHORTEST_WITH_SLIP and DamerauLevenshtein.distance(one, other, score_cutoff=1) == 1


def spelling_likeness(one: str, other: str) -> float:
    """From 0 to 1, whatever the order of the words."""
    return fuzz.ratio(" ".join(sorted(_name_words(one))), " ".join(sorted(_name_words(other)))) / 100
