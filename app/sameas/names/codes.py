"""Identifiers, such as tax numbers, postcodes and part numbers."""

import re
from collections.abc import Sequence
from statistics import median

from sameas.names.normalise import fold

SEPARATORS = " -./()+_"
SHORTEST_NUMBER = 7
"""Of digits alone. A shorter one may be a postcode or an amount, which strangers share."""
_DATE = re.compile(r"(?:1[89]|20)\d\d(?:0[1-9]|1[0-2])(?:[0-2]\d|3[01])")
_SHARED = re.compile(r"\b(?:zip|post|plz|cep|cp)\w*|date|birth|\bdob\b")
SHORTEST, LONGEST = 5, 60
_WITHOUT_SEPARATORS = str.maketrans("", "", SEPARATORS)


def code_key(text: str) -> str:
    """Equal however the code is spaced, and whether or not a spreadsheet has dropped its leading zeros."""
    return text.translate(_WITHOUT_SEPARATORS).lower().lstrip("0")


def is_code(text: str) -> bool:
    """Whether it is one word, or mostly digits, and long enough not to be the same as another by chance."""
    digits, key = sum(map(str.isdigit, text)), text.translate(_WITHOUT_SEPARATORS)
    is_one_word = " " not in text and (digits > 0 or "@" in text or "." in text.strip("."))
    return SHORTEST <= len(key) <= LONGEST and (is_one_word or 2 * digits > len(key))


def may_identify(header: str, values: Sequence[str]) -> bool:
    """Whether a column has codes of a kind that no two things share, unlike postcodes and dates."""
    keys = [value.translate(_WITHOUT_SEPARATORS) for value in values if is_code(value) and not _DATE.fullmatch(value)]
    if 2 * len(keys) <= len(values) or _SHARED.search(fold(header)):
        return False
    return median(len(key) if key.isdecimal() else SHORTEST_NUMBER for key in keys) >= SHORTEST_NUMBER
