"""Giving one field to columns of different sources that hold the same thing under different names."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations

from rapidfuzz import fuzz

from sameas.profiles.columns.column import NAME_KINDS, UNCOMPARED, Column, Kind
from sameas.profiles.values.words import plain

MIN_LIKENESS = 0.45
MAX_VALUES = 20_000
_WORDY = (*NAME_KINDS, Kind.TITLE, Kind.STREET, Kind.PLACE, Kind.LIST, Kind.TEXT, Kind.CATEGORY, Kind.GENDER)
# Kinds that values alone suggest. Such a column may join a better understood one and take its kind.
_VAGUE = (Kind.LIST, Kind.TEXT, Kind.IDENTIFIER, Kind.DATE, Kind.NUMBER, Kind.CATEGORY)


def align(found: list[Column], fixed: list[Column], cells: Mapping[tuple[str, str], Sequence[str]]) -> list[Column]:
    """All columns, after joining fields that no source has both of and whose values or names are much alike."""
    columns = [*fixed, *found]
    if len({column.source for column in columns}) > 1:
        usable = [column for column in columns if column.kind not in (*UNCOMPARED, Kind.RELATION)]
        words = {column: _word_shares(cells.get((column.source, column.name), ())) for column in usable}
        usable.sort(key=lambda column: _vagueness(column, fixed))
        pairs = [
            (_likeness(model, follower, words), model, follower)
            for model, follower in combinations(usable, 2)
            if model.source != follower.source and model.field != follower.field
        ]
        for likeness, model, follower in sorted(pairs, key=lambda pair: -pair[0]):
            if likeness >= MIN_LIKENESS and follower not in fixed and follower.kind in _VAGUE:
                columns = _joined(columns, model, follower)
    return _one_kind_to_a_field(columns, fixed)


def _vagueness(column: Column, fixed: list[Column]) -> tuple[bool, bool, int]:
    return column not in fixed, not column.key and column.kind in _VAGUE, _rank(column.kind)


def _rank(kind: Kind) -> int:
    return _VAGUE.index(kind) if kind in _VAGUE else -1


def _word_shares(cells: Sequence[str]) -> dict[str, float]:
    counts = Counter(word for cell in cells[:MAX_VALUES] for word in plain(cell).split())
    total = counts.total()
    return {word: count / total for word, count in counts.items()}


def _likeness(one: Column, other: Column, words: Mapping[Column, dict[str, float]]) -> float:
    """The Bhattacharyya overlap of their words, helped by alike names."""
    if (one.kind in _WORDY) != (other.kind in _WORDY):
        return 0
    if one.kind != other.kind and Kind.DATE in (one.kind, other.kind):
        return 0
    shared = words[one].keys() & words[other].keys()
    overlap = math.fsum(math.sqrt(words[one][word] * words[other][word]) for word in shared)
    names = fuzz.token_set_ratio(one.field, other.field) / 100
    # Any two columns of dates or small numbers share most of their digits.
    if one.kind in (Kind.DATE, Kind.NUMBER):
        overlap *= 0.6
    return overlap + (0.35 * names if names > 0.75 and shared else 0) + (0.15 if one.kind == other.kind else 0)


def _joined(columns: list[Column], model: Column, follower: Column) -> list[Column]:
    if follower not in columns or model not in columns:
        return columns  # One of them has moved to another field already.

    def holds(column: Column, like: Column) -> bool:
        return column.field == like.field and (like.kind not in NAME_KINDS or column.kind == like.kind)

    sources = [{column.source for column in columns if holds(column, like)} for like in (model, follower)]
    if sources[0] & sources[1]:
        return columns
    return [
        replace(column, field=model.field, kind=model.kind, key=model.key) if holds(column, follower) else column
        for column in columns
    ]


def _one_kind_to_a_field(columns: list[Column], fixed: list[Column]) -> list[Column]:
    members = defaultdict(list)
    for column in columns:
        if column.kind not in (*NAME_KINDS, *UNCOMPARED):
            members[column.field].append(column)
    result = []
    for column in columns:
        if column not in fixed and column in members[column.field]:
            model = min(members[column.field], key=lambda member: _vagueness(member, fixed))
            if Kind.RELATION in (model.kind, column.kind) and model.kind != column.kind:
                column = replace(column, field=f"{column.field} ({column.kind})")
            else:
                column = replace(column, kind=model.kind, key=model.key)
        result.append(column)
    return result
