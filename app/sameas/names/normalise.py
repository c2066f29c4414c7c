"""The forms in which names are compared and stored."""

import re
import unicodedata
from functools import lru_cache

# Letters that Unicode does not decompose, though people type them as plain ones.
_PLAIN_LETTERS = dict(zip("øłđðħıŧ", "olddhit", strict=True)) | {"æ": "ae", "œ": "oe", "þ": "th"}
_APOSTROPHES = "'`´‘’‛ʻʼʹʿʾ′"
_DOTTED_INITIALS = re.compile(r"\b(?:[^\W\d_]\.){1,}[^\W\d_]\b")
_INVISIBLE = re.compile("[\u00ad\u200b\u2060\ufeff]")
_SIGNS = re.compile(r"(?<=\w)[+#]{1,3}(?![\w+#])")
_SIGN_NAMES = {"+": " plus ", "#": " sharp "}
_LATIN = re.compile("[A-Za-z0-9]")
# One or two letters are a symbol, and more are a Greek word.
_GREEK_SYMBOL = re.compile("(?<![Ͱ-Ͽ])[α-ωΓΔΘΛΞΠΣΦΨΩµ]{1,2}(?![Ͱ-Ͽ])")
GREEK_NAMES = "alpha|beta|gamma|delta|epsilon|zeta|theta|kappa|lambda|sigma|omega"
_GREEK_NAME = re.compile(GREEK_NAMES)
_GLUED_GREEK_NAME = re.compile(rf"(?<=[A-Z\d])(?:{GREEK_NAMES})(?![a-z])|(?<![A-Za-z])(?:{GREEK_NAMES})(?=[A-Z\d])")
_QUALIFIER = re.compile(r"\s*\([^()]*\)$|,\s.*$")
MAX_NAME_LENGTH = 250  # Lucene's longest word is 255 characters.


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

    Stored profiles are keyed by this, so a change to it needs a migration.
    """
    if "." in text:
        text = _DOTTED_INITIALS.sub(lambda initials: initials[0].replace(".", ""), text)
    if text.isascii():  # A table of bytes is several times faster.
        return " ".join(text.encode().translate(_ASCII_FOLDING, _ASCII_DROPPED).decode().split())
    return " ".join(text.translate(_FOLDING).split())


def visible(text: str) -> str:
    """Without soft hyphens and the like, which a reader does not see."""
    return text if text.isascii() else _INVISIBLE.sub("", text)


def spelled(text: str) -> str:
    """With the signs and Greek letters that tell names apart as words: `C++`, `C#`, and `IL-1β` or `IL-1beta`."""
    if "+" in text or "#" in text:
        text = _SIGNS.sub(lambda signs: "".join(_SIGN_NAMES[sign] for sign in signs[0]), text)
    if not text.isascii() and (len(text) == 1 or _LATIN.search(text)):
        text = _GREEK_SYMBOL.sub(lambda run: "".join(f" {_letter_name(letter)} " for letter in run[0]), text)
    return _GLUED_GREEK_NAME.sub(r" \g<0> ", text) if _GREEK_NAME.search(text) else text


def _letter_name(letter: str) -> str:
    return unicodedata.name(unicodedata.normalize("NFKD", letter)).split()[-1].lower().replace("lamda", "lambda")


@lru_cache(maxsize=20_000)
def name_key(text: str) -> str:
    """What exact lookup compares. A name of punctuation alone, like the band `!!!`, stands for itself.

    A knowledge base's names are stored under this, so a change to it needs a migration.
    """
    return (fold(spelled(text)) or "".join(text.split()))[:MAX_NAME_LENGTH].rstrip()


def trigrams(key: str) -> list[str]:
    padded = f"_{key.replace(' ', '_')}_"
    return [padded[start : start + 3] for start in range(len(padded) - 2)]


def bare_name(label: str) -> str | None:
    """`Paris` for `Paris, Texas`, and `Georgia` for `Georgia (country)`."""
    bare = _QUALIFIER.sub("", label)
    return bare if bare and bare != label else None
