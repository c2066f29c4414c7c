"""Every known name in some texts, however long: all places are followed together, a word further in each round.

It is the walk of a trie, with Neo4j's index of names for the trie, so no list of names is held in Python.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple

from sameas.language.tagging import Token
from sameas.names.normalise import MAX_NAME_LENGTH

# Scripts that are written without spaces. Any character of theirs may begin a name.
UNSPACED = "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff"
_PIECE = re.compile(rf"[{UNSPACED}]|[^-‐‑{UNSPACED}]+")
_PIECE_OR_ELISION = re.compile(rf"[{UNSPACED}]|[^-‐‑'’{UNSPACED}]+")
POSSESSIVES = ("'s", "’s")


class Word(NamedTuple):
    text: str
    start: int
    end: int
    tag: str
    keys: tuple[str, ...]
    """How it may stand in a name. An empty one says that the name may lack it."""
    joint: str
    """What stands before it in a name's key."""


class Match(NamedTuple):
    first: int
    last: int
    is_lower: bool
    """Whether the knowledge base spells it in lower case."""
    is_symbol: bool
    """Whether it spells it only in capitals."""


class Known(NamedTuple):
    """What the knowledge base says of some keys."""

    names: Mapping[str, tuple[bool, bool]]
    beginnings: Set[str]


@dataclass
class Found:
    """In one text."""

    matches: list[Match] = field(default_factory=list)
    depths: dict[int, int] = field(default_factory=dict)
    """By first word, with how many words some longer name begins."""


def words_of(tokens: Sequence[Token], elides: bool, keys: Callable[[str], tuple[str, ...]]) -> list[Word]:
    """A name may end at a hyphen, as in Oslo-based, and where a language `elides`, begin after an apostrophe."""
    words: list[Word] = []
    for token in tokens:
        if token.text in POSSESSIVES:
            words.append(Word(token.text, token.start, token.end, token.tag, ("s", ""), ""))
        elif token.text.isascii() and token.text.isalnum():
            words.append(Word(token.text, token.start, token.end, token.tag, keys(token.text), " "))
        elif token.text[0].isalnum():
            words += _pieces(token, _PIECE_OR_ELISION if elides else _PIECE, keys)
    return words


def _pieces(token: Token, piece: re.Pattern[str], keys: Callable[[str], tuple[str, ...]]) -> Iterator[Word]:
    if len(token.text) != token.end - token.start:  # It had soft hyphens, so its pieces' offsets are not known.
        yield Word(token.text, token.start, token.end, token.tag, keys(token.text), " ")
        return
    for found in piece.finditer(token.text):
        joint = " " if found.start() == 0 or token.text[found.start() - 1] in "-‐‑" else ""
        yield Word(found[0], token.start + found.start(), token.start + found.end(), token.tag, keys(found[0]), joint)


def find_names(texts: Sequence[Sequence[Word]], ask: Callable[[Set[str], Set[str]], Known]) -> list[Found]:
    """`ask` is given the keys that may be names, and those that may be the beginnings of names."""
    found = [Found() for _ in texts]
    places: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for number, words in enumerate(texts):
        for first, word in enumerate(words):
            for key in word.keys if word.text not in POSSESSIVES else ():
                places[key].append((number, first))
    length = 1
    while places:
        onward: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for key, own in places.items():
            for number, first in own:
                if first + length < len(texts[number]) and len(key) < MAX_NAME_LENGTH:
                    onward[key + texts[number][first + length].joint].append((number, first))
        known = ask(places.keys(), onward.keys())
        for key, spelling in known.names.items():
            for number, first in places[key]:
                found[number].matches.append(Match(first, first + length - 1, *spelling))
        places = defaultdict(list)
        for beginning in known.beginnings:
            for number, first in onward[beginning]:
                found[number].depths[first] = length
                for key in texts[number][first + length].keys:
                    places[beginning + key].append((number, first))
        length += 1
    return found
