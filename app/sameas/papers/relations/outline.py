"""A sentence cut down to the symbols that frames are written in.

"Quill clearly outperforms the old Slate (Lee, 2020) and Chalk" is `M beat:s M`, where the second M is a list.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from sameas.language.words import lemma, word_set
from sameas.papers.mentions.phrases import Phrase
from sameas.papers.reading import Reading
from sameas.papers.relations.frames import GOOD_WORDS, KEPT_WORDS, VERB_CLASSES

_BE = word_set("is are was were be been being")
_NEGATIONS = word_set("not no never cannot neither nor without 't fail fails failed")
_RELATIVES = word_set("which that who")
_OPENERS = word_set("while because since although though if whereas whether when where but however so thus ;")
_PARTICIPLES = word_set("built drawn learnt known shown given taken made")
_VERBAL_NOUNS = word_set("use comparison")
_LIGHT = word_set("a N of")
_LONGEST_ASIDE = 40  # Tokens.
_LONGEST_LIST = 40  # Symbols.


@dataclass(frozen=True)
class Symbol:
    text: str
    tokens: range
    mentions: tuple[int, ...] = ()  # For M, positions among the phrases.


def outline(reading: Reading, phrases: Sequence[Phrase], positions: Sequence[int]) -> list[Symbol]:
    """`positions` are those of one sentence's phrases."""
    symbols: list[Symbol] = []
    for symbol in _symbols(reading, phrases, positions):
        texts = [earlier.text for earlier in symbols[-3:]]
        if symbol.text in ("M", "N") and texts[-1:] == ["N"]:
            symbols.pop()  # A noun that only modifies this one.
        elif symbol.text == "be" and texts[-1:] == ["be"]:
            symbol = replace(symbol, tokens=range(symbols.pop().tokens.start, symbol.tokens.stop))
        elif symbol.text == "N" and texts[-1:] == ["M"]:
            continue
        symbols.append(symbol)
    return _with_lists(_without_measures(symbols))


def _symbols(reading: Reading, phrases: Sequence[Phrase], positions: Sequence[int]) -> Iterator[Symbol]:
    starts: dict[int, int] = {}
    for position in positions:  # Of nested mentions the outer comes first. "Its" is no party to a relation.
        if phrases[position].text.lower() not in ("its", "their", "which", "that", "we", "our"):
            starts.setdefault(reading.token_range(phrases[position].start, phrases[position].end).start, position)
    sentence = reading.token_range(*reading.sentence_span(phrases[positions[0]].start))
    index = sentence.start
    while index < sentence.stop:
        after = index + 1
        if index in starts:
            after = max(after, phrases[starts[index]].after)
            yield Symbol("M", range(index, after), (starts[index],))
        elif (closed := _aside_end(reading, index)) and not any(inner in starts for inner in range(index, closed)):
            after = closed
        elif text := _symbol(reading, index):
            yield Symbol(text, range(index, after))
        index = after


def _aside_end(reading: Reading, index: int) -> int | None:
    closing = {"(": ")", "[": "]"}.get(reading.word(index))
    ahead = range(index, index + _LONGEST_ASIDE) if closing else ()
    return next((later + 1 for later in ahead if reading.word(later) == closing), None)


def _symbol(reading: Reading, index: int) -> str:
    word, tag = reading.word(index), reading.tag(index)
    if word in _NEGATIONS:
        return "" if reading.word(index + 1) == "only" else "not"
    if word in _BE or word in _OPENERS or word in _RELATIVES:
        # In "show that X" a clause begins, and in "a model that runs" none does.
        opens = word in _OPENERS or (word == "that" and not _precedes_verb(reading, index))
        return "that" if reading.word(index + 1) == "of" else "be" if word in _BE else "clause" if opens else "which"
    if word == "than" and (reading.tag(index + 1) == "CD" or reading.word(index + 1)[:1].isdigit()):
        return ""  # "more than 40 papers".
    if word in GOOD_WORDS and reading.tag(index + 1) in ("IN", "TO"):
        return "good"
    if word in KEPT_WORDS or word in ("a", "we", "and", "or", "those", ",", ":", "(", ")"):
        return word
    if word == "an":
        return "a"
    if word in ("has", "have", "had", "do", "does", "did") and _precedes_verb(reading, index):
        return ""
    form = "ing" if word.endswith("ing") else "ed" if word.endswith("ed") or word in _PARTICIPLES else "s"
    modifies = form != "s" and reading.tag(index - 1) in ("DT", "PRP$", "JJ") and reading.tag(index + 1) != "IN"
    if (
        reading.tag(index - 1) in ("DT", "JJ")
        and reading.word(index + 1) == "of"
        and word not in _VERBAL_NOUNS
        and word[0].isalpha()
    ):
        return "N"  # "a large set of", whatever its tag.
    if modifies and tag.startswith("VB"):
        return ""  # "the proposed model".
    is_noun = tag.startswith("NN") and reading.tag(index - 1) in ("DT", "PRP$", "JJ") and word not in _VERBAL_NOUNS
    if (verbs := _verb_class(word)) and not is_noun and not (form == "s" and reading.word(index - 1) in _BE):
        return f"{verbs}:{form}"
    if tag.startswith("VB") or (reading.word(index - 1) == "to" and reading.tag(index + 1) in ("DT", "PRP$")):
        return f"verb:{form}"
    return word if tag in ("IN", "TO") else "N" if tag.startswith("NN") or tag == "PRP" else ""


def _precedes_verb(reading: Reading, index: int) -> bool:
    following = index + 1 + (reading.tag(index + 1) == "RB")
    is_verb = reading.tag(following) in ("VB", "VBZ", "VBP", "VBD", "VBN", "MD")
    return is_verb or (reading.word(following).endswith("s") and bool(_verb_class(reading.word(following))))


@lru_cache(maxsize=20_000)
def _verb_class(word: str) -> str | None:
    stems = (word, lemma(word), *(word.removesuffix(end) + e for end in ("s", "ed", "ing") for e in ("", "e")))
    return next((VERB_CLASSES[stem] for stem in stems if stem in VERB_CLASSES), None)


def _without_measures(symbols: list[Symbol]) -> list[Symbol]:
    """ "uses a large set of rules" says as much as "uses rules"."""
    kept: list[Symbol] = []
    for symbol in symbols:
        texts = [earlier.text for earlier in kept[-4:]]
        light = 3 if texts[-3:] == ["N", "of", "a"] else 2 if texts[-2:] == ["N", "of"] else 0
        # But "is a property of" and "the size of the graph limits" say something else.
        if symbol.text == "M" and light and (rest := [text for text in texts[:-light] if text not in _LIGHT]):
            del kept[len(kept) - light * (rest[-1] not in ("be", ",", "clause", "and")) :]
        kept.append(symbol)
    return kept


def _with_lists(symbols: list[Symbol]) -> list[Symbol]:
    """A list ends with "and" or "or"; without one, or before a verb, what follows is another clause."""
    merged: list[Symbol] = []
    index = 0
    while index < len(symbols):
        end = _list_end(symbols, index, any(_is_verb(symbol.text) for symbol in merged[-3:]))
        members = tuple(position for symbol in symbols[index:end] for position in symbol.mentions)
        merged.append(
            Symbol(symbols[index].text, range(symbols[index].tokens.start, symbols[end - 1].tokens.stop), members)
        )
        index = end
    return merged


def _list_end(symbols: Sequence[Symbol], start: int, is_object: bool) -> int:
    joints: list[str] = []
    for index in range(start + 1, min(len(symbols), start + _LONGEST_LIST) if symbols[start].text == "M" else 0):
        text = symbols[index].text
        if text in (",", "and", "or", "a"):
            joints.append(text)
        elif text not in ("M", "N") or not set(joints) - {"a"}:
            break
        elif {"and", "or"}.intersection(joints):
            following = symbols[index + 1].text if index + 1 < len(symbols) else ""
            return start + 1 if is_object and is_finite(following) else index + 1
        else:
            joints = []
    return start + 1


def _is_verb(text: str) -> bool:
    return text == "be" or ":" in text[1:]


def is_finite(text: str) -> bool:
    return text == "be" or text.endswith(":s")
