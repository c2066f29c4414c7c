"""Following relations between profiles, and the few words that stand for a profile."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from sameas.language.words import word_set
from sameas.profiles.columns.column import NAME_KINDS, Column, Kind
from sameas.profiles.columns.headers import header_words, is_type
from sameas.profiles.matching.arrays import Ints
from sameas_loaders.profiles import Profile, Value

SUMMARY_VALUES = 5
MAX_NAME_LENGTH = 120
_SAMENESS = word_set("same sameas alias aka also duplicate duplicates formerly similar equivalent match matches")
Columns = Mapping[tuple[str, str], Column]


def by_place(columns: Iterable[Column]) -> dict[tuple[str, str], Column]:
    return {(column.source, column.name): column for column in columns}


def source_numbers(profiles: Sequence[Profile], sources: Sequence[str] | None = None) -> Ints:
    """Each profile's place among `sources`, by default all systems in order, or -1."""
    listed = sorted({profile.system for profile in profiles}) if sources is None else sources
    numbers = {source: number for number, source in enumerate(listed)}
    return np.array([numbers.get(profile.system, numbers.get(profile.source, -1)) for profile in profiles], np.int64)


def possible_targets(source: str, target: str) -> tuple[str, str]:
    """A relation names its target by an id in its own source, or as `source:id`."""
    return f"{source}:{target}", target


def target_ref(source: str, target: str, known: Container[str]) -> str | None:
    return next((ref for ref in possible_targets(source, target) if ref in known), None)


def targets(profile: Profile, known: Container[str]) -> Iterator[tuple[Value, str]]:
    for relation in profile.relations:
        if ref := target_ref(profile.source, relation.text, known):
            yield relation, ref


def others_named(profile: Profile, known: Container[str]) -> Iterator[str]:
    """Nobody is their own friend or employer, so these profiles are other things than this one."""
    return (ref for relation, ref in targets(profile, known) if not _says_same(relation.attribute))


@lru_cache(maxsize=1024)
def _says_same(relation: str) -> bool:
    return not _SAMENESS.isdisjoint(header_words(relation))


def summary(profile: Profile) -> str:
    values = [value.text[:MAX_NAME_LENGTH] for value in profile.attributes if not is_type(value.attribute)]
    return " ".join(values[:SUMMARY_VALUES])


def display_name(profile: Profile, columns: Columns) -> str:
    """The caption in Browser and in lists."""
    first: dict[Kind, str] = {}
    for value in profile.attributes:
        column = columns.get((profile.source, value.attribute))
        if column and column.kind in (*NAME_KINDS, Kind.TITLE):
            first.setdefault(column.kind, value.text)
    parts = " ".join(first[kind] for kind in (Kind.GIVEN, Kind.MIDDLE, Kind.FAMILY) if kind in first)
    name = first.get(Kind.PERSON) or parts or first.get(Kind.TITLE) or summary(profile) or profile.id
    return name[:MAX_NAME_LENGTH]
