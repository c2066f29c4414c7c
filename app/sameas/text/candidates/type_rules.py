"""ABACO's type rules: the document's topic adds some candidates and rules others out."""

import re
from collections.abc import Callable, Iterable, Set
from functools import lru_cache

from sameas.kb.model import Entity
from sameas.kb.names import words_of
from sameas.language.words import singular
from sameas.names.normalise import fold
from sameas.names.places import places
from sameas.text.candidates.forms import Form, Route
from sameas.text.mentions.passages import MentionGroup, Passage
from sameas.text.word_lists import Words

_TEAM_NAMES = ("{} national {} team", "{} men's national {} team", "{} women's national {} team", "{} {} team")
_QUALIFIER = re.compile(r"\(([^()]*)\)$")


def sports_in(text: str, words: Words) -> list[str]:
    padded = f" {fold(text)} "
    return [sport for sport in words.sports if f" {sport} " in padded]


def forms_from_topic(group: MentionGroup, sports: Iterable[str]) -> list[Form]:
    """A sport and a country give the national team."""
    return [
        Form(pattern.format(form.text, sport), Route.TOPIC)
        for sport in sports
        for form in group.forms
        if fold(form.text) in places().countries
        for pattern in _TEAM_NAMES
    ]


def cued_types(passage: Passage, words: Words) -> set[str]:
    """The types of works that the text gives a reason to expect."""
    if not passage.language.is_english:  # The cues are English words, so their absence says nothing.
        return set(words.cues)
    present = set(map(singular, set(fold(passage.text).split())))
    return {kind for kind, cues in words.cues.items() if not cues.isdisjoint(present)}


def fits(
    group: MentionGroup, entity: Entity, type_names: tuple[str, ...], cued: Callable[[], Set[str]], words: Words
) -> bool:
    """`cued` is asked only about a work, since it reads the whole text."""
    qualifier = _QUALIFIER.search(entity.name) if entity.name.endswith(")") else None
    type_words, endings = _words_and_endings(type_names + qualifier.groups() if qualifier else type_names)
    if group.text.islower() and not type_words.isdisjoint(words.proper_types):
        return entity.name.islower() or group.forms[0].route is Route.DEFINITION
    works = words.cues.keys() & endings
    return not works or not works.isdisjoint(cued())


@lru_cache(maxsize=10_000)
def _words_and_endings(type_names: tuple[str, ...]) -> tuple[frozenset[str], frozenset[str]]:
    kinds = list(map(_words, type_names))
    endings = (" ".join(words[start:]) for words in kinds for start in range(len(words)))
    return frozenset().union(*kinds), frozenset(endings)


@lru_cache(maxsize=10_000)
def _words(type_name: str) -> list[str]:
    return fold(words_of(type_name)).split()
