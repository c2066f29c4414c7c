"""The tokens of the full-text index. Each carries its generation, so collections never affect each other's counts.

Tokens hold only letters, digits and underscores, so nothing that a user wrote can act as Lucene syntax.
"""

import re
import zlib
from collections.abc import Collection
from itertools import repeat

_UNSAFE = re.compile(r"[^a-z0-9_ ]")
_MAX_WORD = 60


def key_tokens(generation: int, keys: Collection[str]) -> str:
    """Blocking keys are only ever looked up whole, so a checksum will do."""
    checksums = map(zlib.crc32, map(str.encode, keys), repeat(zlib.crc32(b"%d/" % generation)))
    return ("%x " * len(keys) % tuple(checksums))[:-1]


def word_tokens(generation: int, terms: Collection[str]) -> str:
    """The terms have no spaces."""
    if max(map(len, terms), default=0) > _MAX_WORD:
        terms = [term[:_MAX_WORD] for term in terms]
    return _UNSAFE.sub("", " ".join(["", *terms])).replace(" ", f" {generation}_")[1:]


def reference_key(ref: str) -> str:
    """The key of all profiles with a relation to `ref`, whether or not that exists yet."""
    return f"->{ref}"
