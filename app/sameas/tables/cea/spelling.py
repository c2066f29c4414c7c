"""The names that a cell may stand for, and how like one of them an entity's name is."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from rapidfuzz import fuzz, process

from sameas.kb.model import Naming
from sameas.names.alignment import parts_of
from sameas.names.compare import letters, likeness
from sameas.names.forms import in_latin_letters, respellings, without_article
from sameas.names.normalise import bare_name, name_key
from sameas.names.places import places_called
from sameas.tables.columns import without_footnotes, without_notes

VARIANT = 0.96
"""How much a name counts that is not the whole cell."""
WITHOUT_SUBTITLE = 0.92
SAME_NAME = 0.86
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


@lru_cache(maxsize=30_000)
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


@lru_cache(maxsize=30_000)
def lexical_similarity(cell: str, name: str, naming: str = Naming.LABEL) -> float:
    forms = _entity_names(name, naming)
    best = 0.0
    for text, own in cell_names(cell).items():
        for form, weight in forms:
            if own * weight > best:
                best = max(best, own * weight * likeness(text, form))
    return best


@lru_cache(maxsize=30_000)
def _entity_names(name: str, naming: str) -> list[tuple[str, float]]:
    forms = [(name, _NAMING_WEIGHTS[Naming(naming)])]
    if naming == Naming.LABEL and (bare := bare_name(name)):
        forms.append((bare, _NAMING_WEIGHTS[Naming.BARE]))
    if ": " in name:
        forms.append((name.partition(": ")[0], WITHOUT_SUBTITLE))
    return forms


class Labels:
    """Many labels, among which a cell finds its own without being compared with each."""

    def __init__(self, labels: Iterable[str]) -> None:
        forms = [form for label in labels for form in _label_letters(label)]
        self._letters, self._labels = [own for own, _ in forms], [label for _, label in forms]

    def same_as(self, cell: str) -> dict[str, float]:
        """Those with a lexical similarity of SAME_NAME or more."""
        near = {
            self._labels[place]
            for own in (_cell_letters(cell) if self._labels else ())
            for _, _, place in process.extract(own, self._letters, scorer=fuzz.ratio, score_cutoff=85, limit=None)
        }
        return {label: alike for label in near if (alike := lexical_similarity(cell, label)) >= SAME_NAME}


@lru_cache(maxsize=10_000)
def _cell_letters(cell: str) -> tuple[str, ...]:
    return tuple(set(map(letters, cell_names(cell))))


@lru_cache(maxsize=30_000)
def _label_letters(label: str) -> tuple[tuple[str, str], ...]:
    return tuple([(letters(form), label) for form, _ in _entity_names(label, Naming.LABEL)])
