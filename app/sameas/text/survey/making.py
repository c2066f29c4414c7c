"""Surveying a sample of the names.

A knowledge base has no duplicates, so its near neighbours show how alike two different things are in it, as in
Auto-FuzzyJoin (Li and others, 2021).
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeVar

from sameas.graph import Graph
from sameas.kb import lookup
from sameas.kb.model import Kb
from sameas.kb.names import words_of
from sameas.language.languages import Language, language_of_names
from sameas.names.companies import split_legal_form
from sameas.names.normalise import bare_name, name_key
from sameas.names.people import given_names
from sameas.text.store import surveys
from sameas.text.store.surveys import SampledName
from sameas.text.survey.letters import Letters, letters_of
from sameas.text.survey.model import OF_TERMS, Survey, unpack_survey
from sameas.text.survey.vocabulary import Vocabulary, vocabulary_of
from sameas.text.word_lists import read_words
from sameas.util.progress import progress

T = TypeVar("T")
SAMPLE, JUDGED, SEARCHED = 3_000, 400, 100
NEAREST = 10
CHANCE_NAMES = 20
"""So few proper names may all be ordinary words by chance."""
MOST_NAMES = 500_000
"""Of more, no vocabulary is kept, and only the text's side is brought to its lemmas."""
_WORD = re.compile(r"[^\W\d_]{3,}")


@lru_cache(maxsize=8)
def survey_of(graph: Graph, kb: Kb) -> Survey:
    if stored := surveys.fetch(graph, kb):
        return unpack_survey(stored)
    with progress(f"Surveying the names of {kb.name}"):
        survey = _surveyed(graph, kb)
    surveys.keep(graph, kb, survey.packed())
    return survey


def _spread(items: Sequence[T], count: int) -> Sequence[T]:
    return items[:: 1 + len(items) // count]


def _surveyed(graph: Graph, kb: Kb) -> Survey:
    names, sample = surveys.sample(graph, kb, SAMPLE)
    judged = _spread(sample, JUDGED)
    proper_types = read_words().proper_types
    typed = ((name, " ".join(map(words_of, name.types)).split()) for name in judged)
    labels = [bare_name(name.label) or name.label for name, types in typed if proper_types.isdisjoint(types)]
    language = language_of_names(labels)
    ordinary = len(judged) / (len(judged) + CHANCE_NAMES)
    terms = sum(_as_a_term(label, language, ordinary) for label in labels) / (len(judged) or 1)
    phrases = [name.label for name in judged if " " in name.label]
    is_inflected = (terms >= OF_TERMS or not language.is_english) and names <= MOST_NAMES
    letters = letters_of(name.key for name in sample)
    return Survey(
        names,
        language,
        round(terms, 3),
        in_capitals=2 * sum(map(str.isupper, phrases)) > len(phrases),
        vocabulary=vocabulary_of(surveys.spellings(graph, kb), language) if is_inflected else Vocabulary(),
        letters=letters,
        neighbours=_neighbours(graph, kb, _spread(sample, SEARCHED), letters) if terms >= OF_TERMS else [],
    )


def _as_a_term(label: str, language: Language, ordinary: float) -> float:
    """1 if it has a word in lower case. Ordinary words with capitals, like Apple, count for `ordinary`."""
    words = [word for word in _WORD.findall(label) if word.lower() not in language.stop_words]
    is_person = len(words) > 1 and words[0].lower() in given_names() and words[1][0].isupper()
    if not words or is_person or split_legal_form(name_key(label).split())[1]:
        return 0.0
    if any(not word[0].isupper() and word.upper() != word for word in words):
        return 1.0
    return ordinary * all(map(language.is_ordinary, words))


def _neighbours(graph: Graph, kb: Kb, names: Sequence[SampledName], letters: Letters) -> list[float]:
    hits = lookup.similar(graph, kb, [name.key for name in names], NEAREST)
    others = [(name, [h.key for h in hits[name.key] if h.entity.node != name.node]) for name in names]
    likeness = ([letters.likeness(name.key, key) for key in keys if key != name.key] for name, keys in others)
    return sorted(round(max(own, default=0.0), 3) for own in likeness)
