"""The judge when there is no LLM: two names are one if their heads and their modifiers agree."""

import re
from functools import lru_cache

from sameas.language.words import STOP_WORDS, stem, word_set
from sameas.names.companies import split_legal_form
from sameas.papers.mentions.names import without_asides
from sameas.papers.mentions.phrases import Phrase
from sameas.papers.vocabulary import COUNTS, GENERIC_NOUNS, MEANS

# After a name these only say what sort of thing it is: "the BERT model" is BERT.
CLASSIFIERS = GENERIC_NOUNS - word_set("application area component domain field goal module") | word_set(
    "benchmark database dataset library package toolkit"
)
_CLASSIFIERS_OF_ACRONYMS = word_set("algorithm benchmark dataset method model task technique")

_FUNCTION_WORDS = word_set("a an the of for in on and")
_SPELLINGS = ((r"(?<=\w{3})([iy])s(?=e|ation|ing)", r"\1z"), (r"(?<=\w{3})our", "or"), (r"ae|oe", "e"), (r"ll", "l"))


def judge(first: Phrase, second: Phrase) -> tuple[bool, str]:
    """Whether the two names mean the same thing, and why."""
    ours, theirs = _stems(first), _stems(second)
    for longer, name in ((first, second), (second, first)):
        if word := _classifier(longer, name):
            return True, f"a name, and the same name with {word}"
        if name.kind == "named" and name.words != longer.words and _without_legal_form(longer) == name.words:
            return True, "a company with and without its legal form"
    if _names_a_method(first) and _names_a_method(second) and first.words[0] == second.words[0]:
        return True, f"one name, with {first.head} and with {second.head}"
    only_ours = [word for root, word in ours.items() if root not in theirs]
    only_theirs = [word for root, word in theirs.items() if root not in ours]
    if not only_ours and not only_theirs:
        if _stem(first.head) != _stem(second.head):
            return False, f"the heads differ: {first.head} and {second.head}"
        if _labels(first) != _labels(second) or _is_reversed(first, second):
            return False, "the same words stand in another order"
        return True, "the same head and modifiers"
    if only_ours and only_theirs:
        return False, f"they differ in {' '.join(only_ours)} and {' '.join(only_theirs)}"
    return False, f"only one has {' '.join(only_ours or only_theirs)}"


def _without_legal_form(phrase: Phrase) -> tuple[str, ...]:
    return tuple(split_legal_form(phrase.words)[0]) if phrase.kind == "named" else phrase.words


def _classifier(longer: Phrase, name: Phrase) -> str | None:
    """The one word that `longer` adds to the name, if it only says what sort of thing that is."""
    if (
        name.kind != "named"
        or longer.plural
        or not longer.words
        or name.words not in (longer.words[1:], longer.words[:-1])
    ):
        return None
    word = longer.words[0] if name.words == longer.words[1:] else longer.words[-1]
    # An acronym may be that of a field, and "an NLP system" is not NLP.
    is_acronym = len(name.words) > len(re.findall(r"[^\W_]+", without_asides(name.text)))
    return word if word in (_CLASSIFIERS_OF_ACRONYMS if is_acronym else CLASSIFIERS) else None


def _names_a_method(phrase: Phrase) -> bool:
    """Such as "the BERT model" and "the BERT baseline"."""
    has_name = any(letter.isupper() for word in phrase.text.split()[-2:-1] for letter in word[1:])
    return (
        has_name
        and len(phrase.words) == 2
        and not phrase.plural
        and (phrase.head in MEANS or phrase.head == "baseline")
    )


def blocking_key(phrase: Phrase) -> frozenset[str]:
    """Names with the same key are judged however far apart their embeddings are."""
    kept = set(_without_legal_form(phrase)) - CLASSIFIERS
    return frozenset(_stem(word) for word in _stems(phrase).values() if word in kept)


def _stems(phrase: Phrase) -> dict[str, str]:
    # A letter at the end is a label, as in "vitamin A".
    words = [
        word for word in phrase.words if word not in _FUNCTION_WORDS or word in (phrase.words[0], phrase.words[-1])
    ]
    if len(words) == 1:  # Alone, "signal" is not "sign", nor "training" "train".
        return {words[0] if phrase.kind == "named" else _american(words[0]): words[0]}
    return {_stem(word): word for word in words}


@lru_cache(maxsize=50_000)
def _stem(word: str) -> str:
    return stem(_american(word))


def _american(word: str) -> str:
    for british, american in _SPELLINGS:
        word = re.sub(british, american, word)
    return word


def _labels(phrase: Phrase) -> list[str]:
    return [word for word in phrase.words if word in COUNTS or any(character.isdigit() for character in word)]


def _is_reversed(first: Phrase, second: Phrase) -> bool:
    """ "English-German translation" is not "German-English translation", but "cell death" is "death of cells"."""
    if ("of" in first.words) != ("of" in second.words) or "and" in first.words:
        return False
    ours, theirs = ([_stem(word) for word in phrase.words if word not in STOP_WORDS] for phrase in (first, second))
    return ours != theirs
