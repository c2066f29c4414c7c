"""Finding mentions (ABACO, algorithm 1): named entities, and the longest known n-gram around each noun."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from itertools import pairwise

from sameas.language.tagging import Token, is_common_word, tag
from sameas.language.words import STOP_WORDS, singular
from sameas.names.normalise import fold, name_key, visible
from sameas.names.word_lists import TITLES
from sameas.text.candidates.forms import Route, general_forms
from sameas.text.mentions import proper_names
from sameas.text.mentions.coreference import Span, is_person_name, long_forms
from sameas.text.word_lists import Words

WINDOW = 5
_INNER_MARKS = frozenset("-‐‑–/&.'’")


@dataclass(frozen=True)
class Ngram:
    span: Span
    keys: tuple[str, ...]
    """The folded forms under which it counts as known."""


@dataclass(frozen=True)
class Proposals:
    """What may be a mention, before the knowledge base is asked."""

    text: str
    ngrams: list[Ngram]
    names: list[Span]
    people: frozenset[Span]
    """Those of `names` that no shorter n-gram may split: there is no city in `Paris Hilton`."""

    @property
    def keys(self) -> set[str]:
        return {key for ngram in self.ngrams for key in ngram.keys}


def propose(text: str, words: Words, ner: str | None = None) -> Proposals:
    tokens = tag(text)
    runs = proper_names.capitalised_runs(text, tokens)
    stretches = set(_around_nouns(tokens)) | {(run.start, run.stop) for run in runs}
    spans = {(tokens[a].start, tokens[b - 1].end) for a, b in stretches if _can_be_mention(text, tokens[a:b])}
    if ner:
        names = proper_names.classified_spans(text, ner)
        people = frozenset(names)
    else:
        names = [(tokens[run[0]].start, tokens[run[-1]].end) for run in runs if _is_name(tokens[run[0] : run[-1] + 1])]
        titled = {tokens[run[0]].start for run in runs if _follows_title(tokens, run[0])}
        people = frozenset((start, end) for start, end in names if start in titled or is_person_name(text[start:end]))
    ngrams = [Ngram((start, end), _keys(visible(text[start:end]), words)) for start, end in sorted(spans.union(names))]
    return Proposals(text, ngrams, names, people)


def choose(proposals: Proposals, known: Set[str]) -> list[Span]:
    """The mentions, in order and without overlaps."""
    text = proposals.text
    found = [ngram.span for ngram in proposals.ngrams if not known.isdisjoint(ngram.keys)]
    # An acronym is as known as the long form that the text gives for it.
    acronyms = {short for short, long in long_forms(text, found).items() if name_key(long) in known}
    found += [ngram.span for ngram in proposals.ngrams if text[slice(*ngram.span)] in acronyms]
    taken = bytearray(len(text))
    chosen = []
    longest_first = sorted({*found, *proposals.people}, key=lambda span: (span[0] - span[1], span[0]))
    for start, end in [*longest_first, *proposals.names]:
        if not any(taken[start:end]):
            taken[start:end] = b"\1" * (end - start)
            chosen.append(_with_full_stop(text, start, end))
    return sorted(chosen)


def _around_nouns(tokens: Sequence[Token]) -> Iterator[tuple[int, int]]:
    reach = (WINDOW - 1) // 2
    for index, token in enumerate(tokens):
        if token.tag.startswith("NN") or proper_names.is_proper(token) or not is_common_word(token.text):
            for first in range(max(0, index - reach), index + 1):
                yield from ((first, stop) for stop in range(index + 1, min(len(tokens), index + reach + 1) + 1))


def _can_be_mention(text: str, tokens: Sequence[Token]) -> bool:
    first, last = tokens[0], tokens[-1]
    if not (first.text[0].isalnum() and last.text[0].isalnum()) or text.count("\n", first.start, last.end) > 1:
        return False
    if not any(character.isalpha() for character in text[first.start : last.end]):
        return False
    if len(tokens) == 1:
        word = first.text.lower()
        is_listed = word in STOP_WORDS or word in TITLES or word in proper_names.CALENDAR
        return len(word) > 1 and (not is_listed or proper_names.is_proper(first))
    if first.text in STOP_WORDS or last.text in STOP_WORDS or (first.tag == "DT" and not last.text[0].isupper()):
        return False
    for before, token in pairwise(tokens):
        if not token.text[0].isalnum() and token.text[0] not in _INNER_MARKS:
            return False
        if token.text == "." and len(before.text) > 2:  # Not an initial, nor St. or Mt.
            return False
    return True


def _is_name(tokens: Sequence[Token]) -> bool:
    """A lone ordinary word with a capital is a mention only if the knowledge base knows it."""
    return len(tokens) > 1 or (len(tokens[0].text) > 1 and not is_common_word(tokens[0].text))


def _follows_title(tokens: Sequence[Token], index: int) -> bool:
    before = [token.text for token in tokens[max(0, index - 2) : index] if token.text != "."]
    return bool(before) and before[-1][0].isupper() and before[-1].lower() in TITLES


def _keys(text: str, words: Words) -> tuple[str, ...]:
    key = name_key(text)
    if text[0].isupper():
        forms = [
            form.text
            for form in general_forms(text)
            if form.route is Route.WORD_LIST or _is_adjective(form.route, text)
        ]
    else:
        head, space, last = text.rpartition(" ")
        forms = [head + space + singular(last), text + "s"]
    return (key, fold(text), *map(name_key, [*forms, *words.names.get(key, ())]))


def _is_adjective(route: Route, text: str) -> bool:
    """Only the tagger's word makes `Texan` an adjective of place and `Morgan` none."""
    return route is Route.DERIVED and tag(singular(text))[-1].tag == "JJ"


def _with_full_stop(text: str, start: int, end: int) -> Span:
    """`Calif.` ends after its full stop."""
    is_shortened = any(form.route is Route.WORD_LIST for form in general_forms(text[start:end])) and end - start <= 5
    if text[end : end + 1] == "." and is_shortened and not text[start:end].isupper():
        return start, end + 1
    return start, end
