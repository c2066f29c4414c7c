"""The people whom a paper names in full, so that "Dr. Vane" and "Osric Vane" can be read as "Osric T. Vane"."""

import re
from collections import defaultdict
from collections.abc import Iterable

from sameas.language.tagging import is_common_word
from sameas.names.people import given_names

TITLE = r"(?:Dr|Mrs?|Ms|Prof|Professor|Sir|Dame)\.? "
_NAME = r"[A-ZÀ-Þ][a-zß-ÿ]{1,30}(?:-[A-ZÀ-Þ][a-zß-ÿ]{1,30})?"
_TITLED = re.compile(rf"\b{TITLE}(?:{_NAME} )?(?:[A-Z]\. ?){{0,3}}({_NAME})")
_IN_FULL = re.compile(rf"\b(?!{TITLE})(?=({_NAME}) ((?:[A-Z]\. ?){{0,3}})({_NAME})\b(?! [A-Z]))")


def full_names(text: str, authors: Iterable[str] = ()) -> dict[str, str]:
    """For each short form of a name, the full one. A surname that two people bear stands for neither."""
    surnames = set(_TITLED.findall(text)) | {author.split()[-1] for author in authors if author.split()}
    bearers: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for given, initials, surname in set(_IN_FULL.findall(text)):
        is_given = given.lower() in given_names()
        if is_common_word(given) and not is_given:
            continue  # "When Vane came".
        if (
            surname in surnames
            or (initials and not is_common_word(given))
            or (is_given and not is_common_word(surname))
        ):
            bearers[surname][given].update([initials.strip()] if initials else [])
    forms: dict[str, str] = {}
    for surname, people in bearers.items():
        for given, initials in people.items():
            if len(initials) > 1:
                continue
            full = f"{given} {surname}"
            forms |= {f"{given} {middle} {surname}": full for middle in initials}
            if len(people) == 1:
                forms |= {surname: full, f"{given[0]}. {surname}": full}
    return forms
