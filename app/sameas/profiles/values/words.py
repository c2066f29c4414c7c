"""Words as they are compared: plain letters, and the other forms that a name or an address takes."""

import html
import re
import unicodedata
from functools import lru_cache

from anyascii import anyascii
from metaphone import doublemetaphone  # type: ignore[import-untyped]

from sameas.language.words import word_set
from sameas.names.normalise import fold
from sameas.names.people import nicknamer
from sameas.names.word_lists import ADDRESS_WORDS, NAME_WORDS, SHORT_FORMS, read_list, usual_forms

_CACHED_WORDS = 1 << 17
_SYLLABLE_START = re.compile(r"(?<=[a-z])(?=[A-Z])")
_DIGITS_BY_HAN = re.compile(r"(?<=[\u3400-\u9fff])(?=\d)|(?<=\d)(?=[\u3400-\u9fff])")
_TAG = re.compile(r"</?[a-z]{1,6}(?: [^<>]{0,200})?/?>")
_HAN_NUMBER = re.compile("[〇一二三四五六七八九十廿卅百千]{1,12}")
_HAN = re.compile(r"[\u3400-\u9fff\uac00-\ud7af]")

# Stored profiles are indexed by the short forms of addresses and of these words, and by the long forms of all others.
_KEPT_SHORT = word_set("association brothers center department international manufacturing university")
_SHORT_ADDRESS_WORDS = {word: others[0] for word, others in read_list("abbreviations")["addresses"].items()}
ADDRESS_ABBREVIATIONS = {form: _SHORT_ADDRESS_WORDS[word] for form, word in ADDRESS_WORDS.items()}
_LEGAL_SPELLINGS = usual_forms(read_list("legal_forms")["spellings"])
LEGAL_FORMS = frozenset(_LEGAL_SPELLINGS.values())
COMPANY_ABBREVIATIONS = {
    form: SHORT_FORMS[word] if word in _KEPT_SHORT else word for form, word in NAME_WORDS.items()
} | _LEGAL_SPELLINGS


def plain(text: str) -> str:
    """Lower-case Latin words, whatever the script, so that `Müller`, `M&#252;ller` and `Мюллер` come close."""
    if "</" in text or "<br" in text:
        text = _TAG.sub(" ", text)
    if "&" in text:
        text = html.unescape(text)
    if not text.isascii():
        # Chinese and Korean have a word to a character, which transliteration marks with a capital.
        text = _SYLLABLE_START.sub(" ", anyascii(text)) if _HAN.search(text) else anyascii(text)
    return fold(text)


def with_digits(text: str) -> str:
    """Chinese and Japanese numerals in digits, whether written digit by digit (二〇八) or with units (二百八)."""
    if text.isascii():
        return text
    return _HAN_NUMBER.sub(lambda found: f" {_han_number(found[0])} ", _DIGITS_BY_HAN.sub(" ", text))


def _han_number(numeral: str) -> str:
    values = [int(unicodedata.numeric(character)) for character in numeral]
    if max(values) < 10:
        return "".join(map(str, values))
    total = digit = 0
    for value in values:
        total, digit = (total, value) if value < 10 else (total + (digit or 1) * value, 0)
    return str(total + digit)


def is_family_name_first(name: str) -> bool:
    return bool(_HAN.match(name))


@lru_cache(_CACHED_WORDS)
def formal_names(word: str) -> frozenset[str]:
    """The word and the names it may be short for: `dick` gives `richard`."""
    return frozenset({word, *nicknamer().canonicals_of(word)})


@lru_cache(_CACHED_WORDS)
def sounds(word: str) -> frozenset[str]:
    """The word's double-metaphone codes (Philips, 2000)."""
    return frozenset(filter(None, doublemetaphone(word[:40]))) if word.isalpha() else frozenset()


@lru_cache(_CACHED_WORDS)
def nicknames(word: str) -> frozenset[str]:
    return frozenset(nicknamer().nicknames_of(word))
