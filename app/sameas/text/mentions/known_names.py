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
Place = tuple[int, int]
"""The number of a text, and that of the word at which a name may begin."""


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
    places: dict[tuple[str, ...], list[Place]] = defaultdict(list)  # By all the keys that their words so far may have.
    for number, words in enumerate(texts):
        for first, word in enumerate(words):
            if word.text not in POSSESSIVES:
                places[word.keys].append((number, first))
    length = 1
    while places:
        steps = [step for keys, own in places.items() for step in _steps(texts, keys, own, length)]
        known = ask(set().union(*places), set().union(*(step.beginnings for step in steps)))
        for keys, own in places.items():
            for spelling in {known.names[key] for key in keys if key in known.names}:
                for number, first in own:
                    found[number].matches.append(Match(first, first + length - 1, *spelling))
        places = defaultdict(list)
        for beginnings, next_keys, own in steps:
            if begun := [beginning for beginning in beginnings if beginning in known.beginnings]:
                places[tuple([beginning + key for beginning in begun for key in next_keys])] += own
                for number, first in own:
                    found[number].depths[first] = length
        length += 1
    return found


class _Step(NamedTuple):
    """Places that go on in the same way."""

    beginnings: list[str]
    next_keys: tuple[str, ...]
    places: list[Place]


def _steps(texts: Sequence[Sequence[Word]], keys: Sequence[str], places: Sequence[Place], length: int) -> list[_Step]:
    by_next: dict[tuple[str, tuple[str, ...]], list[Place]] = defaultdict(list)
    for place in places:
        number, first = place
        if first + length < len(words := texts[number]):
            word = words[first + length]
            by_next[word.joint, word.keys].append(place)
    joints = {joint for joint, _ in by_next}
    beginnings = {joint: [key + joint for key in keys if len(key) < MAX_NAME_LENGTH] for joint in joints}
    return [_Step(beginnings[joint], next_keys, own) for (joint, next_keys), own in by_next.items()]
