"""Identifiers, such as tax numbers, postcodes and part numbers."""

SEPARATORS = " -./()+_"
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
