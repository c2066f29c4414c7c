"""Differences that no amount of agreement makes up for, since relatives, colleagues and branches share all the rest."""

from collections.abc import Sequence

import numpy as np

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Flags, Floats, Ints
from sameas.profiles.matching.comparing.comparison import MISSING
from sameas.profiles.matching.comparing.fields import LEVELS, Field
from sameas.profiles.matching.general.features import Features

# Likely enough to be shown in review, and unlikely enough to keep a vague third record from joining the two.
VETOED_BITS = -5
# Where the usual profile has several matches, people go by several names, and one with this many is no mere twin.
HEAPED, MANY_MATCHES = 1.0, 2
# Levels of streets and places: under 30% alike, and any.
_UNLIKE, _ANY = 2, 100


def vetoes(levels: Ints, fields: Sequence[Field], heaped: Flags, renumbered: Flags) -> Flags:
    """For each field and pair, whether it tells two things apart: Jr from Sr, Ann from Eve, part I from part II.

    The same key identifier excuses all but a suffix, and `heaped` says that a given name may be an alias.
    """

    def anywhere(kind: Kind, lowest: int, highest: int, key: bool = False) -> Flags:
        own = levels[[row for row, field in enumerate(fields) if field.kind == kind and field.key >= key]]
        return np.asarray(((own >= lowest) & (own <= highest)).any(axis=0))

    same = len(LEVELS[Kind.IDENTIFIER]) - 1
    identified = anywhere(Kind.IDENTIFIER, same, same, key=True)
    # A person moves house, but a firm that stands in another street of another town is more often a branch.
    branch = anywhere(Kind.TITLE, 0, _ANY) & ~anywhere(Kind.FAMILY, 0, _ANY) & anywhere(Kind.PLACE, 0, _UNLIKE)
    found = np.zeros(levels.shape, bool)
    for row, field in enumerate(fields):
        if field.is_suffix:
            found[row] = levels[row] == 0
        elif field.kind == Kind.GIVEN:
            found[row] = (levels[row] == 0) & ~identified & ~heaped
        elif field.kind == Kind.TITLE:
            found[row] = renumbered & (levels[row] != MISSING) & ~identified
        elif field.kind == Kind.STREET:
            found[row] = branch & (levels[row] != MISSING) & (levels[row] <= _UNLIKE) & ~identified
    return found


def renumbered(features: Features, name_is_record: bool) -> Flags:
    """Whether two names are the same but for a number or a letter that each has of its own."""

    def has(feature: str) -> Flags:
        return np.asarray(features[f"name: {feature}"] > 0)

    each = has("count unshared number, less") | has("count unshared mark, less")
    each |= has("count unshared number, more") & has("count unshared mark, more")  # I is a letter, and II a number.
    others = [has(f"count unshared {kind}, more") for kind in ("word", "name", "code")]
    if name_is_record:  # Among several numbers, one may be a mistyped part of a date or an address.
        others.append(has("rarest shared number, less"))
    return np.asarray(each & ~np.logical_or.reduce(others))


def in_heaps(mass: Floats, left: Ints, right: Ints, usual_matches: float) -> Flags:
    """`mass` is each profile's expected number of matches, and `usual_matches` the mean of log(1 + that)."""
    return np.asarray((np.maximum(mass[left], mass[right]) > MANY_MATCHES) & (usual_matches >= HEAPED))
