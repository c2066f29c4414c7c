"""Writing users' text so that a spreadsheet shows it and never runs it."""

import re

XLSX_ROWS = 1_048_576
NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_SIGNED_NUMBER = re.compile(r"[-+][\d.,' ]*%?")


def inert(text: str) -> str:
    """For CSV, which cannot mark a cell as text: an apostrophe before what would be taken for a formula."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) and not _SIGNED_NUMBER.fullmatch(text) else text


def without_guard(text: str) -> str:
    """What `inert` was given."""
    return text[1:] if inert(text[1:]) == text else text
