"""Splitting a compound into words that are known, after Koehn and Knight (2003)."""

from collections.abc import Callable

SHORTEST_PART = 4
LONGEST_JOINT = 2
"""Letters between two parts, like the s in Arbeitsamt."""
LONGEST_COMPOUND = 60


def parts_of(word: str, is_known: Callable[[str], bool]) -> list[str]:
    """The last part, which says what kind of thing it is, must be known. What stands before it need not be."""
    if len(word) > LONGEST_COMPOUND:
        return [word]
    cuts = [cut for cut in range(SHORTEST_PART, len(word) - SHORTEST_PART + 1) if is_known(word[cut:])]
    for cut in cuts:
        for end in range(cut, max(SHORTEST_PART, cut - LONGEST_JOINT) - 1, -1):
            if is_known(word[:end]):
                return parts_of(word[:end], is_known) + parts_of(word[cut:], is_known)
    if cuts and len(word) - cuts[0] > SHORTEST_PART:  # A short ending is too often a word by chance.
        return parts_of(word[: cuts[0]], is_known) + parts_of(word[cuts[0] :], is_known)
    return [word]
