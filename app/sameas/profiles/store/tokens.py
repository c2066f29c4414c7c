"""The tokens of the full-text index. Each carries its generation, so collections never affect each other's counts.

Tokens hold only letters, digits and underscores, so nothing that a user wrote can act as Lucene syntax.
"""

import re
import zlib
from collections.abc import Iterable

_UNSAFE = re.compile(r"[^a-z0-9_]")
_MAX_WORD = 60


def key_tokens(generation: int, keys: Iterable[str]) -> list[str]:
    """Blocking keys are only ever looked up whole, so a checksum will do."""
    start = zlib.crc32(b"%d/" % generation)
    return [f"{zlib.crc32(key.encode(), start):x}" for key in keys]


def word_token(generation: int, term: str) -> str:
    return f"{generation}_{_UNSAFE.sub('', term[:_MAX_WORD])}"


def reference_key(ref: str) -> str:
    """The key of all profiles with a relation to `ref`, whether or not that exists yet."""
    return f"->{ref}"
