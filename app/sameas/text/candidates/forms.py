"""The surface forms under which a mention may stand in the knowledge base (ABACO, algorithm 2, line 6)."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from sameas.language.words import singular
from sameas.names.forms import respellings, without_article
from sameas.names.normalise import fold, name_key
from sameas.names.places import places_called
from sameas.text.word_lists import Words


class Route(StrEnum):
    """How a candidate was found."""

    EXACT = "exact"
    DEFINITION = "definition"
    """By the long form that the text gives for an acronym."""
    FULL_NAME = "full name"
    """By a longer mention: Bill Clinton for Clinton."""
    WORD_LIST = "word list"
    OWN_LIST = "your word list"
    VARIANT = "variant"
    """Without a plural, a possessive, an article or a company's legal form."""
    DERIVED = "derived"
    """By the place that an adjective seems to come from: Texas for Texan."""
    TOPIC = "topic"
    HEAD = "head"
    """By a description without its first words: breast cancer for sporadic breast cancer."""
    PARTIAL = "partial"
    FUZZY = "fuzzy"


@dataclass(frozen=True)
class Form:
    text: str
    route: Route


_POSSESSIVE = re.compile(r"\s?['’]s?$")
# Each ending of an adjective, with the endings that its place may have.
_ADJECTIVE_ENDINGS = {
    "ian": ("", "ia", "y", "a", "e"),
    "an": ("", "a", "as", "e", "o"),
    "ese": ("", "a", "e"),
    "er": ("",),
}
_SHORTEST_STEM = 3
_LONGEST_HEAD = 6


def surface_forms(text: str, long_forms: Mapping[str, str], words: Words) -> list[Form]:
    """`long_forms` has the document's acronyms. The first form is the one to search for if none is known."""
    forms: dict[str, Form] = {}
    spelled_out = spell_out(text, long_forms)
    bases = [(spelled_out, Route.DEFINITION)] if spelled_out != text else []
    for base, route in [*bases, (text, Route.EXACT)]:
        found = [Form(base, route), *(Form(name, Route.OWN_LIST) for name in words.names.get(fold(base), ()))]
        for form in (*found, *general_forms(base)):
            # A variant of the long form is as good as the long form, and better than the acronym itself.
            forms.setdefault(name_key(form.text), Form(form.text, route) if route is Route.DEFINITION else form)
    return list(forms.values())


def head_forms(description: str) -> list[Form]:
    """Ever shorter endings of a noun phrase, which name ever broader things."""
    words = description.replace("-", " ").split()[-_LONGEST_HEAD:]
    heads = (" ".join(words[start:]) for start in range(1, len(words)))
    return [Form(text, Route.HEAD) for head in heads for text in (head, _last_word_singular(head), _plural(head))]


def spell_out(text: str, long_forms: Mapping[str, str]) -> str:
    if not long_forms:
        return text
    if whole := long_forms.get(text) or long_forms.get(singular(text)):
        return whole
    return re.sub(r"\w+", lambda word: long_forms.get(word[0], word[0]), text)


@lru_cache(maxsize=100_000)
def general_forms(text: str) -> tuple[Form, ...]:
    """The forms that do not depend on the document."""
    plain = without_article(_POSSESSIVE.sub("", text) or text)
    variants = dict.fromkeys([plain, _last_word_singular(plain), *respellings(plain)])
    if text.rpartition(" ")[2].islower():
        variants[_plural(plain)] = None
    forms = [Form(name, Route.WORD_LIST) for variant in variants for name in places_called(variant)]
    known_place = bool(forms)
    forms += [Form(variant, Route.VARIANT) for variant in variants if variant and variant != text]
    if text[:1].isupper() and not known_place:
        forms += [Form(place, Route.DERIVED) for place in _places_behind(_last_word_singular(plain))]
    return tuple(forms)


def _places_behind(adjective: str) -> Iterator[str]:
    for ending, place_endings in _ADJECTIVE_ENDINGS.items():
        if adjective.endswith(ending) and len(stem := adjective.removesuffix(ending)) >= _SHORTEST_STEM:
            yield from (stem + place_ending for place_ending in place_endings)


def _last_word_singular(text: str) -> str:
    head, space, last = text.rpartition(" ")
    return head + space + singular(last)


def _plural(text: str) -> str:
    if re.search(r"[^aeiou]y$", text):
        return text[:-1] + "ies"
    return text if text.endswith("s") else text + "s"
