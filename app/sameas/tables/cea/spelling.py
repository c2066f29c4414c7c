"""The names that a cell may stand for, and how like one of them an entity's name is."""

import re
from functools import lru_cache
from typing import NamedTuple

from anyascii import anyascii
from rapidfuzz import fuzz

from sameas.kb.model import Naming
from sameas.kb.names import bare_name, name_key
from sameas.language.places import places_called
from sameas.tables.columns import without_footnotes, without_notes

VARIANT = 0.96
"""How much a name counts that is not the whole cell."""
WITHOUT_SUBTITLE = 0.92
CONTAINED = 0.62
OTHER_WORDS = 60
_NAMING_WEIGHTS = {
    Naming.LABEL: 1.0,
    Naming.BARE: 0.98,
    Naming.ALIAS: 0.96,
    Naming.REDIRECT: 0.98,
    Naming.DISAMBIGUATION: 0.9,
}
_IN_BRACKETS = re.compile(r"\(([^()]{3,})\)$")
_SEPARATOR = re.compile(r"\s*[;/\n|]\s*|\s+[-–—]\s+")
_ARTICLE = re.compile(r"^the\s+|,\s*the$", re.IGNORECASE)
_SHORTENED = {
    "st": "saint",
    "mt": "mount",
    "ft": "fort",
    "intl": "international",
    "univ": "university",
    "rep": "republic",
}
_ROMAN = {numeral: str(n) for n, numeral in enumerate(("ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"), 2)}
_SPELLINGS = (_SHORTENED | _ROMAN, {other: word for word, other in (_SHORTENED | _ROMAN).items()})
_REPEATS = re.compile(r"([^\W\d])\1+")
_UNTELLING = frozenset({"the", "of", "and"})


@lru_cache(maxsize=50_000)
def cell_names(cell: str) -> dict[str, float]:
    """Each name with its weight."""
    whole, plain = without_footnotes(cell), without_notes(cell)
    names = {whole: 1.0}
    first, comma, rest = plain.partition(", ")
    variants = [
        plain,
        _ARTICLE.sub("", plain),
        plain.replace("&", " and "),
        *(" ".join(spelling.get(word, word) for word in name_key(plain).split()) for spelling in _SPELLINGS),
        *([f"{rest} {first}"] if comma else []),  # "Korea, North", "Curie, Marie"
        *places_called(plain),
        in_latin_letters(plain),
    ]
    parts = [first, _SEPARATOR.split(plain)[0], *_IN_BRACKETS.findall(whole)]
    keys = {name_key(whole)}
    for weight, texts in ((VARIANT, variants), (VARIANT**3, parts)):
        for text in texts:
            if (key := name_key(text)) and key not in keys:
                keys.add(key)
                names[text] = weight
    return names


def in_latin_letters(text: str) -> str:
    """For a knowledge base that lacks the cell's language."""
    return text if text.isascii() else anyascii(text)


class _Name(NamedTuple):
    key: str
    text: str
    """With its words spelled one way, and without those that tell nothing."""
    undoubled: str
    words: frozenset[str]
    numbers: frozenset[str]


@lru_cache(maxsize=200_000)
def _read(name: str) -> _Name:
    key = name_key(name)
    spelled = [_ROMAN.get(word) or _SHORTENED.get(word, word) for word in key.split()]
    words = [word for word in spelled if word not in _UNTELLING] or spelled
    text = " ".join(words)
    undoubled = _REPEATS.sub(r"\1", text)
    return _Name(key, text, undoubled, frozenset(undoubled.split()), frozenset(filter(str.isdecimal, words)))


def likeness(one: str, other: str) -> float:
    """By edit distance, from 0 to 1. Word order, doubled letters and added words matter little, and numbers much."""
    a, b = _read(one), _read(other)
    if a.text == b.text:
        return 1.0 if a.key == b.key else 0.98
    plain = fuzz.ratio(a.text, b.text) / 100
    best = max(plain, (plain + 3 * fuzz.ratio(a.undoubled, b.undoubled) / 100) / 4)
    if not a.words.isdisjoint(b.words):
        only_a, only_b = a.words - b.words, b.words - a.words
        best = max(best, 0.95 * fuzz.token_sort_ratio(a.undoubled, b.undoubled) / 100)
        if not (only_a and only_b):  # "Queen Elizabeth II" holds "Elizabeth II".
            shorter, longer = sorted((len(a.text), len(b.text)))
            best = max(best, CONTAINED + (1 - CONTAINED) * 0.8 * shorter / longer)
        elif fuzz.token_sort_ratio(" ".join(only_a), " ".join(only_b)) < OTHER_WORDS:
            best *= 0.85  # Two memorial hospitals have most letters in common, and nothing else.
    return best if a.numbers == b.numbers else 0.85 * best


@lru_cache(maxsize=200_000)
def lexical_similarity(cell: str, name: str, naming: str = Naming.LABEL) -> float:
    forms = _entity_names(name, naming)
    return max(own * weight * likeness(text, form) for text, own in cell_names(cell).items() for form, weight in forms)


@lru_cache(maxsize=100_000)
def _entity_names(name: str, naming: str) -> list[tuple[str, float]]:
    forms = [(name, _NAMING_WEIGHTS[Naming(naming)])]
    if naming == Naming.LABEL and (bare := bare_name(name)):
        forms.append((bare, _NAMING_WEIGHTS[Naming.BARE]))
    if ": " in name:
        forms.append((name.partition(": ")[0], WITHOUT_SUBTITLE))
    return forms
