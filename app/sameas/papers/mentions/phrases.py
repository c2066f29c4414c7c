"""Each mention as the rules see it: its name, its grammar and its class."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sameas.language.tagging import is_common_word
from sameas.language.words import singular
from sameas.papers.mentions import names, qualifiers
from sameas.papers.reading import Reading
from sameas.papers.results import Kind
from sameas.papers.vocabulary import (
    CONTRASTS,
    COUNTS,
    DEMONSTRATIVES,
    DETERMINERS,
    GENERIC_NOUNS,
    OWN_WORDS,
    PLURAL_PRONOUNS,
    PRONOUNS,
)

_OPENERS = DETERMINERS | CONTRASTS
_BEFORE_A_NOUN = DETERMINERS | OWN_WORDS | COUNTS
_MAX_ADJECTIVES = 4
_LONGEST_FORMULA = 4


@dataclass(frozen=True)
class Found:
    """A mention as it was given or found."""

    start: int
    end: int
    types: tuple[str, ...] = ()
    chance: float = 1.0


@dataclass(frozen=True)
class Phrase:
    start: int
    end: int
    text: str
    types: tuple[str, ...]
    kind: Kind
    words: names.Words
    key: str
    head: str
    modifiers: frozenset[str]
    plural: bool
    determiner: str  # "our" also stands for "the proposed" and the like.
    sentence: int
    first: int  # Its first token, counting a determiner and adjectives that stand outside the span.
    after: int  # The token after its last.

    @property
    def is_pronoun(self) -> bool:
        return _is_pronoun(self.text)

    @property
    def is_generic(self) -> bool:
        """Such as "method", which names nothing by itself."""
        return self.head in GENERIC_NOUNS and not self.modifiers


def analyse(reading: Reading, mentions: Sequence[Found]) -> list[Phrase]:
    """The mentions in the order of the text, the longer first where two begin together."""
    known = names.glossary(reading.text, reading.acronyms, reading.manuscript.authors)
    qualified = qualifiers.find(reading.text)
    # A mention may end before its qualifier or after it.
    brackets = {end: bracket.words for start, bracket in qualified.items() for end in (start, bracket.end)}
    ordered = sorted(mentions, key=lambda found: (found.start, -found.end))
    phrases = _with_symbols_apart([_phrase(reading, found, known, brackets) for found in ordered])
    # What also stands in lower case owes its capitals to a heading or a list.
    common = {phrase.key for phrase in phrases if phrase.text.islower()}
    return [
        replace(phrase, kind="general")
        if phrase.kind == "named" and phrase.text.istitle() and phrase.key in common
        else phrase
        for phrase in phrases
    ]


def alone(name: str) -> Phrase:
    """A name outside any paper."""
    words = names.name_words(name, names.Glossary({}, {}, {}))
    head, modifiers = names.head_and_modifiers(words)
    kind = _kind(name, words, "", opens_sentence=False)
    return Phrase(
        0, 0, name, (), kind, words, names.name_key(words) or name, head, modifiers, _is_plural(name), "", 0, 0, 0
    )


def _with_symbols_apart(phrases: list[Phrase]) -> list[Phrase]:
    """CO and Co are two names. An ordinary word in capitals, as in a heading, is the same word."""

    def is_symbol(phrase: Phrase) -> bool:
        return len(phrase.text) <= _LONGEST_FORMULA and phrase.kind != "other" and len(phrase.words) == 1

    in_lower_case = {phrase.key for phrase in phrases if phrase.text.islower() and is_common_word(phrase.text)}
    capitalised = {phrase.key for phrase in phrases if is_symbol(phrase) and phrase.text.istitle()} - in_lower_case
    return [
        replace(phrase, key=phrase.text, words=(phrase.text,), head=phrase.text)
        if is_symbol(phrase) and phrase.key in capitalised and phrase.text.isupper() and not phrase.text.istitle()
        else phrase
        for phrase in phrases
    ]


def _phrase(reading: Reading, found: Found, known: names.Glossary, brackets: Mapping[int, str]) -> Phrase:
    text = reading.text[found.start : found.end]
    tokens = reading.token_range(found.start, found.end)
    qualifier = brackets.get(found.end, "")
    words = names.name_words(text.removesuffix(f"({qualifier})"), known)
    head, modifiers = names.head_and_modifiers(words)
    if qualifier:
        told_by = names.name_words(qualifier, known)
        words, modifiers = words + told_by, modifiers.union(told_by)
    first, determiner = (tokens.start, "") if _is_pronoun(text) else _determiner(reading, tokens.start)
    opens_sentence = reading.sentence_span(found.start)[0] == found.start
    return Phrase(
        start=found.start,
        end=found.end,
        text=text,
        types=found.types,
        kind=_kind(text, words, determiner, opens_sentence),
        words=words,
        key=names.name_key(words) or text,
        head=head,
        modifiers=modifiers,
        plural=_is_plural(text),
        determiner=determiner,
        sentence=reading.sentence_number(found.start),
        first=first,
        after=tokens.stop,
    )


def _is_pronoun(text: str) -> bool:
    word = text.lower().removeprefix("the ")
    return word in PRONOUNS and not text.isupper()


def _determiner(reading: Reading, start: int) -> tuple[int, str]:
    """Some annotators mark "the new parser" and some only "parser", so the words before the span count too."""
    first = start
    while reading.word(first) not in _OPENERS and start - first < _MAX_ADJECTIVES:
        word, tag = reading.word(first - 1), reading.tag(first - 1)
        if not (word in _BEFORE_A_NOUN or tag in ("JJ", "VBN")) or word == "that":
            break
        first -= 1
    word = reading.word(first)
    if word not in _OPENERS:
        return start, ""
    if word == "the" and reading.word(first + 1) in OWN_WORDS:
        return first, "our"
    if word == "the" and reading.word(first + 1) in CONTRASTS:
        return first, "other"
    if word in ("a", "an") and reading.word(first - 1) == "such":
        return first - 1, "such"
    return first, "a" if word == "an" else word


def _is_plural(text: str) -> bool:
    words = re.findall(r"[\w-]+", names.without_asides(text))
    end = next((index for index, word in enumerate(words) if index and word in names.PREPOSITIONS), len(words))
    return bool(words) and (singular(words[end - 1]) != words[end - 1] or words[end - 1].lower() in PLURAL_PRONOUNS)


def _kind(text: str, words: names.Words, determiner: str, opens_sentence: bool) -> Kind:
    head, modifiers = names.head_and_modifiers(words)
    if _is_pronoun(text):
        return "other"
    if _looks_named(text, opens_sentence):
        return "named"
    if not modifiers and (head in GENERIC_NOUNS or determiner in DEMONSTRATIVES):
        return "other"
    return "general"


def _looks_named(text: str, opens_sentence: bool) -> bool:
    words = names.without_asides(text).split()
    if len(words) > 1 and words[0].lower() in DETERMINERS:
        words, opens_sentence = words[1:], False
    if words and opens_sentence and words[0] == words[0].capitalize() and is_common_word(words[0].split("-")[0]):
        words[0] = words[0].lower()
    content = [word for word in words if word not in names.PREPOSITIONS and word != "and"]
    return any(word != word.lower() for word in content) and not any(word.islower() for word in content)
