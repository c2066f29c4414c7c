"""Search: the terms under which a profile is indexed, the queries that people write, and how well the two agree."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

from rapidfuzz.distance import JaroWinkler

from sameas.errors import LimitError, UsageError
from sameas.profiles.columns.column import Column
from sameas.profiles.columns.headers import header_words
from sameas.profiles.relations import target_ref
from sameas.profiles.values.periods import ALWAYS, Period, days_of, period_of
from sameas.profiles.values.words import (
    ADDRESS_ABBREVIATIONS,
    COMPANY_ABBREVIATIONS,
    formal_names,
    nicknames,
    plain,
    sounds,
)
from sameas_loaders.profiles import Profile, Value

MAX_QUERY_WORDS = 20
SAME_WORD, ALIAS, SOUND = 1.0, 0.8, 0.5
_MAX_ALIASES = 40
_SOUND_CLOSENESS = 0.6
_SPACED_NUMBER = re.compile(r"\d[\d ]{4,}\d")
_PERIOD = re.compile(r"[\s{-]+(from|since|to|until|in|on|during)\s*:?\s+(\d{4}(?:-\d\d){0,2})\}?\s*$", re.IGNORECASE)


@dataclass(frozen=True)
class Clause:
    """Words that one value of one attribute must have, at some time in the period. With no attribute, keywords."""

    words: tuple[str, ...]
    attribute: str | None = None
    period: Period = ALWAYS

    @property
    def required(self) -> tuple[str, ...]:
        """People misremember a street for a road, so the kind of street only adds to the score."""
        return tuple(word for word in self.words if word not in ADDRESS_ABBREVIATIONS) or self.words


def _words_of(text: str) -> list[str]:
    words = plain(text)
    # A phone number or a date is also found when it is typed without its spaces and dashes.
    return words.split() + [number.replace(" ", "") for number in _SPACED_NUMBER.findall(words) if " " in number]


def _shown(profile: Profile, summaries: Mapping[str, str]) -> list[Value]:
    """The values, with each relation's target replaced by its summary."""
    relations = [
        value._replace(text=summaries[ref]) if (ref := target_ref(profile.source, value.text, summaries)) else value
        for value in profile.relations
    ]
    return [*profile.attributes, *relations]


def _short_form(word: str) -> str:
    return ADDRESS_ABBREVIATIONS.get(word) or COMPANY_ABBREVIATIONS.get(word, word)


def _sound_terms(word: str) -> list[str]:
    return [f"_{sound.lower()}" for sound in sorted(sounds(word))] if len(word) > 2 else []


@lru_cache(maxsize=1 << 16)
def _terms_of(text: str) -> tuple[str, ...]:
    return tuple(term for word in _words_of(text) for term in (_short_form(word), *_sound_terms(word)))


def index_terms(profile: Profile, summaries: Mapping[str, str]) -> Collection[str]:
    texts = [value.text for value in _shown(profile, summaries)]
    return dict.fromkeys(chain(_terms_of.__wrapped__(profile.id), *map(_terms_of, texts)))


def _spellings(word: str) -> list[str]:
    """A profile that was stored before an abbreviation was known is indexed as it was written."""
    usual = _short_form(word)
    return sorted({usual, *(form for form, own in COMPANY_ABBREVIATIONS.items() if own == usual and form.isalpha())})


def _aliases(word: str) -> list[str]:
    return sorted((formal_names(word) | nicknames(word)) - {word})[:_MAX_ALIASES]


def query_terms(clauses: Iterable[Clause]) -> list[list[tuple[str, float]]]:
    """For each word that must be there, the terms that may stand for it, weighted to put the word itself first."""
    return [
        [
            *((form, 20.0) for form in _spellings(word)),
            *((alias, 3.0) for alias in _aliases(word)),
            *((s, 1.0) for s in _sound_terms(word)),
        ]
        for clause in clauses
        for word in clause.required
    ]


def parse_query(query: str, columns: Iterable[Column]) -> list[Clause]:
    """Parts are separated by commas. One that begins with an attribute's name is about that attribute."""
    names = {_attribute_key(name) for column in columns for name in (column.name, column.field)}
    clauses = [clause for part in query.split(",") if (clause := _parse_clause(part.strip(), names)).words]
    if not clauses:
        raise UsageError('The query has no words. Try "Richard Brown" or "name John, lives_at 1 Brown until 2000".')
    if sum(len(clause.words) for clause in clauses) > MAX_QUERY_WORDS:
        raise LimitError(f"A query may have up to {MAX_QUERY_WORDS} words.")
    return clauses


def _attribute_key(name: str) -> str:
    return " ".join(header_words(name))


def _parse_clause(text: str, attributes: set[str]) -> Clause:
    cuts = [cut for cut in re.finditer(r"[\s:=]+", text[:200]) if _attribute_key(text[: cut.start()]) in attributes]
    if not cuts:
        return Clause(tuple(plain(text).split()))
    attribute, rest = _attribute_key(text[: cuts[-1].start()]), text[cuts[-1].end() :][:1000]
    start, end = ALWAYS
    while (limit := _PERIOD.search(rest)) and (days := days_of(limit[2])):
        rest = rest[: limit.start()]
        start = start if limit[1].lower() in ("to", "until") else days.start
        end = end if limit[1].lower() in ("from", "since") else days.end
    return Clause(tuple(plain(rest).split()), attribute, Period(start, end))


def _word_score(wanted: str, words: list[str]) -> float:
    if _short_form(wanted) in map(_short_form, words):
        return SAME_WORD
    if not set(_aliases(wanted)).isdisjoint(words):
        return ALIAS
    alike = (
        JaroWinkler.similarity(wanted, word) for word in words if set(_sound_terms(word)) & set(_sound_terms(wanted))
    )
    closest = max(alike, default=0)
    return SOUND * closest if closest >= _SOUND_CLOSENESS else 0


def answer(
    profile: Profile, clauses: Iterable[Clause], columns: Iterable[Column], summaries: Mapping[str, str]
) -> tuple[float, list[Value]] | None:
    """A score up to 1 and the values that earn it, or None if a clause is not met."""
    fields = {column.name: _attribute_key(column.field) for column in columns if column.source == profile.source}
    values = _shown(profile, summaries)
    scores, matched = [], []
    for clause in clauses:
        if clause.attribute is None:
            options = [[*values, Value("id", profile.id)]]
        else:
            options = _values_together(values, clause, fields)
        met = [found for option in options if (found := _meet(clause, option))]
        if not met:
            return None
        score, used = max(met)
        scores.append(score)
        matched += used
    return sum(scores) / len(scores), list(dict.fromkeys(matched))


def _values_together(values: list[Value], clause: Clause, fields: Mapping[str, str]) -> list[list[Value]]:
    """Each value of the attribute that was valid in the period; the columns of one field count as one value."""
    valid = [value for value in values if period_of(value).overlaps(clause.period)]
    named = [[value] for value in valid if _attribute_key(value.attribute) == clause.attribute]
    parts = [value for value in valid if fields.get(value.attribute) == clause.attribute]
    whole = len({value.attribute for value in parts}) == len(parts)
    return named + ([parts] if whole else [[value] for value in parts])


def _meet(clause: Clause, values: list[Value]) -> tuple[float, list[Value]] | None:
    words = [_words_of(value.text) for value in values]
    total, used = 0.0, []
    for wanted in clause.words:
        scores = [_word_score(wanted, own) for own in words]
        best = max(scores, default=0)
        if best:
            total += best
            used.append(values[scores.index(best)])
        elif wanted in clause.required:
            return None
    return total / len(clause.words), used
