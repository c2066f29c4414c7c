"""A survey, and the form in which it is stored."""

import json
import zlib
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

from sameas.language.languages import Language
from sameas.text.survey.letters import Letters
from sameas.text.survey.vocabulary import Vocabulary

OF_TERMS = 0.5
PRIOR_NAMES = 20
"""A knowledge base with few names is taken to have so many more, with every likeness as common as any other."""


@dataclass(frozen=True, eq=False)
class Survey:
    names: int
    language: Language
    terms: float
    """The share of its names that are terms, like `soil erosion`, and not proper names."""
    in_capitals: bool
    """Whether it writes ordinary names in capitals throughout, so that these are no sign of a symbol."""
    vocabulary: Vocabulary
    """Empty where the names are English proper names, which are not inflected."""
    letters: Letters
    neighbours: list[float]
    """For some terms, how alike in letters the nearest name of another entity is, in rising order."""

    @cached_property
    def is_of_terms(self) -> bool:
        return self.terms >= OF_TERMS

    def packed(self) -> bytes:
        return zlib.compress(json.dumps(asdict(self), ensure_ascii=False).encode())


def unpack_survey(packed: bytes) -> Survey:
    stored = json.loads(zlib.decompress(packed))
    kinds = {"language": Language, "vocabulary": Vocabulary, "letters": Letters}
    return Survey(**stored | {field: kind(**stored[field]) for field, kind in kinds.items()})


def share_below(likeness: float, sample: Sequence[float]) -> float:
    return (bisect_left(sample, likeness) + PRIOR_NAMES * likeness) / (len(sample) + PRIOR_NAMES)
