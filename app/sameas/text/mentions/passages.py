"""A document as the methods see it: passages, each with the distinct things that it mentions.

All mentions with one name are taken to mean one thing, unless the text qualifies them differently, as in
"Paris, Texas" and "Paris, France". A long document is cut into passages, so that the work grows with its length.
"""

import re
from bisect import bisect_right
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from sameas.language.tagging import is_common_word
from sameas.language.words import STOP_WORDS
from sameas.names.compare import LONGEST_SYMBOL, signs
from sameas.names.normalise import name_key, visible
from sameas.text.candidates.forms import Form, Route, surface_forms
from sameas.text.mentions import coreference
from sameas.text.mentions.coreference import Span
from sameas.text.word_lists import Words

PASSAGE_CHARACTERS = 6_000
PASSAGE_MENTIONS = 80
MARGIN = 500
_CAPITALISED_WORDS = re.compile(r"(?<![\w.'’-])[^\W\d_a-z][\w'’-]*(?: [A-Z]\.)?(?: [^\W\d_a-z][\w-]*){1,3}")
_QUALIFYING_GAP = re.compile(r"\s?[,(]\s*|,?\s+in\s+")


@dataclass(eq=False)
class MentionGroup:
    """The mentions of one passage that mean the same."""

    text: str
    forms: list[Form]
    spans: list[Span] = field(default_factory=list)
    qualifier: str | None = None
    """The folded mention that follows it after a comma or `in`."""
    is_surname: bool = False

    @property
    def key(self) -> str:
        return name_key(self.text)

    @property
    def is_proper(self) -> bool:
        """Whether it is a proper name, which a near match seldom does justice to, or else a description."""
        name = self.forms[0].text if self.forms else self.text
        return all(word[0].isupper() for word in name.split() if word[0].isalpha() and word not in STOP_WORDS)


@dataclass(frozen=True, eq=False)
class Passage:
    document_text: str
    start: int
    end: int
    groups: list[MentionGroup]

    @property
    def text(self) -> str:
        return self.document_text[self.start : self.end]

    def around(self, group: MentionGroup, characters: int) -> str:
        start, end = group.spans[0]
        return self.document_text[max(0, start - characters) : end + characters]


def passages_of(text: str, spans: Sequence[Span], words: Words) -> list[Passage]:
    ordered = sorted(set(spans))
    meant = coreference.antecedents(text, ordered)
    surfaces = {span: " ".join(visible(text[slice(*meant.get(span, span))]).split()) for span in ordered}
    qualifiers = _qualifiers(text, ordered, surfaces)
    long_forms = coreference.long_forms(text, ordered)
    full_names = coreference.full_names([*surfaces.values(), *_names_in(text)])

    passages = []
    for stretch in _stretches(ordered):
        groups: dict[tuple[str, Hashable, str | None], MentionGroup] = {}
        for span in stretch:
            surface = surfaces[span]
            key = (name_key(surface), _look_of(surface), qualifiers[span])
            if key not in groups:
                groups[key] = _group(surface, qualifiers[span], long_forms, full_names.get(surface), words)
            groups[key].spans.append(span)
        is_whole = len(text) <= PASSAGE_CHARACTERS
        start, end = (0, len(text)) if is_whole else (max(0, stretch[0][0] - MARGIN), stretch[-1][1] + MARGIN)
        passages.append(Passage(text, start, end, list(groups.values())))
    return passages


def _look_of(surface: str) -> Hashable:
    """Reading is not reading, CO is not Co, and A* is not A."""
    return surface[:1].islower(), len(surface) <= LONGEST_SYMBOL and surface.isupper(), signs(surface)


def _group(
    surface: str, qualifier: str | None, long_forms: dict[str, str], full: coreference.FullName | None, words: Words
) -> MentionGroup:
    if not surface or (surface.lower() in STOP_WORDS and not (surface.isupper() and len(surface) > 1)):
        return MentionGroup(surface, [])
    forms = surface_forms(surface, long_forms, words)
    if full:
        forms += [Form(form.text, Route.FULL_NAME) for form in surface_forms(full.text, {}, words)[:2]]
    return MentionGroup(surface, forms, qualifier=qualifier, is_surname=bool(full and full.of_person))


def _names_in(text: str) -> list[str]:
    """Proper names of several words, whether or not they are among the mentions."""
    names = []
    for match in _CAPITALISED_WORDS.finditer(text):
        words = match[0].split()
        while len(words) > 2 and is_common_word(words[0]) and not coreference.is_person_name(" ".join(words)):
            words.pop(0)  # President Bill Clinton
        if coreference.is_person_name(name := " ".join(words)):
            names.append(name)
    return names


def _qualifiers(text: str, spans: Sequence[Span], surfaces: dict[Span, str]) -> dict[Span, str | None]:
    """Each mention's own qualifier, else that of the last namesake before it, else that of the first after it."""
    stated: dict[str, list[tuple[int, str]]] = {}
    for span, following in pairwise(spans):
        if surfaces[span][:1].isupper() and _QUALIFYING_GAP.fullmatch(text, span[1], following[0]):
            stated.setdefault(name_key(surfaces[span]), []).append((span[0], name_key(surfaces[following])))
    qualifiers: dict[Span, str | None] = dict.fromkeys(spans)
    for span in spans:
        if known := stated.get(name_key(surfaces[span])):
            qualifiers[span] = known[max(0, bisect_right(known, span[0], key=lambda pair: pair[0]) - 1)][1]
    return qualifiers


def _stretches(spans: Sequence[Span]) -> list[list[Span]]:
    stretches: list[list[Span]] = []
    for span in spans:
        last = stretches[-1] if stretches else None
        is_full = last and (len(last) >= PASSAGE_MENTIONS or span[0] - last[0][0] > PASSAGE_CHARACTERS)
        # A name is not parted from its qualifier, unless the list never ends.
        if not last or (is_full and (span[0] - last[-1][1] > 2 or len(last) >= 2 * PASSAGE_MENTIONS)):
            stretches.append([])
        stretches[-1].append(span)
    return stretches
