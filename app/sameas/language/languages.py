"""Which language a text is in, and what is known of its words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from sameas.errors import UsageError
from sameas.language.compounds import parts_of
from sameas.language.lexicon import lexicon
from sameas.language.words import STOP_WORDS, lemma, singular, stem
from sameas.names.normalise import fold

_STEMMERS = {
    "ar": "arabic", "ca": "catalan", "cs": "czech", "da": "danish", "de": "german", "el": "greek", "en": "english",
    "eo": "esperanto", "es": "spanish", "et": "estonian", "eu": "basque", "fa": "persian", "fi": "finnish",
    "fr": "french", "ga": "irish", "hi": "hindi", "hu": "hungarian", "hy": "armenian", "id": "indonesian",
    "it": "italian", "lt": "lithuanian", "ne": "nepali", "nl": "dutch", "no": "norwegian", "pl": "polish",
    "pt": "portuguese", "ro": "romanian", "ru": "russian", "sr": "serbian", "sv": "swedish", "ta": "tamil",
    "tr": "turkish", "uk": "ukrainian",
}  # fmt: skip
_DICTIONARIES = {"no": "nb", "bs": "hbs", "hr": "hbs", "sr": "hbs"}
_COMPOUNDING = frozenset({"af", "da", "de", "et", "fi", "hu", "is", "lb", "nl", "nn", "no", "sv"})
_WORD = re.compile(r"[^\W\d_]{2,}")
_BRITISH = re.compile(
    r"(?<=\w{3})our(?=s?$|ed$|al$)"
    r"|[ao]e(?=[^\Ws]\w{2}|s\w{3})"
    r"|(?<=\w{3})is(?=e[sd]?$|ing$|ation)"
    r"|(?<=\w\w[bt])re(?=s?$)"
)
SAMPLED_CHARACTERS = 3_000
FEWEST_WORDS = 3
ENGLISH_SHARE = 0.7
KNOWN_SHARE = 0.35
"""Of a text's words, that a language's dictionary must have. Names alone are in no language."""
GUESSES = 2


@dataclass(frozen=True)
class Language:
    code: str
    """ISO 639."""

    @cached_property
    def is_english(self) -> bool:
        return self.code == "en"

    @property
    def writes_compounds(self) -> bool:
        return self.code in _COMPOUNDING

    @property
    def capitalises_nouns(self) -> bool:
        return self.code in ("de", "lb")

    @cached_property
    def stop_words(self) -> frozenset[str]:
        """In lower case, as written and folded."""
        return _stop_words(self.code)

    def lemma(self, word: str) -> str:
        """The dictionary form. In English only nouns change: `enlarged` is a word of its own."""
        return singular(word) if self.is_english else _entry(word, self.code) or word

    def stem(self, word: str) -> str:
        """Folded."""
        return _stem(self.spelt_one_way(word), self.code)

    def spelt_one_way(self, word: str) -> str:
        """Tumour as tumor, and haemolysis as hemolysis."""
        return _BRITISH.sub(_american, word.lower()) if self.is_english else word

    def has(self, word: str) -> bool:
        """Whether the dictionary has the word, as a name or otherwise."""
        return _entry(word, self.code) is not None

    def is_ordinary(self, word: str) -> bool:
        """Whether the dictionary has it, or a compound's last part, as no name, as far as capitals tell."""
        last = parts_of(word.lower(), self._is_listed)[-1] if self.writes_compounds else word.lower()
        return self._is_listed(word.lower()) or self._is_listed(last)

    def _is_listed(self, word: str) -> bool:
        found = _entry(word, self.code)
        return found is not None and (found.islower() or self.capitalises_nouns)


ENGLISH = Language("en")


def _american(found: re.Match[str]) -> str:
    return {"our": "or", "is": "iz", "re": "er"}.get(found[0], "e")


def language_called(code: str) -> Language:
    if not re.fullmatch("[a-z]{2,3}", code.lower()):
        raise UsageError(f"{code!r} is not the code of a language. Write it as in ISO 639, such as en, de or fi.")
    return Language({"nb": "no"}.get(code.lower(), code.lower()))


def language_of(text: str, default: Language) -> Language:
    """Words with a capital may be names, and are not asked. Too few others leave the `default`."""
    sample = text[:SAMPLED_CHARACTERS]
    words = _WORD.findall(sample)
    return _language_of(sample, [word for word in words if not word[0].isupper()], default)


def language_of_names(names: Sequence[str]) -> Language:
    text = " . ".join(names)
    return _language_of(text, _WORD.findall(text), ENGLISH)


def _language_of(text: str, words: Sequence[str], default: Language) -> Language:
    is_cased = any(word.lower() != word.upper() for word in words)
    if not words or (is_cased and len(words) < FEWEST_WORDS):
        return default
    english = sum(word.lower() in lexicon() for word in words) / len(words)
    # The lexicon has a few short words of other languages too, but these are not its stop words.
    if english >= ENGLISH_SHARE and (default.is_english or sum(word in STOP_WORDS for word in words) > 1):
        return ENGLISH
    if not default.is_english and _known_share(words, default) >= ENGLISH_SHARE:
        return default
    return _guessed(text, words, default, is_cased)


def _guessed(text: str, words: Sequence[str], default: Language, is_cased: bool) -> Language:
    """By py3langid (Lui and Baldwin; Barbaresi), which always names a language, so its dictionary must agree."""
    import py3langid

    usual = _known_share(words, default)
    for code, _ in py3langid.rank(text)[:GUESSES]:
        guess = Language(code)
        if guess == default:
            break
        if not _has_dictionary(code):
            if not is_cased or sum(word in guess.stop_words for word in words) >= FEWEST_WORDS:
                return guess
        elif code != "la" and _known_share(words, guess) > max(KNOWN_SHARE, usual):  # Science is full of Latin.
            return guess
    return default


def _known_share(words: Sequence[str], language: Language) -> float:
    sample = words[:: max(1, len(words) // 300)]
    return sum(map(language.has, sample)) / len(sample)


@cache
def _stop_words(code: str) -> frozenset[str]:
    if code == "en":
        return STOP_WORDS
    from stopwordsiso import stopwords

    words = stopwords(code)
    return frozenset(words) | frozenset(map(fold, words))


@cache
def _has_dictionary(code: str) -> bool:
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

    return _DICTIONARIES.get(code, code) in SUPPORTED_LANGUAGES


def _entry(word: str, code: str) -> str | None:
    return lemma(word, _DICTIONARIES.get(code, code)) if _has_dictionary(code) else None


@lru_cache(maxsize=200_000)
def _stem(word: str, code: str) -> str:
    return fold(stem(word.lower(), _STEMMERS[code]) if code in _STEMMERS else word)
