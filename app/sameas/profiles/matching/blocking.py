"""Blocking: choosing the few pairs that are worth comparing, by the rare keys that they share."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, pairwise
from typing import Any

import numpy as np
from scipy import sparse

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Flags, Ints, among, distinct_pairs, packed, ranks_within
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.comparing.frequencies import WORDY_KINDS
from sameas.profiles.matching.comparing.standardise import Description
from sameas.profiles.values.words import sounds

MAX_BLOCK = 100
NEIGHBOURS = 20
# Time and memory go by the pairs, so the profiles of a large collection get fewer.
PAIRS_AFFORDED, FEWEST_NEIGHBOURS = 500_000, 12
MAX_KEYS_OF_A_VALUE = 30
_WINDOW = 5
_ROWS_AT_ONCE = 2000
_NAMES = (Kind.GIVEN, Kind.MIDDLE, Kind.FAMILY)
_WEAK = (Kind.GENDER, Kind.CATEGORY, Kind.NUMBER)
# Two common values make a rare key together, as `john smith` does.
_COMBINED = (Kind.GIVEN, Kind.FAMILY, Kind.DATE, Kind.POSTCODE, Kind.PLACE, Kind.TEXT, Kind.TITLE)
_MAX_COMBINED = 6

_Pairs = tuple[Ints, Ints]


def blocking_keys(description: Description, fields: Sequence[Field]) -> list[str]:
    """Rare or common; the last key is the whole description."""
    keys: list[str] = []
    leading = []
    for field in fields:
        values = description.values.get(field.name)
        if not values or field.kind in _WEAK:
            continue
        for value in values:
            keys += _remembered_keys(field.name, field.kind, value)
        if field.kind in _COMBINED and len(values[0]) < 40:
            leading.append((_COMBINED.index(field.kind), values[0]))
    parts = sorted(value for _, value in sorted(leading)[:_MAX_COMBINED])
    keys += [f"{one}+{other}" for one, other in combinations(parts, 2)]
    keys.append(_whole_key(description, fields))
    return list(dict.fromkeys(keys)) if description.values else []


def _whole_key(description: Description, fields: Sequence[Field]) -> str:
    values = description.values
    return "=" + "|".join([" ".join(values.get(field.name, ())) for field in fields]) if values else ""


@lru_cache(maxsize=1 << 13)
def _remembered_keys(field: str, kind: Kind, value: str) -> tuple[str, ...]:
    return tuple(_keys_of_value(field, kind, value))


def _keys_of_value(field: str, kind: Kind, value: str) -> Iterator[str]:
    if kind in _NAMES:
        if len(value) > 1:
            yield value
            yield from (f"~{sound}" for sound in sorted(sounds(value)))
    elif kind in WORDY_KINDS:
        words = value.split()[:MAX_KEYS_OF_A_VALUE]
        yield from words
        if len(words) > 1:
            yield f"{field}:{value}"
        if kind in (Kind.TITLE, Kind.STREET):
            yield from map("".join, pairwise(words))
            yield from (f"{word[:5]}*" for word in words if len(word) > 5)
    else:
        yield f"{field}:{value[-7:] if kind == Kind.PHONE else value}"
        if kind == Kind.IDENTIFIER:
            yield value  # Another record may have it in its title.


def candidate_pairs(
    descriptions: Sequence[Description], fields: Sequence[Field], exclusive: Ints, sources: Ints
) -> Iterator[Ints]:
    """Packed pairs to compare. Two profiles with the same `exclusive` number, unless it is negative, are never one."""
    for left, right in _found(descriptions, fields, exclusive, sources):
        yield packed(left, right)[_allowed(left, right, exclusive)]


def _found(
    descriptions: Sequence[Description], fields: Sequence[Field], exclusive: Ints, sources: Ints
) -> Iterator[_Pairs]:
    keys = (blocking_keys(description, fields) for description in descriptions)
    neighbours = max(min(NEIGHBOURS, PAIRS_AFFORDED // max(len(descriptions), 1)), FEWEST_NEIGHBOURS)
    yield from _nearest(keys, exclusive, sources, neighbours)
    yield from _namesakes(_whole_key(description, fields) for description in descriptions)
    for field in fields:
        if field.kind == Kind.TITLE:
            # A firm may have hundreds of profiles, whose block is too large, but it has few spellings.
            titles = [description.values.get(field.name, ("",))[0] for description in descriptions]
            first_holders = {title: index for index, title in reversed(list(enumerate(titles))) if title}
            holders = np.array(list(first_holders.values()), np.int64)
            keys = (_title_keys(field, title) for title in first_holders)
            for left, right in _nearest(keys, exclusive[holders], sources[holders], 8):
                yield holders[left], holders[right]
            yield from _namesakes(titles)


def _title_keys(field: Field, title: str) -> list[str]:
    return list(dict.fromkeys(_keys_of_value(field.name, field.kind, title)))


def _nearest(keys: Iterable[Sequence[str]], exclusive: Ints, sources: Ints, neighbours: int) -> Iterator[_Pairs]:
    """Each profile with those that share the most information with it, in blocks of bounded size."""
    # As strings, the keys would take more memory than the profiles do.
    hashed, ends = array("q"), array("q", [0])
    for own in keys:
        hashed.extend(map(hash, own))
        ends.append(len(hashed))
    matrix = small_blocks(np.frombuffer(hashed, np.int64), np.frombuffer(ends, np.int64))
    del hashed
    yield from nearest_rows(matrix, exclusive, sources, neighbours)


def nearest_rows(matrix: Any, exclusive: Ints, sources: Ints, neighbours: int) -> Iterator[_Pairs]:
    transposed = matrix.T.tocsr()
    for start in range(0, matrix.shape[0], _ROWS_AT_ONCE):
        shared = (matrix[start : start + _ROWS_AT_ONCE] @ transposed).tocoo()
        left, right = shared.row + start, shared.col
        allowed = _allowed(left, right, exclusive)
        left, right = left[allowed], right[allowed]
        # A source's own look-alikes must not crowd out the other sources.
        at_home = (sources[left] == sources[right]) & (sources.max() > 0)
        nearest = ranks_within(2 * left + at_home, shared.data[allowed]) < np.where(
            at_home, neighbours // 2, neighbours
        )
        yield left[nearest], right[nearest]


def small_blocks(hashes: Ints, ends: Ints) -> Any:
    """A sparse row for each profile, with the root of the information in each rare key that it shares.

    `hashes` has the keys of all profiles, and `ends` a 0 and then where each profile's keys end.
    """
    profiles = len(ends) - 1
    kept = np.flatnonzero(among(hashes, _rare_and_shared(hashes)))
    _, first, block, sizes = np.unique(hashes[kept], return_index=True, return_inverse=True, return_counts=True)
    # Hashes differ from run to run, so their order must not be what breaks ties.
    columns = np.argsort(np.argsort(first)).astype(np.int32)
    weights = np.sqrt(np.log1p(profiles / sizes)).astype(np.float32)
    matrix = sparse.csr_array((weights[block], columns[block], np.searchsorted(kept, ends)), (profiles, len(sizes)))
    matrix.sum_duplicates()
    return matrix


def _rare_and_shared(hashes: Ints) -> Ints:
    in_order = np.sort(hashes)
    repeated, repeats = np.unique(in_order[1:][in_order[1:] == in_order[:-1]], return_counts=True)
    return np.asarray(repeated[repeats < MAX_BLOCK])


def _allowed(left: Ints, right: Ints, exclusive: Ints) -> Flags:
    return np.asarray((left != right) & ((exclusive[left] != exclusive[right]) | (exclusive[left] < 0)))


def _namesakes(labels: Iterable[str]) -> Iterator[_Pairs]:
    """Each profile with the last few that had the same label, which connects a block of any size with few pairs."""
    hashes = np.fromiter(map(hash, labels), np.int64)
    labelled = np.flatnonzero(hashes != hash(""))
    order = labelled[np.argsort(hashes[labelled], kind="stable")]
    for step in range(1, _WINDOW + 1):
        earlier, later = order[:-step], order[step:]
        same = hashes[earlier] == hashes[later]
        yield earlier[same], later[same]


def chance_pairs(count: int, exclusive: Ints, wanted: int) -> tuple[Ints, Ints]:
    """Pairs drawn at random, or all pairs if there are no more than wanted."""
    left: Ints
    right: Ints
    if count * (count - 1) // 2 <= wanted:
        left, right = np.triu_indices(count, 1)
    else:
        drawn = np.random.default_rng(0).integers(count, size=(2, wanted))
        left, right, _ = distinct_pairs(drawn[0], drawn[1])
    allowed = _allowed(left, right, exclusive)
    return left[allowed], right[allowed]


def possible_pairs(exclusive: Ints) -> int:
    sizes = [len(exclusive), *np.bincount(exclusive[exclusive >= 0]).tolist()]
    everything, *within = (size * (size - 1) // 2 for size in sizes)
    return everything - sum(within)
