"""Other ways to write a name, under which a knowledge base may have it."""

import re

from anyascii import anyascii

from sameas.names.companies import without_legal_form
from sameas.names.normalise import fold, name_key
from sameas.names.word_lists import LONG_FORMS, NAME_WORDS, NUMERALS, SHORT_FORMS

_ARTICLE = re.compile(r"^the\s+|,\s*the$", re.IGNORECASE)
_SHORTENED = SHORT_FORMS | {number: numeral for numeral, number in NUMERALS.items()}


def without_article(name: str) -> str:
    return _ARTICLE.sub("", name) or name


def in_latin_letters(text: str) -> str:
    """For a knowledge base that lacks the name's language."""
    return text if text.isascii() else anyascii(text)


def respellings(name: str) -> list[str]:
    """Spelled out, shortened, without its signs and without its legal form. A word by itself is no abbreviation."""
    words = name_key(name.replace("&", " and ")).split()
    found = [fold(name)]
    if len(words) > 1:
        found += [
            " ".join(words),
            " ".join(NUMERALS.get(word) or NAME_WORDS.get(word, word) for word in words),
            " ".join(LONG_FORMS.get(word, [word])[-1] for word in words),
            " ".join(_SHORTENED.get(word, word) for word in words),
            without_legal_form(name),
        ]
    return [form for form in dict.fromkeys(found) if form and name_key(form) != name_key(name)]
