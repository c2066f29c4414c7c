"""How a whole collection, or one source of it, writes its values."""

import re
import zlib
from collections.abc import Callable, Sequence

from scoreboard.record_weights.words import Dice

_WORD = re.compile(r"[A-Za-z]{3,}(?![\w@]*[\d@])")
_OTHER_LETTERS = str.maketrans("aeioubdgklmnprst", "oaeuidgblmnkrstp")
_OTHER_DIGITS = str.maketrans("0123456789", "7391508246")
_FIRST_HAN, _HAN_IN_USE = 0x4E20, 3000


def in_another_language(text: str) -> str:
    """So that no dictionary knows its words."""
    return text.translate(_OTHER_LETTERS)


def in_characters(text: str) -> str:
    """Two Chinese characters to a word, with no spaces."""

    def characters(word: re.Match) -> str:
        halves = word[0][:3].lower(), word[0][-4:].lower()
        return "".join(chr(_FIRST_HAN + zlib.crc32(half.encode()) % _HAN_IN_USE) for half in halves)

    return re.sub(r"(?<!\d) | (?!\d)", "", _WORD.sub(characters, text))


def house_style(dice: Dice, header: Sequence[str], own: bool) -> Callable[[str, str], str]:
    """A source with a style of its `own` differs from the others in the same way in every record."""

    def scanned(text: str) -> str:
        return "".join(dice.choice(text) if dice.chance(0.08) else character for character in text)

    def other_notation(text: str) -> str:
        return in_another_language(text).translate(_OTHER_DIGITS)

    def padded(text: str) -> str:
        return text and f"{text} {dice.words('common', 6, 1, 3, 'padding')}"

    def cut(text: str) -> str:
        return text[: max(len(text) * 2 // 3, 8)]

    ways = {column: dice.choice([str, str, scanned, padded, cut, other_notation]) for column in header[1:]}
    ways[header[0]] = dice.choice([str, scanned, scanned, cut])
    return lambda column, text: ways[column](text) if own else text
