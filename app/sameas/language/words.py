"""Facts about single words, which are English unless a language is given."""

import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from sameas.language.lexicon import lexicon

if TYPE_CHECKING:
    from simplemma.strategies import DictionaryLookupStrategy


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


STOP_WORDS = word_set(
    """a about above across after again against all along also although am among an and another any are around as
    at be because been before being below between both but by can could did do does doing down during each
    either else even ever every few for from further had has have having he hence her here hers herself him
    himself his how however i if in into is it its itself just least less many may me might more most much
    must my myself neither no nor not now of off on once only onto or other others our ours ourselves out
    over own per same several shall she should since so some such than that the their theirs them themselves
    then there therefore these they this those though through thus to too toward towards under unless until
    up upon us very via was we were what when where whereas whether which while who whom whose why will with
    within without would yet you your yours yourself"""
)

_PLURAL_ENDINGS = ("s", "a", "ae", "i")


@lru_cache(maxsize=100_000)
def lemma(word: str, language: str = "en") -> str | None:
    """The word's dictionary form by simplemma (Barbaresi), or None if that lacks the word."""
    return _dictionaries().get_lemma(word, language) if word else None


@cache
def _dictionaries() -> "DictionaryLookupStrategy":
    from simplemma.strategies import DictionaryLookupStrategy
    from simplemma.strategies.dictionaries.stream_dictionary_factory import StreamDictionaryFactory

    return DictionaryLookupStrategy(StreamDictionaryFactory())  # A quarter of the memory of the usual one.


@lru_cache(maxsize=100_000)
def stem(word: str, language: str = "english") -> str:
    """By Snowball (Porter, 2001). The word is in lower case."""
    import snowballstemmer

    found: str = snowballstemmer.stemmer(language).stemWord(word)  # A stemmer of its own, since one keeps state.
    return found


@lru_cache(maxsize=100_000)
def singular(word: str) -> str:
    """The singular of a noun, in the case it came in. Any other word that does not look plural comes back as it is."""
    lower = word.lower()
    if len(word) > 2 and word.endswith("s") and word[-2].isupper():
        return word[:-1]  # An acronym: "GPUs".
    looks_plural = lexicon().get(lower) == "NNS" or (len(word) > 3 and word.endswith(_PLURAL_ENDINGS))
    if not looks_plural or lower in STOP_WORDS or (word.isupper() and word.endswith("S")) or not word.isalpha():
        return _last_part_singular(word)
    found = _noun_lemma(lower)
    return word if found == lower else word[: len(found)] if lower.startswith(found) else _cased_like(word, found)


def _last_part_singular(word: str) -> str:
    head, hyphen, last = word.rpartition("-")
    return head + hyphen + singular(last) if hyphen else word


def _noun_lemma(word: str) -> str:
    found = (lemma(word) or "").lower()
    if not found:  # A new word has the regular plural.
        return re.sub(r"(?<![sui])s$", "", re.sub(r"ies$", "y", word))
    if not lexicon().get(found, "").startswith("NN"):  # The dictionary has one lemma a word: leave for leaves.
        nouns = (word.removesuffix(ending) + own for ending, own in (("es", "is"), ("ves", "f"), ("ves", "fe")))
        return next((noun for noun in nouns if lexicon().get(noun) == "NN"), found)
    return found


def _cased_like(model: str, word: str) -> str:
    if model.isupper():
        return word.upper()
    return word.capitalize() if model[0].isupper() else word
