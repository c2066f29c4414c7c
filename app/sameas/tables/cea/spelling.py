"""The names that a cell may stand for, and how like one of them an entity's name is."""

import re
from functools import lru_cache
from itertools import pairwise

from sameas.kb.model import Naming
from sameas.names.alignment import parts_of
from sameas.names.compare import likeness
from sameas.names.forms import in_latin_letters, respellings, without_article
from sameas.names.normalise import bare_name, name_key
from sameas.names.places import places_called
from sameas.tables.columns import without_footnotes, without_notes

VARIANT = 0.96
"""How much a name counts that is not the whole cell."""
WITHOUT_SUBTITLE = 0.92
MOST_PARTS = 12
_NAMING_WEIGHTS = {
    Naming.LABEL: 1.0,
    Naming.BARE: 0.98,
    Naming.ALIAS: 0.96,
    Naming.REDIRECT: 0.98,
    Naming.DISAMBIGUATION: 0.9,
}
_IN_BRACKETS = re.compile(r"\(([^()]{3,})\)$")
_SEPARATOR = re.compile(r"\s*[;/\n|]\s*|\s+[-–—]\s+")


@lru_cache(maxsize=50_000)
def cell_names(cell: str) -> dict[str, float]:
    """Each name with its weight."""
    whole, plain = without_footnotes(cell), without_notes(cell)
    names = {whole: 1.0}
    first, comma, rest = plain.partition(", ")
    variants = [
        plain,
        without_article(plain),
        *respellings(plain),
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


def inner_names(cell: str) -> list[str]:
    """The parts of a longer cell, each of which may be a name, by itself or with the next."""
    parts = [part.strip("()[]") for part in parts_of(without_footnotes(cell))[:MOST_PARTS]]
    runs = [*parts, *map(" ".join, pairwise(parts))] if len(parts) > 1 else []
    return [form for run in runs for form in dict.fromkeys([run, without_article(run), *respellings(run)])]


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
