"""What stands for no value."""

from collections.abc import Collection
from functools import lru_cache

from sameas.names.normalise import fold
from sameas.names.word_lists import MISSING_VALUES

LONGEST = 2 + max(map(len, MISSING_VALUES))


def is_missing(text: str) -> bool:
    return len(text) <= LONGEST and _says_missing(text)


@lru_cache(maxsize=20_000)
def _says_missing(text: str) -> bool:
    return text != "Nan" and fold(text) in MISSING_VALUES  # Nan is a name, and NaN is not.


def codes_that_look_missing(values: Collection[str]) -> frozenset[str]:
    """NA is a value like any other in a column of codes of two capitals."""
    present = [value for value in values if not is_missing(value)]

    def is_like_the_others(code: str) -> bool:
        alike = sum(len(value) == len(code) and value.isalpha() and value.isupper() for value in present)
        return 2 * alike > len(present)

    return frozenset(v for v in set(values) if v.isalpha() and v.isupper() and is_missing(v) and is_like_the_others(v))
