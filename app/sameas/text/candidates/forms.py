"""The surface forms under which a mention may stand in the knowledge base (ABACO, algorithm 2, line 6)."""

import re
from collections.abc import Mapping
from enum import StrEnum
from functools import lru_cache
from itertools import chain, islice, product
from typing import NamedTuple

from sameas.language.derivation import nouns_behind, places_behind
from sameas.language.languages import Language
from sameas.language.words import singular
from sameas.names.companies import without_legal_form
from sameas.names.forms import respellings, without_article
from sameas.names.normalise import bare_name, fold, name_key
from sameas.names.places import places_called
from sameas.text.survey.model import Survey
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
    CORRECTED = "corrected"
    """By a correction of the same words elsewhere."""
    VARIANT = "variant"
    """Without a plural, a possessive, an article or a company's legal form."""
    DERIVED = "derived"
    """By what a word seems to come from: Texas for Texan, and pancreas for pancreatic."""
    QUALIFIED = "qualified"
    """Without what follows a comma: Thessaloniki for `Thessaloniki, Greece`."""
    TOPIC = "topic"
    HEAD = "head"
    """By a description without its first words: breast cancer for sporadic breast cancer."""
    PARTIAL = "partial"
    INITIALS = "initials"
    FUZZY = "fuzzy"
    MEANING = "meaning"


NEAR_ROUTES = frozenset({Route.HEAD, Route.PARTIAL, Route.INITIALS, Route.FUZZY, Route.MEANING})


class Form(NamedTuple):
    text: str
    route: Route


_POSSESSIVE = re.compile(r"\s?['’]s?$")
_WORD = re.compile(r"[^\s\-‐‑–/]+")
_LONGEST_HEAD = _LONGEST_INFLECTED = 6
_MOST_SPELLINGS = 12


def surface_forms(
    text: str, long_forms: Mapping[str, str], words: Words, language: Language, survey: Survey
) -> list[Form]:
    """`long_forms` has the document's acronyms. The first form is the one to search for if none is known."""
    forms: dict[str, Form] = {}
    spelled_out = spell_out(text, long_forms)
    bases = [(spelled_out, Route.DEFINITION)] if spelled_out != text else []
    for base, route in [*bases, (text, Route.EXACT)]:
        found = [Form(base, route), *(Form(name, Route.OWN_LIST) for name in words.names.get(fold(base), ()))]
        for form in (*found, *other_forms(base, language, survey)):
            # A variant of the long form is as good as the long form, and better than the acronym itself.
            is_defined = route is Route.DEFINITION and form.route is not Route.DERIVED
            forms.setdefault(name_key(form.text), Form(form.text, route) if is_defined else form)
    return list(forms.values())


@lru_cache(maxsize=100_000)
def other_forms(text: str, language: Language, survey: Survey) -> tuple[Form, ...]:
    """The forms that do not depend on the document, the closest first."""
    forms = list(general_forms(text) if language.is_english else _lemma_forms(text, language))
    if survey.vocabulary.lemmas and len(words := _WORD.findall(text)) <= _LONGEST_INFLECTED:
        choices = [_spellings(word, language, survey) for word in words]
        for route, stop in ((Route.VARIANT, 1), (Route.DERIVED, 2)):
            each = [[key for kind in own[:stop] for key in kind] for own in choices]
            forms += [Form(" ".join(keys), route) for keys in islice(product(*each), _MOST_SPELLINGS)]
    return tuple(sorted(forms, key=lambda form: form.route is Route.DERIVED))


@lru_cache(maxsize=100_000)
def word_keys(word: str, language: Language, survey: Survey) -> tuple[str, ...]:
    """All the ways in which a word of a text may stand in a name."""
    keys = [name_key(word), fold(word)]
    if word in language.stop_words:
        return (keys[0],)
    if survey.vocabulary.lemmas:
        keys += chain(*_spellings(word, language, survey))
    if not language.is_english:
        keys += [name_key(language.lemma(word))]
    elif word.islower():
        keys += [name_key(singular(word)), name_key(_plural(word))]
    return tuple(dict.fromkeys(filter(None, keys)))


@lru_cache(maxsize=30_000)
def _spellings(word: str, language: Language, survey: Survey) -> tuple[list[str], list[str]]:
    """The knowledge base's words that are this one in some form, and those that it is derived from, or they from it."""
    key, known = name_key(word), survey.vocabulary.lemmas
    if word.lower() in language.stop_words or word.isupper() or language != survey.language:
        return [key], []
    inflected, derived = survey.vocabulary.relatives(word, language)
    nouns = [noun for noun in nouns_behind(key) if noun in known] if language.is_english else []
    own = [key] if key in known or not (inflected or derived or nouns) else []
    return own + inflected, list(dict.fromkeys(nouns + derived))


def _lemma_forms(text: str, language: Language) -> list[Form]:
    words = text.split()
    lemmas = [language.lemma(word) for word in words]
    found = (" ".join(words[:-1] + lemmas[-1:]), " ".join(lemmas), fold(text), without_legal_form(text))
    return [Form(form, Route.VARIANT) for form in found if form]


def head_forms(description: str, language: Language, survey: Survey) -> list[Form]:
    """Ever shorter endings of a noun phrase or a compound, which name ever broader things."""
    if language.is_english:
        words = description.replace("-", " ").split()[-_LONGEST_HEAD:]
        heads = (" ".join(words[start:]) for start in range(1, len(words)))
        return [Form(text, Route.HEAD) for head in heads for text in (head, _last_word_singular(head), _plural(head))]
    # Elsewhere the head may stand anywhere.
    keys = [key for key in name_key(description).split()[:_LONGEST_HEAD] if key not in language.stop_words]
    lasts = (survey.vocabulary.parts(key, language)[-1] for key in keys)
    return [Form(head, Route.HEAD) for head in dict.fromkeys([*keys, *lasts])]


def spell_out(text: str, long_forms: Mapping[str, str]) -> str:
    if not long_forms:
        return text
    if whole := long_forms.get(text) or long_forms.get(singular(text)):
        return whole
    return re.sub(r"\w+", lambda word: long_forms.get(word[0], word[0]), text)


@lru_cache(maxsize=100_000)
def general_forms(text: str) -> tuple[Form, ...]:
    """By English rules."""
    plain = without_article(_POSSESSIVE.sub("", text) or text)
    variants = dict.fromkeys([plain, _last_word_singular(plain), *respellings(plain)])
    if text.rpartition(" ")[2].islower():
        variants[_plural(plain)] = None
    if " " in plain and plain[0].isupper():
        variants["The " + plain] = None
    forms = [Form(name, Route.WORD_LIST) for variant in variants for name in places_called(variant)]
    known_place = bool(forms)
    forms += [Form(variant, Route.VARIANT) for variant in variants if variant and variant != text]
    if text[:1].isupper() and not known_place:
        forms += [Form(place, Route.DERIVED) for place in places_behind(_last_word_singular(plain))]
    if text[:1].isupper() and (bare := bare_name(text)):
        forms.append(Form(bare, Route.QUALIFIED))
    return tuple(forms)


def _last_word_singular(text: str) -> str:
    head, space, last = text.rpartition(" ")
    return head + space + singular(last)


def _plural(text: str) -> str:
    if re.search(r"[^aeiou]y$", text):
        return text[:-1] + "ies"
    return text if text.endswith("s") else text + "s"
