"""Finding mentions (after ABACO, algorithm 1): the longest known names, and the proper names that are not known."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from itertools import pairwise

from sameas.kb import lookup
from sameas.language.languages import Language
from sameas.language.tagging import Token, is_common_word, tag, tag_roughly
from sameas.language.words import singular
from sameas.names.normalise import name_key, visible
from sameas.text.candidates.forms import Route, general_forms, word_keys
from sameas.text.context import Context
from sameas.text.mentions import proper_names
from sameas.text.mentions.coreference import Span, short_forms
from sameas.text.mentions.known_names import POSSESSIVES, Found, Known, Match, Word, find_names, words_of
from sameas.text.store.names import known_names

LONGEST_PLACE = 3
"""In words, of a demonym or a place's abbreviation."""
BEGUN = 3
"""A proper name that begins like a known one for so many words may be that one, misspelt."""
_PLAIN_GAP = re.compile(r"\s*[-‐‑–/&'’]?\s*")
_STOP_GAP = re.compile(r"\.\s*")
_MARKED_GAP = re.compile(r"""[\s,:;()"“”!?&'’–—-]{1,4}""")


@dataclass(frozen=True)
class _Text:
    text: str
    language: Language
    tokens: list[Token]
    words: list[Word]

    def span(self, first: int, last: int) -> Span:
        return self.words[first].start, self.words[last].end

    def at(self, span: Span) -> str:
        return visible(self.text[slice(*span)])


def detect(context: Context, texts: Sequence[tuple[str, Language]], ner: str | None) -> list[list[Span]]:
    """Each text's mentions, in order and without overlaps."""
    keys = cache(lambda language: cache(partial(word_keys, language=language, survey=context.survey)))
    own = {*context.words.names, *(key for key, found in context.precedents.items() if found[0].entity)}
    read = []
    for text, language in texts:
        tokens = tag(text) if language.is_english else tag_roughly(text, language)
        read.append(_Text(text, language, tokens, words_of(tokens, not language.is_english, keys(language))))
    found = find_names([each.words for each in read], partial(_ask, context, sorted(own)))
    spans = _confirmed(context, read, found)
    return [_choose(each, known, ner) for each, known in zip(read, spans, strict=True)]


def _ask(context: Context, own: Sequence[str], keys: Set[str], beginnings: Set[str]) -> Known:
    """`own` has the keys from the user's word list and corrections, in order."""

    def next_own(key: str) -> str:
        return own[place] if (place := bisect_left(own, key)) < len(own) else ""

    names, begun = known_names(context.graph, context.kb, keys, beginnings)
    if own:
        names |= {key: (True, False) for key in keys if next_own(key) == key}
        begun |= {beginning for beginning in beginnings if next_own(beginning).startswith(beginning)}
    return Known(names, begun)


def _confirmed(context: Context, read: Sequence[_Text], found: Sequence[Found]) -> list[set[Span]]:
    """The matches that can be mentions, and what is known in some way that needs another look."""
    graph, kb = context.graph, context.kb
    spans: list[set[Span]] = [set() for _ in read]
    marked, misspelt, listed = [], [], []
    for own, each, matched in zip(spans, read, found, strict=True):
        for match in filter(partial(_can_be_mention, context, each), matched.matches):
            span = each.span(match.first, match.last)
            gaps = _gaps(each, match)
            if None in gaps or gaps == [_MARKED_GAP]:  # "Paris, Texas" is two mentions.
                continue
            if _MARKED_GAP in gaps or each.words[match.last].text in POSSESSIVES:
                marked.append((own, span, each.at(span)))
            else:
                own.add(span)
        misspelt += [(own, span, each.at(span)) for span in _begun_names(each, matched)]
        listed += [(own, span, keys) for span, keys in _listed_places(each)] if each.language.is_english else []
    exact = lookup.exact(graph, kb, [name for *_, name in marked], limit=5)
    near = lookup.one_edit(graph, kb, [name for *_, name in misspelt], limit=1)
    known = lookup.known_keys(graph, kb, {key for *_, keys in listed for key in keys})
    for own, span, _ in (
        *(each for each in marked if any(_marks(hit.text).startswith(_marks(each[2])) for hit in exact[each[2]])),
        *(each for each in misspelt if near[each[2]]),
        *(each for each in listed if not known.isdisjoint(each[2])),
    ):
        own.add(span)
    return spans


def _marks(name: str) -> str:
    return "".join(mark for mark in name if mark in ",:;()!?'’").replace("’", "'")


def _gaps(each: _Text, match: Match) -> list[re.Pattern[str] | None]:
    """How each two words are joined. Marks such as a colon may stand only where the name has them too."""
    kinds: list[re.Pattern[str] | None] = []
    for before, word in pairwise(each.words[match.first : match.last + 1]):
        gap, is_short = each.text[before.end : word.start], len(before.text) <= 3 and before.text[0].isupper()
        allowed = (_PLAIN_GAP, _STOP_GAP, _MARKED_GAP) if is_short else (_PLAIN_GAP, _MARKED_GAP)
        kinds.append(next((kind for kind in allowed if kind.fullmatch(gap) and gap.count("\n") < 2), None))
    return kinds


def _can_be_mention(context: Context, each: _Text, match: Match) -> bool:
    words, survey = each.words[match.first : match.last + 1], context.survey
    first, last, stop_words = words[0], words[-1], each.language.stop_words
    if not any(character.isalpha() for word in words for character in word.text) or _cuts_a_code(each, match):
        return False
    is_lower = all(word.text.islower() or not word.text[0].isalpha() for word in words)
    if is_lower and not (match.is_lower or survey.is_of_terms or any(map(_may_be_noun, words))):
        return False
    if len(words) > 1:
        is_phrase = first.tag == "DT" and last.text.islower()
        return not (first.text in stop_words or last.text in stop_words or is_phrase)
    word = first.text.lower()
    if is_lower and match.is_symbol and not survey.in_capitals and each.language.is_ordinary(word):
        return False  # The gene IMPACT has no impact.
    is_listed = word in stop_words or (each.language.is_english and word in proper_names.TITLES_AND_DAYS)
    is_named = first.tag == "NNP" if not each.language.is_english else proper_names.is_proper(Token(*first[:4]))
    return len(word) > 1 and (not is_listed or is_named)


def _may_be_noun(word: Word) -> bool:
    return word.tag.startswith("NN") or not is_common_word(word.text)


def _cuts_a_code(each: _Text, match: Match) -> bool:
    """IL-6 has no IL."""
    start, end = each.span(match.first, match.last)
    return bool(re.match(r"[-‐‑]\d", each.text[end : end + 2]) or re.match(r"\d[-‐‑]", each.text[start - 2 : start]))


def _begun_names(each: _Text, found: Found) -> Iterator[Span]:
    """From a capitalised word to the end of the capitalised ones that follow a known beginning."""
    whole = {(match.first, match.last) for match in found.matches}
    for first, depth in found.depths.items():
        last = first + depth - 1
        if depth >= BEGUN and each.words[first].text[0].isupper():
            while last + 1 < len(each.words) and each.words[last + 1].text[0].isupper():
                if not each.text[each.words[last].end : each.words[last + 1].start].isspace():
                    break
                last += 1
            if last >= first + depth and (first, last) not in whole:
                yield each.span(first, last)


def _listed_places(each: _Text) -> Iterator[tuple[Span, tuple[str, ...]]]:
    """Demonyms and abbreviations, with the keys of the places that they may mean."""
    for first, word in enumerate(each.words):
        if word.text[0].isupper() and len(word.text) > 1 and proper_names.is_proper(Token(*word[:4])):
            for last in range(first, min(len(each.words), first + LONGEST_PLACE)):
                if not each.words[last].text[0].isupper():
                    break
                if keys := _places(each.at(span := each.span(first, last))):
                    yield span, keys


@lru_cache(maxsize=20_000)
def _places(text: str) -> tuple[str, ...]:
    """Only the tagger's word makes `Texan` an adjective of place and `Morgan` none."""
    forms = [form for form in general_forms(text) if form.route in (Route.WORD_LIST, Route.DERIVED)]
    is_adjective = bool(forms) and tag(singular(text))[-1].tag == "JJ"
    return tuple(name_key(form.text) for form in forms if form.route is Route.WORD_LIST or is_adjective)


def _choose(each: _Text, known: set[Span], ner: str | None) -> list[Span]:
    text = each.text
    if ner:
        names = people = proper_names.classified_spans(text, ner)
    else:
        names, people = proper_names.by_capitals(text, each.tokens, each.language)
    longest_first = sorted({*known, *people}, key=lambda span: (span[0] - span[1], span[0]))
    taken, chosen = bytearray(len(text)), list[Span]()

    def take(spans: Sequence[Span]) -> None:
        for start, end in spans:
            if not any(taken[start:end]):
                taken[start:end] = b"\1" * (end - start)
                chosen.append(_with_full_stop(text, start, end) if each.language.is_english else (start, end))

    take(longest_first)
    take(short_forms(text, [span for span in chosen if span in known], each.words))
    take(names)
    return sorted(chosen)


def _with_full_stop(text: str, start: int, end: int) -> Span:
    """`Calif.` ends after its full stop."""
    if text[end : end + 1] != "." or end - start > 5 or text[start:end].isupper():
        return start, end
    return start, end + any(form.route is Route.WORD_LIST for form in general_forms(text[start:end]))
