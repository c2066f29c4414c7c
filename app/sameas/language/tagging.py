"""Words with their Penn Treebank tags: Brill's lexicon, as TextBlob ships it, and a few rules of context."""

import re
from functools import lru_cache
from typing import NamedTuple

from sameas.language.languages import Language
from sameas.language.lexicon import lexicon
from sameas.language.words import STOP_WORDS, singular
from sameas.names.normalise import visible

_INSIDE = r"[\w\u0300-\u036f\u00ad\u2060]"  # With accents, soft hyphens and word joiners.
_TOKEN = re.compile(
    r"(?:https?://|www\.)[^\s<>]*[\w/]"
    r"|(?:[A-Za-z]\.){2,}"
    r"|(?<=\w)['’](?:s|t|re|ve|ll|d|m)\b"
    rf"|\w{_INSIDE}*(?:(?:[-‐‑&@]|(?<=\d)[.,](?=\d)|\.(?=[a-z\d])|['’](?!(?:s|t|re|ve|ll|d|m)\b))"
    rf"\w{_INSIDE}*)*(?:[+#]{{1,2}}(?!\w))?"
    r"|\S"
)
_NUMBER = re.compile(r"\d[\d.,-]*[kKM]?")
_SUFFIX_TAGS = (
    ("VBG", ("ing",)),
    ("RB", ("ly",)),
    ("VBN", ("ed",)),
    ("JJ", ("able", "al", "ant", "ar", "ary", "ful", "ible", "ic", "ient", "ish", "ive", "less", "ous", "wise")),
    ("VB", ("ify", "ise", "ize")),
    ("VBZ", ("ifies", "ises", "izes")),
)
_SUBJECTS = frozenset({"i", "we", "you", "they"})
_SINGULAR_SUBJECTS = frozenset({"he", "she", "it", "which", "who"})
_ARTICLES = frozenset({"a", "an", "the", "every", "its", "our", "their", "your", "his", "my"})
_AUXILIARIES = frozenset({"is", "are", "was", "were", "be", "been", "being", "has", "have", "had", "do", "does"})
_CHANGEABLE = frozenset({"NN", "NNS", "JJ", "VB", "VBP", "VBZ", "VBN", "VBD"})


class Token(NamedTuple):
    text: str
    start: int
    end: int
    tag: str


def tag(text: str) -> list[Token]:
    """Every word and punctuation mark of the text. Hyphenated words stay whole, and a possessive 's stands alone."""
    matches = list(_TOKEN.finditer(text))
    words = [visible(match[0]) or match[0] for match in matches]
    tags = []
    for index, match in enumerate(matches):
        opens = index == 0 or words[index - 1] in '.!?:"“•' or "\n" in text[matches[index - 1].end() : match.start()]
        tags.append(word_tag(words[index], opens))
    _mend_by_context([word.lower() for word in words], tags)
    return [Token(word, *match.span(), found) for word, match, found in zip(words, matches, tags, strict=True)]


def tag_roughly(text: str, language: Language) -> list[Token]:
    """For a language with no tagger here: a stop word is IN, a name NNP, and any other word NN."""
    tokens: list[Token] = []
    for match in _TOKEN.finditer(text):
        word = visible(match[0]) or match[0]
        opens = not tokens or tokens[-1].text in '.!?:"“„«•' or "\n" in text[tokens[-1].end : match.start()]
        tokens.append(Token(word, *match.span(), _rough_tag(word, opens, language)))
    return tokens


def _rough_tag(word: str, opens_sentence: bool, language: Language) -> str:
    if not word[0].isalpha():
        return "CD" if word[0].isdigit() else "SYM"
    if len(word) > 1 and word.isupper():
        return "NNP"
    if word.lower() in language.stop_words and (opens_sentence or word.islower() or language.capitalises_nouns):
        return "IN"
    may_be_ordinary = opens_sentence or language.capitalises_nouns
    return "NNP" if word[0].isupper() and not (may_be_ordinary and language.is_ordinary(word)) else "NN"


def is_common_word(word: str) -> bool:
    """Whether English has this word in lower case, so that a capital may be only the start of a sentence."""
    lower = word.lower()
    return lower in lexicon() or singular(lower) in lexicon()


@lru_cache(maxsize=20_000)
def word_tag(word: str, opens_sentence: bool = False) -> str:
    """The likeliest tag of a word out of context."""
    known = lexicon()
    word = word.replace("’", "'")
    if not word[0].isalnum():
        return known.get(word, "SYM")
    if _NUMBER.fullmatch(word):
        return "CD"
    if opens_sentence and word == word.capitalize() and is_common_word(word):
        word = word.lower()
    if word in known:
        return known[word]
    if "-" in word and (last := word.rpartition("-")[2]).islower():
        last_tag = word_tag(last)
        return last_tag if last_tag in ("NN", "NNS", "VBG") else "JJ"
    if word != word.lower():
        return "NNP"
    return next((found for found, endings in _SUFFIX_TAGS if word.endswith(endings)), None) or (
        "NN" if singular(word) == word else "NNS"
    )


@lru_cache(maxsize=20_000)
def _can_be_verb(word: str) -> bool:
    stem = singular(word)
    forms = (stem + "ed", stem + "d", stem[:-1] + "ied", stem + stem[-1] + "ed", stem.removesuffix("e") + "ing")
    return any(lexicon().get(form, "").startswith("VB") for form in forms)


def _mend_by_context(words: list[str], tags: list[str]) -> None:
    """The lexicon knows one tag a word, so nouns and verbs of one spelling are told apart by their neighbours."""
    for index, word in enumerate(words):
        if tags[index] not in _CHANGEABLE:
            continue
        back = index - 1
        while back > 0 and tags[back] == "RB" and index - back < 3:
            back -= 1
        before = (words[back], tags[back]) if back >= 0 else ("", ".")
        after = (words[index + 1], tags[index + 1]) if index + 1 < len(words) else ("", ".")
        joins_verb = before[1] == "CC" and back > 0 and tags[back - 1] in ("VB", "VBP")
        if joins_verb and tags[index] == "NN" and _can_be_verb(word):
            tags[index] = tags[back - 1]
        elif word not in STOP_WORDS and word not in _AUXILIARIES:
            tags[index] = _tag_between(word, tags[index], before, after)


def _tag_between(word: str, own: str, before: tuple[str, str], after: tuple[str, str]) -> str:
    (word_before, tag_before), (word_after, tag_after) = before, after
    object_follows = word_after in _ARTICLES or word_after in ("them", "us", "these", "how", "whether")
    if own in ("NN", "JJ") and _can_be_verb(word):
        if word_before in _SUBJECTS or (tag_before in ("NNS", "WDT") and object_follows):
            return "VBP"
        if tag_before == "MD" or (tag_before in ("TO", "CC", ".", ",") and object_follows):
            return "VB"
        if tag_before == "TO" and own == "NN" and tag_after in ("JJ", "NNP", "NNS", "DT", "VBN"):
            return "VB"
    if own == "NN" and word.endswith("ing") and (object_follows or word_before in ("by", "when", "while")):
        return "VBG"
    if own == "NNS" and _can_be_verb(word):
        after_subject = tag_before in ("NN", "NNP", "CC") or word_before in ("this", "that")
        if word_before in _SINGULAR_SUBJECTS or (after_subject and object_follows):
            return "VBZ"
        if word_before in ("this", "that") or (tag_before in ("NN", "NNP") and tag_after in ("JJ", "NN", "NNP", "NNS")):
            return "VBZ"
    if own in ("VB", "VBP", "VBZ"):
        as_noun = "NNS" if own == "VBZ" else "NN"
        if word_before in _ARTICLES or tag_before == "POS" or (tag_before == "JJ" and not object_follows):
            return as_noun
        if (tag_before == "IN" and word_before != "that") or word_after in _AUXILIARIES:
            return as_noun
        if own != "VBZ" and tag_before == "NN" and not object_follows and tag_after not in ("JJ", "TO"):
            return as_noun
    if own == "VBN" and tag_before == "PRP":
        return "VBD"
    if own == "VBD" and (word_before in _AUXILIARIES or word_before in _ARTICLES):
        return "VBN"
    return own
