"""Normalised names: what is left of a mention without articles, inflection, asides and abbreviation."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sameas.language.acronyms import Definition
from sameas.language.tagging import is_common_word
from sameas.language.words import singular, word_set
from sameas.names.normalise import fold, spelled, visible
from sameas.papers.mentions import people
from sameas.papers.vocabulary import COUNTS, DETERMINERS, EMPTY_MODIFIERS

Words = tuple[str, ...]

PREPOSITIONS = word_set(
    """of in for on with from to by at between within across into under over via during without that which"""
)

_ASIDE = re.compile(r"\s(?:\([^()]*\)?|\[[^\[\]]*\])|,\s(?:which|who|where|an?|the|such as|including)\s.*", re.DOTALL)
# Signs tell names apart (C, C++ and C#; Pax6+/- and Pax6-/-), so they are spelled out before folding drops them.
_SIGN = re.compile(r"[+#*′]|[-−–](?=/)|(?<=/)[-−–]|(?<=\w)[-−](?=$)")
_SIGN_NAMES = {"+": " plus ", "#": " sharp ", "*": " star ", "′": " prime "}
_INITIAL_AND_WORD = re.compile(r"\b([A-Z])\. ?([a-z]{3,})")
_WORD = re.compile(r"[^\s\-‐‑–/]+")
_MAX_NAME = 300


@dataclass(frozen=True)
class Glossary:
    """A paper's abbreviations."""

    long_forms: dict[str, Words]  # By short form, in the singular and in its own case.
    genera: dict[tuple[str, str], str]  # ("E", "coli") gives "Escherichia".
    people: dict[str, str]  # Full names, by their short forms.


def glossary(text: str, acronyms: Iterable[Definition], authors: Iterable[str] = ()) -> Glossary:
    shortened = set(_INITIAL_AND_WORD.findall(text))
    genera: dict[tuple[str, str], str] = {}
    for genus, species in re.findall(r"\b([A-Z][a-z]{3,}) (?=([a-z]{3,}))", text) if shortened else []:
        if (genus[0], species) in shortened and not (is_common_word(species) and is_common_word(genus)):
            genera.setdefault((genus[0], species), genus)
    known = Glossary({}, genera, people.full_names(text, authors))
    for acronym in acronyms:
        known.long_forms.setdefault(singular(acronym.short), name_words(acronym.long, known))
    return known


def without_asides(name: str) -> str:
    return " ".join((_ASIDE.sub("", name[:_MAX_NAME]) + name[_MAX_NAME:]).split())


def name_words(name: str, known: Glossary) -> Words:
    """ "The proposed HMMs (Fig. 2)" gives hidden, markov, model."""
    name = re.sub(r"['’]s?$", "", without_asides(visible(name)))
    if name in known.long_forms:
        return known.long_forms[name]
    untitled = re.sub(f"^{people.TITLE}", "", name)
    name = known.people.get(untitled, untitled)
    name = _INITIAL_AND_WORD.sub(lambda short: f"{known.genera.get((short[1], short[2]), short[1])} {short[2]}", name)
    parts = name.split()
    while len(parts) > 1 and _is_idle(parts):
        parts.pop(0)
    words: list[str] = []
    for part in parts:
        for piece in [part] if singular(part) in known.long_forms else _WORD.findall(_SIGN.sub(_sign_name, part)):
            bare = singular(piece.strip("\"'“”‘’,.;:()"))
            words += known.long_forms.get(bare) or fold(spelled(bare)).split()
    return tuple(word for index, word in enumerate(words) if word != "the" or index == 0)


def _is_idle(parts: Sequence[str]) -> bool:
    first = parts[0].lower()
    if first in EMPTY_MODIFIERS:
        return not (parts[0].istitle() and parts[1].istitle())  # "New York".
    return first in DETERMINERS and not (len(first) > 1 and parts[0].isupper())


def _sign_name(sign: re.Match[str]) -> str:
    return _SIGN_NAMES.get(sign[0], " minus ")


def name_key(words: Words) -> str:
    """Equal for the same name, however it is spaced or hyphenated: "data set" and "dataset", but not 1.12 and 11.2."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words))


def head_and_modifiers(words: Words) -> tuple[str, frozenset[str]]:
    """The head is the last word before any preposition."""
    if not words:
        return "", frozenset()
    end = next((index for index, word in enumerate(words) if index and word in PREPOSITIONS), len(words))
    return words[end - 1], frozenset(words[: end - 1] + words[end:]) - PREPOSITIONS - COUNTS
