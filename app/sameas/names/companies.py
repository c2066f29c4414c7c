"""Legal forms, such as Ltd and GmbH."""

from collections.abc import Sequence
from functools import cache

from sameas.names.normalise import fold
from sameas.names.word_lists import read_list, usual_forms

_LISTED = read_list("legal_forms")
LONGEST_FORM = 4
_NONE: frozenset[str] = frozenset()


@cache
def legal_forms() -> dict[str, str]:
    """By folded spelling, the usual one."""
    from cleanco import termdata

    lists = (*termdata.terms_by_type.values(), *termdata.terms_by_country.values())
    known = {fold(term) for terms in lists for term in terms}.union(_LISTED["leading"]) - set(_LISTED["not_forms"])
    return {form: form for form in known} | usual_forms(_LISTED["spellings"])


@cache
def _last_words() -> frozenset[str]:
    return frozenset(form.rpartition(" ")[2] for form in legal_forms())


def split_legal_form(words: Sequence[str]) -> tuple[Sequence[str], frozenset[str]]:
    """A name's folded words without its legal forms, and those forms. A name is never left with no word."""
    if len(words) < 2 or (words[-1] not in _last_words() and words[0] not in _LISTED["leading"]):
        return words, _NONE
    forms: set[str] = set()
    while form := _last_form(words):
        forms.update(legal_forms()[form].split())
        words = words[: -len(form.split())]
    if len(words) > 1 and words[0] in _LISTED["leading"]:
        return words[1:], frozenset({*forms, words[0]})
    return words, frozenset(forms)


def _last_form(words: Sequence[str]) -> str | None:
    endings = (" ".join(words[-length:]) for length in range(min(LONGEST_FORM, len(words) - 1), 0, -1))
    return next(filter(legal_forms().__contains__, endings), None)


def without_legal_form(name: str) -> str:
    """`Acme` for `Acme Co., Ltd.`, as it was written."""
    written, folded = name.split(), fold(name).split()
    kept = split_legal_form(folded)[0]
    if len(kept) == len(folded):
        return name
    stretches = (" ".join(written[start:end]) for start in (0, 1) for end in range(start + 1, len(written) + 1))
    return next((part.rstrip(",") for part in stretches if fold(part).split() == kept), name)
