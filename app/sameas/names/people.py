"""Given names, from the package nicknames."""

from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from nicknames import NickNamer


@cache
def nicknamer() -> "NickNamer":
    from nicknames import NickNamer

    return NickNamer()


@cache
def given_names() -> frozenset[str]:
    return frozenset(nicknamer().nickname_lookup) | frozenset(nicknamer().canonical_lookup)
