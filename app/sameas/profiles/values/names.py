"""People's names, taken apart."""

import re
from typing import NamedTuple

from sameas.names.word_lists import GENERATIONS, PARTICLES, TITLES
from sameas.profiles.values.words import is_family_name_first, plain

_PARTICLES = PARTICLES | {"of", "the"}
_BRACKETS = re.compile(r"\([^()]*\)")


class Name(NamedTuple):
    given: tuple[str, ...] = ()
    family: tuple[str, ...] = ()
    generation: tuple[str, ...] = ()


def name_part(text: str, least: int = 0) -> Name:
    """The words of a column that holds one part of a name, as `given`.

    If fewer than `least` are left, a title at the end is a name, as Judge and Sen are.
    """
    words = plain(text).split()
    kept = [word for word in words if word not in TITLES and word not in GENERATIONS and not word[0].isdigit()]
    kept += [word for word in words[-1:] if word in TITLES and len(kept) < least]
    generation = tuple(GENERATIONS[word] for word in words if word in GENERATIONS)
    return Name(tuple(word for word in kept if word not in _PARTICLES) or tuple(kept), (), generation)


def full_name(text: str) -> Name:
    """`Dr. John A. Smith Jr`, `Smith, John A.` and `Smith J` all have the family name Smith."""
    before, _, after = _BRACKETS.sub(" ", text).partition(",")
    first, second = name_part(before, least=1 if after else 2), name_part(after)
    generation = first.generation + second.generation
    words = first.given
    # After a whole name, a comma brings in a rank or a degree and not the given name.
    if second.given and (len(words) == 1 or (len(words) == 2 and len(after.split()) <= 2)):
        return Name(second.given, words, generation)
    if len(words) < 2:
        titled = len(plain(before).split()) > len(words) + len(generation)
        return Name((), words, generation) if titled else Name(words, (), generation)
    if is_family_name_first(text) or (len(words[-1]) == 1 and len(words[0]) > 1 and len(words) == 2):
        return Name(words[1:], words[:1], generation)
    return Name(words[:-1], words[-1:], generation)
