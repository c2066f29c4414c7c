"""Words as they are compared: plain letters, and the other forms that a name or an address takes."""

import html
import re
from functools import cache, lru_cache

from anyascii import anyascii
from metaphone import doublemetaphone  # type: ignore[import-untyped]
from nicknames import NickNamer

from sameas.language.words import word_set
from sameas.names.normalise import fold

_CACHED_WORDS = 1 << 17
_SYLLABLE_START = re.compile(r"(?<=[a-z])(?=[A-Z])")
_TAG = re.compile(r"</?[a-z]{1,6}(?: [^<>]{0,200})?/?>")
_HAN = re.compile(r"[\u3400-\u9fff\uac00-\ud7af]")

NO_VALUE = frozenset(
    ["", "n a", "na", "nan", "nil", "none", "null", "unknown", "unspecified", "missing", "not available", "tbd", "0 0"]
)
_ADDRESS_FORMS = (
    "street st str strasse straat, avenue ave av, boulevard blvd bd, road rd, drive dr, lane ln, place pl, court ct, "
    "circuit cct, crescent cres, square sq, terrace tce ter, highway hwy, parkway pkwy, circle cir, close cl, "
    "plaza plz, suite ste, apartment apt, building bldg, floor fl, mount mt, north n, south s, east e, west w, "
    "northeast ne, northwest nw, southeast se, southwest sw"
)
_COMPANY_FORMS = (
    "incorporated inc, limited ltd, corporation corp, company co, international intl, university univ, "
    "department dept, association assn assoc, center centre ctr, brothers bros, manufacturing mfg"
)
LEGAL_FORMS = word_set("inc ltd corp co llc llp plc gmbh ag sa sarl srl spa bv nv pty oy ab kg")


def _shortest_forms(groups: str) -> dict[str, str]:
    return {form: group.split()[1] for group in groups.split(",") for form in group.split()}


ADDRESS_ABBREVIATIONS = _shortest_forms(_ADDRESS_FORMS)
COMPANY_ABBREVIATIONS = _shortest_forms(_COMPANY_FORMS)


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


def is_family_name_first(name: str) -> bool:
    return bool(_HAN.match(name))


@cache
def _nicknamer() -> NickNamer:
    return NickNamer()


@cache
def given_names() -> frozenset[str]:
    return frozenset(_nicknamer().nickname_lookup) | frozenset(_nicknamer().canonical_lookup)


@lru_cache(_CACHED_WORDS)
def formal_names(word: str) -> frozenset[str]:
    """The word and the names it may be short for: `dick` gives `richard`."""
    return frozenset({word, *_nicknamer().canonicals_of(word)})


@lru_cache(_CACHED_WORDS)
def sounds(word: str) -> frozenset[str]:
    """The word's double-metaphone codes (Philips, 2000)."""
    return frozenset(filter(None, doublemetaphone(word[:40]))) if word.isalpha() else frozenset()


@lru_cache(_CACHED_WORDS)
def nicknames(word: str) -> frozenset[str]:
    return frozenset(_nicknamer().nicknames_of(word))
