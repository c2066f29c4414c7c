"""How many profiles share a value or a word, and so how much it says when two do."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Floats
from sameas.profiles.matching.comparing.descriptions import Descriptions
from sameas.profiles.matching.comparing.fields import Field

WORDY_KINDS = (Kind.TITLE, Kind.STREET, Kind.PLACE, Kind.LIST, Kind.TEXT, Kind.RELATION)
_MAX_SPELT_OUT = 150


@dataclass(frozen=True)
class Frequencies:
    """For one field. What occurs once is left out: it is as rare as what was never seen."""

    values: dict[str, int]
    distinct_values: int
    terms: dict[str, int]

    def counts(self, values: Sequence[str]) -> Floats:
        """At least 2, since a value that two profiles agree on occurs twice."""
        return np.fromiter((self.values.get(value, 2) for value in values), np.float32, len(values))

    def term_weights(self, terms: Sequence[str]) -> Floats:
        counts = np.fromiter((self.terms.get(term, 1) for term in terms), np.float32, len(terms))
        return np.log1p(max(self.distinct_values, 1) / counts)


def terms_of(value: str, kind: Kind) -> list[str]:
    """Words, and for short text also runs of letters, which survive typing slips and misplaced spaces."""
    words = value.split()
    terms = [f"{word} " for word in words]
    if kind != Kind.LIST and len(value) <= _MAX_SPELT_OUT:
        joined = "".join(words)
        terms += [joined[start : start + 3] for start in range(len(joined) - 2)]
    return list(dict.fromkeys(terms))


def count_frequencies(descriptions: Descriptions, fields: Iterable[Field]) -> dict[str, Frequencies]:
    result = {}
    for field in fields:
        counts: dict[str, int] = {}
        for cell, holders in descriptions.of(field.name).holders():
            for value in cell:
                counts[value] = counts.get(value, 0) + holders
        terms = Counter(term for value in counts if field.kind in WORDY_KINDS for term in terms_of(value, field.kind))
        result[field.name] = Frequencies(_repeated(counts), len(counts), _repeated(terms))
    return result


def _repeated(counts: dict[str, int]) -> dict[str, int]:
    return {text: count for text, count in counts.items() if count > 1}
