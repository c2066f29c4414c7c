"""Pairs that share a word of their name and a rare neighbour. Among hundreds of namesakes, blocking misses them."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Ints, Ragged, packed
from sameas.profiles.matching.blocking import nearest_rows, small_blocks
from sameas.profiles.matching.comparing.descriptions import Description, Descriptions
from sameas.profiles.matching.comparing.fields import Field

PARTNERS, WORDS = 5, 3


def sharing_pairs(vectors: Any, descriptions: Descriptions, fields: Sequence[Field], exclusive: Ints) -> Iterator[Ints]:
    naming = [field.name for field in fields if field.kind in (Kind.FAMILY, Kind.TITLE)]
    words = Ragged(_longest_words(description, naming) for description in descriptions)
    holders = np.repeat(np.arange(len(descriptions)), words.lengths)
    keys = vectors[holders].tocoo()  # A row for each word of each profile.
    ends = np.searchsorted(holders[keys.row], np.arange(len(descriptions) + 1))
    matrix = small_blocks(words.codes[keys.row].astype(np.int64) << 32 | keys.col, ends)
    for left, right in nearest_rows(matrix, exclusive, np.zeros(len(descriptions), np.int64), PARTNERS):
        yield packed(left, right)


def _longest_words(description: Description, naming: Sequence[str]) -> list[str]:
    words = {word for field in naming for value in description.get(field, ()) for word in value.split()}
    return sorted(words, key=lambda word: (-len(word), word))[:WORDS]
