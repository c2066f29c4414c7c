"""People's decisions about mentions.

A decision is tied to the mention's words and to the sentence around them. So it outlives edits elsewhere, and small
ones in that sentence, and never passes to the same words in another.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from rapidfuzz.distance import Indel

from sameas.errors import NotFound
from sameas.kb.links import Decision
from sameas.kb.precedents import DOCUMENTS, words_of
from sameas.text.results import LinkedDocument, Mention
from sameas.util.progress import warn
from sameas_loaders.messages import some

Span = tuple[int, int]
_REACH_CHARACTERS, _REACH_WORDS = 400, 12
_LEAST_LIKENESS = 0.6
_SENTENCE_END = re.compile(r"[.!?。]\S?\s|\n\s*\n")
_MENTION = "…"


class _Place(NamedTuple):
    words: str
    sentence: str
    """With a mark in place of the words."""
    twin: int
    """Which it is of the occurrences that have just this sentence."""
    twins: int
    rival: float
    """How like it the most alike of the other occurrences' sentences was."""


def scope_of(document_key: str) -> str:
    return DOCUMENTS + document_key


def place_of(text: str, start: int, end: int) -> str:
    sentences = _sentences(text, text[start:end])
    own = sentences[start]
    twins = [found for found, sentence in sentences.items() if sentence == own]
    rival = max((_likeness(own, other) for other in set(sentences.values()) - {own}), default=0)
    return json.dumps(_Place(text[start:end], own, twins.index(start), len(twins), rival), ensure_ascii=False)


def is_counted(place: str) -> bool:
    """The first release knew a place only as the nth occurrence of its words: `2 Paris`."""
    return not place.startswith("[")


def with_sentence(counted_place: str, text: str) -> str:
    """Today's form of such a place in the text that it was counted in, if that has it."""
    earlier, _, words = counted_place.partition(" ")
    starts = list(_occurrences(text, words))[int(earlier) :]
    return place_of(text, starts[0], starts[0] + len(words)) if starts else counted_place


def spans_of(text: str, places: Iterable[str]) -> dict[str, Span]:
    """Where each place is in this text. Those that cannot be found for sure are left out."""
    sentences, spans = cache(partial(_sentences, text)), {}
    for written in places:
        if not is_counted(current := with_sentence(written, text) if is_counted(written) else written):
            place = _Place(*json.loads(current))
            if (start := _find(place, sentences(place.words))) is not None:
                spans[written] = start, start + len(place.words)
    return spans


def _find(place: _Place, sentences: Mapping[int, str]) -> int | None:
    if twins := [start for start, sentence in sentences.items() if sentence == place.sentence]:
        return twins[place.twin] if len(twins) >= place.twins else None
    names = {word for word in place.sentence.split()[1:] if word[0].isupper()}
    alike = [
        start
        for start, sentence in sentences.items()
        if (likeness := _likeness(place.sentence, sentence)) >= _LEAST_LIKENESS
        and likeness > place.rival
        and names.issubset(sentence.split())
    ]
    return alike[0] if len(alike) == place.twins == 1 else None


def _sentences(text: str, words: str) -> dict[int, str]:
    """For each occurrence of the words, by its start, the words around it."""
    found = {}
    for start in _occurrences(text, words):
        before = _SENTENCE_END.split(text[max(0, start - _REACH_CHARACTERS) : start])[-1]
        after = _SENTENCE_END.split(text[start + len(words) : start + len(words) + _REACH_CHARACTERS])[0]
        left, right = re.findall(r"\w+", before)[-_REACH_WORDS:], re.findall(r"\w+", after)[:_REACH_WORDS]
        found[start] = " ".join([*left, _MENTION, *right])
    return found


def _likeness(one: str, other: str) -> float:
    return round(Indel.normalized_similarity(one.casefold().split(), other.casefold().split()), 3)


def spans_named(document: LinkedDocument, name: str) -> list[Span]:
    """The span written as START-END, or the mentions with these words, or else wherever the text has them."""
    if offsets := re.fullmatch(r"(\d+)-(\d+)", name):
        return [(int(offsets[1]), int(offsets[2]))]
    spans = [(mention.start, mention.end) for mention in document.mentions if mention.text == name]
    spans = spans or [found.span() for found in re.finditer(rf"(?<!\w){re.escape(name)}(?!\w)", document.text) if name]
    if not spans:
        raise NotFound(f"{document.id} does not have the words {name!r}. `sameas text show` lists its mentions.")
    return spans


def with_decisions(
    name: str, text: str, mentions: Sequence[Mention], decisions: Mapping[str, Decision], fixed: bool
) -> list[Mention]:
    """A decided mention replaces those that it overlaps, unless the spans are `fixed` because they were given."""
    result, spans = list(mentions), spans_of(text, decisions)
    for place, (start, end) in spans.items():
        decision = decisions[place]
        same = [mention for mention in result if (mention.start, mention.end) == (start, end)]
        found = same[0] if same else Mention(start=start, end=end, text=text[start:end], entity=None)
        description = next((c.description for c in found.candidates if c.entity == decision.iri), None)
        decided = replace(
            found,
            entity=decision.iri,
            name=decision.name,
            description=description,
            score=1.0,
            confirmed=True,
            review=None,
        )
        if same:
            result = [decided if mention in same else mention for mention in result]
        elif not fixed:
            result = [m for m in result if m.end <= start or m.start >= end or m.confirmed]
            result = sorted([*result, decided], key=lambda mention: mention.start)
    confirmed = {(mention.start, mention.end) for mention in result if mention.confirmed}
    if waiting := [repr(words_of(place)) for place in decisions if spans.get(place) not in confirmed]:
        warn(
            f"{name}: setting aside the correction of {some(waiting)}, since that mention or its sentence is no longer "
            "there. It holds again when they are back."
        )
    return result


def _occurrences(text: str, words: str) -> Iterator[int]:
    found = text.find(words)
    while found >= 0:
        yield found
        found = text.find(words, found + 1)
