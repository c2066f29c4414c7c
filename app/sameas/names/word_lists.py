"""The lists under data/, in the forms that the jobs ask for."""

import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any


def read_list(name: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).with_name("data") / f"{name}.toml").read_text(encoding="utf-8"))


def usual_forms(spellings: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """For each word and each other spelling of it, the word."""
    return {form: word for word, others in reversed(list(spellings.items())) for form in (word, *others)}


_WORDS, _ABBREVIATIONS = read_list("words"), read_list("abbreviations")

TITLES = frozenset(_WORDS["titles"])
PARTICLES = frozenset(_WORDS["particles"])
JOINING_WORDS = frozenset(_WORDS["joining_words"])
MISSING_VALUES = frozenset(_WORDS["missing_values"])
GENERATIONS = usual_forms(_WORDS["generations"])
NUMERALS = {numeral: str(number) for number, numeral in enumerate(_WORDS["roman_numerals"], 1)}
NAME_WORDS = usual_forms(_ABBREVIATIONS["names"])
ADDRESS_WORDS = usual_forms(_ABBREVIATIONS["addresses"])
SHORT_FORMS: dict[str, str] = {word: others[0] for word, others in _ABBREVIATIONS["names"].items() if word != "and"}
LONG_FORMS: dict[str, list[str]] = {
    short: [word for section in _ABBREVIATIONS.values() for word, others in section.items() if short in others]
    for short in {*NAME_WORDS, *ADDRESS_WORDS} - {*NAME_WORDS.values(), *ADDRESS_WORDS.values()}
}
"""All that a short form may stand for: `st` for saint or street."""
