"""A text, and the spans in it that are to be linked if they are known."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PurePath

from sameas_loaders.errors import InputError

MAX_CHARACTERS = 5_000_000
_HALF_PAIR = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class Document:
    id: str
    text: str
    spans: tuple[tuple[int, int], ...] | None = None
    """In code points. None asks for the mentions to be detected."""
    source: str | None = None
    """The absolute path of its file."""

    @property
    def key(self) -> str:
        return key_of(self.id, self.source)


def key_of(id: str, source: str | None) -> str:
    """Tells documents apart, since two files may well use the same id."""
    if source is None:
        return id
    return source if PurePath(source).name == id else f"{source}#{id}"


def checked_document(
    text: str,
    id: str | None = None,
    spans: Iterable[tuple[int, int]] | None = None,
    source: str | None = None,
    place: str | None = None,
) -> Document:
    """A document that can be linked and stored. Without an id it is named after its text."""
    where = source or id or "the text"
    if len(text) > MAX_CHARACTERS:
        raise InputError(where, f"it has over {MAX_CHARACTERS:,} characters", "Split it into chapters.", place)
    given = None if spans is None else tuple((start, end) for start, end in spans)
    for start, end in given or ():
        if not (type(start) is type(end) is int and 0 <= start < end <= len(text)):
            problem = f"the mention from {start!r} to {end!r} is not within the text's {len(text):,} characters"
            raise InputError(where, problem, "Give whole numbers that count code points from 0.", place)
    text = _storable(text)
    named = _storable(id) if id else f"text-{hashlib.sha256(text.encode()).hexdigest()[:12]}"
    return Document(named, text, given, source and _storable(source))


def _storable(text: str) -> str:
    """Half a surrogate pair cannot be stored. Its replacement keeps the offsets."""
    return _HALF_PAIR.sub("\ufffd", text)
