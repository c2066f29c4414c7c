"""The text of one cell, free of what editors and spreadsheets leave around it."""

import datetime
import math
import unicodedata
from decimal import Decimal

_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"


def clean_text(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.strip().strip(_INVISIBLE))
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\0").strip()
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        return text[2:-1]  # How exports keep a spreadsheet from dropping leading zeros.
    return text


def cell_text(value: object) -> str:
    """A typed cell as it would stand in a clean CSV file."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        # Spreadsheets show 15 digits; beyond them lies only the noise of binary fractions.
        return format(Decimal(f"{value:.15g}"), "f") if math.isfinite(value) else ""
    if isinstance(value, datetime.datetime):
        return value.date().isoformat() if value.time() == datetime.time() else value.isoformat(" ")
    return clean_text(str(value))
