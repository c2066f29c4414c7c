"""The form in which names are compared: no case, accents or punctuation."""

import re
import unicodedata

# Letters that Unicode does not decompose, though people type them as plain ones.
_PLAIN_LETTERS = dict(zip("øłđðħıŧ", "olddhit", strict=True)) | {"æ": "ae", "œ": "oe", "þ": "th"}
_APOSTROPHES = "'`´‘’‛ʻʼʹʿʾ′"
_DOTTED_INITIALS = re.compile(r"\b(?:[^\W\d_]\.){1,}[^\W\d_]\b")


class _Folding(dict[int, str]):
    """A table for `str.translate` that works out each character when it is first met."""

    def __missing__(self, point: int) -> str:
        self[point] = folded = _fold_character(chr(point))
        return folded


def _fold_character(character: str) -> str:
    category = unicodedata.category(character)
    if character in _APOSTROPHES or category == "Cf":
        return ""
    if category[0] == "M":
        # Accents go, but the vowel signs of Indic scripts and Thai tell words apart.
        return character if 0x900 <= ord(character) <= 0x17FF else ""
    if category[0] not in "LN":
        return " "
    decomposed = unicodedata.normalize("NFKD", character).casefold()
    if decomposed != character:
        return "".join(map(_fold_character, decomposed))
    return _PLAIN_LETTERS.get(character, character)


_FOLDING = _Folding()
_ASCII_FOLDING = bytes(ord(_FOLDING[point] or " ") for point in range(128)).ljust(256)
_ASCII_DROPPED = bytes(point for point in range(128) if not _FOLDING[point])


def fold(text: str) -> str:
    """`São Tomé`, `SAO-TOME` and `sao tome` give the same; so do `U.S.` and `US`.

    Stored names are keyed by this, so a change to it needs a migration.
    """
    if "." in text:
        text = _DOTTED_INITIALS.sub(lambda initials: initials[0].replace(".", ""), text)
    if text.isascii():  # A table of bytes is several times faster.
        return " ".join(text.encode().translate(_ASCII_FOLDING, _ASCII_DROPPED).decode().split())
    return " ".join(text.translate(_FOLDING).split())
