"""Certus's match level M: how alike two values of a kind are, from 0 to 1, for many pairs at once."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from rapidfuzz.distance import OSA, JaroWinkler, Postfix, Prefix
from rapidfuzz.process import cpdist

from sameas.names.people import given_names
from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Flags, Floats, Ints, Ragged, dot_products
from sameas.profiles.matching.comparing.frequencies import WORDY_KINDS, Frequencies, terms_of
from sameas.profiles.values.words import formal_names, sounds

_SHORTER_SHARE = 0.65  # 0.5 would be the cosine, and 1 would ask only that one text contain the other.
# Another house number is another address, and another model or volume number most often another thing.
_OTHER_NUMBER = {Kind.STREET: 0.3, Kind.TITLE: 0.7}
_NUMBER = re.compile(r"[1-9]\d*")
_ORDINAL = re.compile(r"\d+(?:st|nd|rd|th)\b")


class Values:
    """Pairs of values, given as places in one list of distinct values."""

    def __init__(self, texts: Sequence[str], left: Ints, right: Ints) -> None:
        self.texts, self.left, self.right = texts, left, right
        lengths = np.fromiter(map(len, texts), np.int32, len(texts))
        self.shorter = np.minimum(lengths[left], lengths[right])
        self.longer = np.maximum(lengths[left], lengths[right])

    def measure(self, scorer: Any, part: Callable[[str], str] | None = None) -> Floats:
        texts = np.array([part(text) for text in self.texts] if part else self.texts, dtype=object)
        return np.asarray(cpdist(texts[self.left], texts[self.right], scorer=scorer, dtype=np.float32))

    def share(self, forms: Callable[[str], frozenset[str]]) -> Flags:
        """Whether the two values have a form in common."""
        rows = Ragged([tuple(forms(text)) for text in self.texts])
        return dot_products(rows.matrix(), self.left, self.right) > 0

    def equal(self, part: Callable[[str], str], other_part: Callable[[str], str] | None = None) -> Flags:
        first, second = (np.array([cut(text) for text in self.texts]) for cut in (part, other_part or part))
        return np.asarray(first[self.left] == second[self.right])


def similarity(kind: Kind, values: Values, frequencies: Frequencies) -> Floats:
    """The two values of a pair must differ."""
    if not len(values.left):
        return np.zeros(0, np.float32)
    alike = _overlap(kind, values, frequencies) if kind in WORDY_KINDS else _MEASURES.get(kind, _nothing)(values)
    return alike.astype(np.float32)


def _nothing(values: Values) -> Floats:
    return np.zeros(len(values.left), np.float32)


def _overlap(kind: Kind, values: Values, frequencies: Frequencies) -> Floats:
    """The shared part of their terms, each weighed by its rarity. Words that only the longer has count for less."""
    terms = Ragged([terms_of(text, kind) for text in values.texts])
    matrix = terms.matrix(frequencies.term_weights(terms.items))
    sizes = matrix.multiply(matrix).sum(axis=1)
    small, large = (
        np.minimum(sizes[values.left], sizes[values.right]),
        np.maximum(sizes[values.left], sizes[values.right]),
    )
    shared = dot_products(matrix, values.left, values.right)
    overlap = np.minimum(shared / (small**_SHORTER_SHARE * large ** (1 - _SHORTER_SHARE)), 0.99)
    if kind in _OTHER_NUMBER:
        numbered = np.array([bool(_numbers_in(text, kind)) for text in values.texts])
        differ = numbered[values.left] & numbered[values.right] & ~values.share(lambda text: _numbers_in(text, kind))
        overlap[differ] *= _OTHER_NUMBER[kind]
    return np.asarray(overlap)


def _numbers_in(text: str, kind: Kind) -> frozenset[str]:
    return frozenset(_NUMBER.findall(_ORDINAL.sub("", text) if kind == Kind.STREET else text))


def are_slips(values: Values) -> Flags:
    """Whether two words of a name differ by one typing slip."""
    found = (values.longer >= 4) & (values.longer - values.shorter <= 1)
    if found.any():
        found[found] = Values(values.texts, values.left[found], values.right[found]).measure(OSA.distance) == 1
    return np.asarray(found)


def _name_words(values: Values, nicknames: bool) -> Floats:
    edits, closeness = values.measure(OSA.distance), values.measure(JaroWinkler.similarity)
    begins_alike = values.measure(Prefix.similarity) == values.shorter
    variant = (edits == 1) & (values.longer >= 4)
    alike_in_sound = values.share(sounds)
    similar = (
        ((edits == 2) & (values.longer >= 6))
        | (begins_alike & (values.shorter >= 3))
        | ((closeness >= 0.65) & alike_in_sound)
        | (edits == 1) & (values.shorter >= 3)
    )
    if nicknames:
        # Mark is no slip for Mary.
        known = np.array([text in given_names() for text in values.texts])
        other_name = known[values.left] & known[values.right] & ~alike_in_sound & ~begins_alike
        variant, similar = (variant & ~other_name) | values.share(formal_names), similar & ~other_name
    return np.select([variant & (values.shorter > 1), similar, begins_alike], [0.9, 0.75, 0.5], 0.0)


def _dates(values: Values) -> Floats:
    """Dates are YYYYMMDD or a beginning of it."""
    whole = values.shorter == 8
    edits = values.measure(OSA.distance)
    day_for_month = values.equal(lambda date: date[2:], lambda date: date[2:4] + date[6:] + date[4:6])
    other_century = values.equal(lambda date: date[2:])
    less_precise = values.measure(Prefix.similarity) == values.shorter
    near = whole & ((edits == 1) | day_for_month | other_century)
    partly = less_precise | (whole & ((edits == 2) | values.equal(lambda date: date[:4])))
    return np.select([near, partly], [0.9, 0.5], 0.0)


def _identifiers(values: Values) -> Floats:
    edits = values.measure(OSA.distance)
    last_digits = (values.measure(Postfix.similarity) == values.shorter) & (values.shorter >= 4)
    return np.select([(edits == 1) & (values.shorter >= 5), last_digits], [0.9, 0.5], 0.0)


def _phones(values: Values) -> Floats:
    shared_end = values.measure(Postfix.similarity)
    without_area = (shared_end >= 7) & (shared_end >= values.shorter - 1)
    return np.select([without_area, values.measure(OSA.distance) == 1], [1, 0.5], 0.0)


def _postcodes(values: Values) -> Floats:
    shared_start = values.measure(Prefix.similarity)
    near = (values.measure(OSA.distance) == 1) | ((shared_start == values.shorter) & (values.shorter >= 4))
    return np.select([near, (shared_start >= 3) & (shared_start >= values.longer - 3)], [0.9, 0.5], 0.0)


def _emails(values: Values) -> Floats:
    same_user = values.equal(lambda address: address.partition("@")[0])
    return np.select([values.measure(OSA.distance) == 1, same_user], [0.9, 0.5], 0.0)


def _numbers(values: Values) -> Floats:
    numbers = np.array([float(text) for text in values.texts])
    left, right = numbers[values.left], numbers[values.right]
    return np.asarray(np.clip(1 - np.abs(left / 2 - right / 2) / np.maximum(np.abs(left), np.abs(right)) * 2, 0, 0.999))


_MEASURES: dict[Kind, Callable[[Values], Floats]] = {
    Kind.GIVEN: lambda values: _name_words(values, nicknames=True),
    Kind.MIDDLE: lambda values: _name_words(values, nicknames=True),
    Kind.FAMILY: lambda values: _name_words(values, nicknames=False),
    Kind.DATE: _dates,
    Kind.IDENTIFIER: _identifiers,
    Kind.PHONE: _phones,
    Kind.POSTCODE: _postcodes,
    Kind.EMAIL: _emails,
    Kind.NUMBER: _numbers,
}
