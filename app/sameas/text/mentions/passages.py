"""A document as the methods see it: passages, each with the distinct things that it mentions.

All mentions with one name are taken to mean one thing, unless the text qualifies them differently, as in
"Paris, Texas" and "Paris, France". A long document is cut into passages, so that the work grows with its length.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import pairwise

from sameas.language.languages import Language
from sameas.language.tagging import is_common_word
from sameas.names.companies import without_legal_form
from sameas.names.compare import LONGEST_SYMBOL, signs
from sameas.names.normalise import name_key, visible
from sameas.names.word_lists import PARTICLES
from sameas.text.candidates.forms import Form, Route, surface_forms
from sameas.text.mentions import coreference
from sameas.text.mentions.coreference import Span
from sameas.text.survey.model import Survey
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
    is_proper: bool = False
    """Whether it is a proper name, which a near match seldom does justice to, or else a term or a description."""

    @cached_property
    def key(self) -> str:
        return name_key(self.text)

    @cached_property
    def searched(self) -> str:
        """What near names are compared with. A company's legal form may be spelt in any way, and is left out."""
        main = self.forms[0].text
        return without_legal_form(main) if self.is_proper else main


@dataclass(frozen=True, eq=False)
class Passage:
    document_text: str
    start: int
    end: int
    groups: list[MentionGroup]
    language: Language
    scope: str = ""
    """Of its document's corrections."""
    is_detected: bool = False
    """Whether its mentions were found here, and not given."""

    @property
    def text(self) -> str:
        return self.document_text[self.start : self.end]

    def around(self, group: MentionGroup, characters: int) -> str:
        start, end = group.spans[0]
        return self.document_text[max(0, start - characters) : end + characters]


def passages_of(text: str, spans: Sequence[Span], words: Words, language: Language, survey: Survey) -> list[Passage]:
    ordered = sorted(set(spans))
    meant = coreference.antecedents(text, ordered) if language.is_english else {}
    surfaces = {span: " ".join(visible(text[slice(*meant.get(span, span))]).split()) for span in ordered}
    qualifiers = _qualifiers(text, ordered, surfaces)
    long_forms = coreference.long_forms(text, ordered)
    full_names = coreference.full_names([*surfaces.values(), *_names_in(text, language)], language)
    forms = partial(surface_forms, words=words, language=language, survey=survey)

    looks = {surface: (name_key(surface), _look_of(surface)) for surface in set(surfaces.values())}

    passages = []
    for stretch in _stretches(ordered):
        groups: dict[tuple[str, Hashable, str | None], MentionGroup] = {}
        for span in stretch:
            surface = surfaces[span]
            key = (*looks[surface], qualifiers[span])
            if key not in groups:
                groups[key] = _group(
                    surface, qualifiers[span], long_forms, full_names.get(surface), forms, language, survey
                )
            groups[key].spans.append(span)
        is_whole = len(text) <= PASSAGE_CHARACTERS
        start, end = (0, len(text)) if is_whole else (max(0, stretch[0][0] - MARGIN), stretch[-1][1] + MARGIN)
        passages.append(Passage(text, start, end, list(groups.values()), language))
    return passages


def _look_of(surface: str) -> Hashable:
    """Reading is not reading, CO is not Co, and A* is not A."""
    return surface[:1].islower(), len(surface) <= LONGEST_SYMBOL and surface.isupper(), signs(surface)


def _group(
    surface: str,
    qualifier: str | None,
    long_forms: dict[str, str],
    full: coreference.FullName | None,
    forms_of: Callable[[str, dict[str, str]], list[Form]],
    language: Language,
    survey: Survey,
) -> MentionGroup:
    # Only the English list is short enough to say that a word with a capital is no name.
    word = surface.lower() if language.is_english and not (surface.isupper() and len(surface) > 1) else surface
    if not surface or word in language.stop_words:
        return MentionGroup(surface, [])
    forms = forms_of(surface, long_forms)
    # Among terms, capitals are those of a heading, a sentence's start or a German noun.
    is_proper = not survey.is_of_terms and _is_capitalised(forms[0].text, language)
    if full and is_proper:
        forms += [Form(form.text, Route.FULL_NAME) for form in forms_of(full.text, {})[:2]]
    is_surname = bool(full and is_proper and full.of_person)
    return MentionGroup(surface, forms, qualifier=qualifier, is_surname=is_surname, is_proper=is_proper)


def _is_capitalised(name: str, language: Language) -> bool:
    """A script without capitals cannot say that it is not."""
    return not any(
        word[0].islower() and word not in language.stop_words and word not in PARTICLES for word in name.split()
    )


def _names_in(text: str, language: Language) -> list[str]:
    """Proper names of several words, whether or not they are among the mentions."""
    names, is_title = [], is_common_word if language.is_english else language.is_ordinary
    for match in _CAPITALISED_WORDS.finditer(text):
        words = match[0].split()
        while len(words) > 2 and is_title(words[0]) and not coreference.is_person_name(" ".join(words), language):
            words.pop(0)  # President Bill Clinton
        if coreference.is_person_name(name := " ".join(words), language):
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
