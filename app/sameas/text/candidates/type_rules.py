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
    group: MentionGroup, entity: Entity, type_names: Iterable[str], cued: Callable[[], Set[str]], words: Words
) -> bool:
    """`cued` is asked only about a work, since it reads the whole text."""
    qualifier = _QUALIFIER.search(entity.name) if entity.name.endswith(")") else None
    types = [_plain(name) for name in (*type_names, *(qualifier.groups() if qualifier else ()))]
    if group.text.islower() and any(not words.proper_types.isdisjoint(kind.split()) for kind in types):
        return entity.name.islower() or group.forms[0].route is Route.DEFINITION
    works = {ending for kind in types for ending in _endings(kind) if ending in words.cues}
    return not works or not works.isdisjoint(cued())


@lru_cache(maxsize=10_000)
def _plain(type_name: str) -> str:
    return fold(words_of(type_name))


@lru_cache(maxsize=10_000)
def _endings(kind: str) -> tuple[str, ...]:
    words = kind.split()
    return tuple(" ".join(words[start:]) for start in range(len(words)))
