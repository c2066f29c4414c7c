"""Blocking: choosing the few pairs that are worth comparing, by the rare keys that they share."""

import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, combinations, pairwise
from typing import Any

import numpy as np
from scipy import sparse

from sameas.parallel import SERIAL, Pool
from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import (
    Flags,
    Floats,
    Ints,
    by_slices,
    distinct_pairs,
    narrowed,
    packed,
    renumbered,
    slices,
)
from sameas.profiles.matching.comparing.descriptions import Cell, Descriptions
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.comparing.frequencies import WORDY_KINDS
from sameas.profiles.values.words import sounds

MAX_BLOCK = 100
NEIGHBOURS = 20
# Time and memory go by the pairs, so the profiles of a large collection get fewer.
PAIRS_AFFORDED, FEWEST_NEIGHBOURS = 500_000, 12
MAX_KEYS_OF_A_VALUE = 30
CHECKSUMS = (zlib.adler32, zlib.crc32)
_WINDOW = 5
PROFILES_IN_A_PARTITION = 25_000
KEYS_IN_A_PARTITION = 2_000_000
MEETINGS_IN_A_PARTITION = 2_000_000
"""A profile meets each member of each of its blocks."""
_NAMES = (Kind.GIVEN, Kind.MIDDLE, Kind.FAMILY)
_WEAK = (Kind.GENDER, Kind.CATEGORY, Kind.NUMBER)
# Two common values make a rare key together, as `john smith` does.
_COMBINED = (Kind.GIVEN, Kind.FAMILY, Kind.DATE, Kind.POSTCODE, Kind.PLACE, Kind.TEXT, Kind.TITLE)
_MAX_COMBINED = 6

_Pairs = tuple[Ints, Ints]
_Keys = Callable[[Descriptions], Iterable[Sequence[str]]]


def blocking_keys(descriptions: Descriptions, fields: Sequence[Field]) -> Iterator[list[str]]:
    """Each profile's, rare or common; the last key is the whole description."""
    strong = [field for field in fields if field.kind not in _WEAK]
    combined = [field for field in strong if field.kind in _COMBINED]
    ranks = [_COMBINED.index(field.kind) for field in combined]
    for part in slices(len(descriptions), PROFILES_IN_A_PARTITION):
        own = descriptions.take(part)
        by_field = [own.of(field.name).each(partial(_keys_of_cell, field)) for field in strong]
        firsts = own.rows(
            [field.name for field in combined], lambda cell: cell[0] if cell and len(cell[0]) < 40 else ""
        )
        for whole, leading, *keys in zip(_whole_keys(own, fields), firsts, *by_field, strict=True):
            parts = sorted(filter(None, leading))
            if len(parts) > _MAX_COMBINED:
                ranked = sorted(each for each in zip(ranks, leading, strict=True) if each[1])
                parts = sorted(value for _, value in ranked[:_MAX_COMBINED])
            yield list(dict.fromkeys(chain(*keys, map("+".join, combinations(parts, 2)), [whole]))) if whole else []


def _whole_keys(descriptions: Descriptions, fields: Sequence[Field]) -> Iterator[str]:
    for cells in descriptions.rows([field.name for field in fields], " ".join):
        yield "=" + "|".join(cells) if any(cells) else ""


def _keys_of_cell(field: Field, cell: Cell) -> list[str]:
    return [key for value in cell for key in _keys_of_value(field.name, field.kind, value)]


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
    descriptions: Descriptions, fields: Sequence[Field], exclusive: Ints, sources: Ints, pool: Pool = SERIAL
) -> Iterator[Ints]:
    """Packed pairs to compare. Two profiles with the same `exclusive` number, unless it is negative, are never one."""
    for left, right in _found(descriptions, fields, exclusive, sources, pool):
        yield packed(left, right)[_allowed(left, right, exclusive)]


def _found(
    descriptions: Descriptions, fields: Sequence[Field], exclusive: Ints, sources: Ints, pool: Pool
) -> Iterator[_Pairs]:
    neighbours = max(min(NEIGHBOURS, PAIRS_AFFORDED // max(len(descriptions), 1)), FEWEST_NEIGHBOURS)
    blocks = _blocks(descriptions, partial(blocking_keys, fields=fields), pool)
    yield from nearest_rows(blocks, exclusive, sources, neighbours, pool)
    del blocks
    yield from _namesakes(_whole_keys(descriptions, fields))
    for field in fields:
        if field.kind == Kind.TITLE:
            # A firm may have hundreds of profiles, whose block is too large, but it has few spellings.
            titles = descriptions.of(field.name).each(lambda cell: cell[0] if cell else "")
            first_holders = {title: index for index, title in reversed(list(enumerate(titles))) if title}
            holders = np.array(list(first_holders.values()), np.int64)
            blocks = _blocks(descriptions.take(holders), partial(_title_keys, field), pool)
            for left, right in nearest_rows(blocks, exclusive[holders], sources[holders], 8, pool):
                yield holders[left], holders[right]
            yield from _namesakes(titles)


def _title_keys(field: Field, descriptions: Descriptions) -> list[list[str]]:
    return descriptions.of(field.name).each(lambda cell: list(dict.fromkeys(_keys_of_cell(field, cell[:1]))))


def _blocks(descriptions: Descriptions, keys: _Keys, pool: Pool) -> Any:
    parts = map(descriptions.take, slices(len(descriptions), PROFILES_IN_A_PARTITION))
    nothing = np.zeros(0, np.int64), np.zeros(1, np.int64)
    hashes, counts = map(np.concatenate, zip(nothing, *pool.map(partial(_hashed, keys), parts), strict=True))
    return small_blocks(hashes, np.cumsum(counts))


def _hashed(keys: _Keys, descriptions: Descriptions) -> tuple[Ints, Ints]:
    """All keys as numbers, and how many each profile has. Python's own hashes differ from process to process."""
    own = list(keys(descriptions))
    written = list(map(str.encode, chain.from_iterable(own)))
    high, low = (np.fromiter(map(checksum, written), np.int64, len(written)) for checksum in CHECKSUMS)
    return high << 32 | low, np.fromiter(map(len, own), np.int64, len(own))


def small_blocks(hashes: Ints, ends: Ints) -> Any:
    """A sparse row for each profile, with the root of the information in each rare key that it shares.

    `hashes` has the keys of all profiles, and `ends` a 0 and then where each profile's keys end.
    """
    profiles, partitions = len(ends) - 1, min(len(hashes) // KEYS_IN_A_PARTITION + 1, 255)
    partition = by_slices(lambda part: (hashes[part] % partitions).astype(np.uint8), len(hashes))
    # For each key, the size of its block if that is of use, and where the key first stands.
    sizes, firsts = np.zeros(len(hashes), np.uint8), np.zeros(len(hashes), np.min_scalar_type(len(hashes)))
    for number in range(partitions):
        own = np.flatnonzero(partition == number)
        own = own[np.argsort(hashes[own])]
        starts = np.flatnonzero(np.diff(hashes[own], prepend=hashes[own[:1]] - 1))
        lengths = np.diff(starts, append=len(own))
        sizes[own] = np.repeat(lengths * ((lengths > 1) & (lengths <= MAX_BLOCK)), lengths)
        firsts[own] = np.repeat(np.minimum.reduceat(own, starts), lengths)
    kept = np.flatnonzero(sizes)
    weights = np.sqrt(np.log1p(profiles / np.arange(1, MAX_BLOCK + 1))).astype(np.float32)[sizes[kept] - 1]
    blocks, columns = renumbered(firsts[kept], len(hashes))
    rows = np.searchsorted(kept, ends).astype(np.int32 if len(kept) < 2**31 else np.int64)
    matrix = sparse.csr_array((weights, columns, rows), (profiles, len(blocks)))
    matrix.sum_duplicates()
    return matrix


@dataclass(frozen=True)
class _Partition:
    """Some profiles, with all the members of their blocks."""

    blocks: Any
    """A sparse row for each of the profiles."""
    members: Any
    """A sparse row for each block."""
    own: Ints
    """The profiles' places among the members."""
    places: Ints
    exclusive: Ints
    sources: Ints
    """Each member's."""


def nearest_rows(matrix: Any, exclusive: Ints, sources: Ints, neighbours: int, pool: Pool = SERIAL) -> Iterator[_Pairs]:
    """Each profile with those that share the most information with it."""
    at_home = neighbours // 2 if sources.any() else neighbours  # A source's look-alikes must not crowd out the others.
    return pool.compute(partial(_nearest, (neighbours, at_home)), _partitions(matrix, exclusive, sources))


def _partitions(matrix: Any, exclusive: Ints, sources: Ints) -> Iterator[_Partition]:
    transposed = matrix.T.tocsr()
    sizes = np.diff(transposed.indptr)
    rows = np.flatnonzero(np.diff(matrix.indptr))
    meetings = by_slices(lambda part: matrix[rows[part]].astype(bool) @ sizes, len(rows))
    turns = np.cumsum(meetings, dtype=np.int64) // MEETINGS_IN_A_PARTITION
    for own in np.split(rows, np.flatnonzero(np.diff(turns)) + 1):
        blocks, used = narrowed(matrix[own])
        members, places = narrowed(transposed[used])
        yield _Partition(blocks, members, np.searchsorted(places, own), places, exclusive[places], sources[places])


def _nearest(limits: tuple[int, int], part: _Partition) -> _Pairs:
    """`limits` says how many of other sources a profile gets, and how many of its own."""
    shared = (part.blocks @ part.members).tocoo()
    left, right = part.own[shared.row], shared.col
    allowed = _allowed(left, right, part.exclusive)
    at_home = part.sources[left] == part.sources[right]
    pairs = []
    for chosen, limit in zip((allowed & ~at_home, allowed & at_home), limits, strict=True):
        pairs.append(np.flatnonzero(chosen)[_highest(shared.row[chosen], shared.data[chosen], limit)])
    nearest = np.concatenate(pairs)
    return part.places[left[nearest]], part.places[right[nearest]]


def _highest(groups: Ints, scores: Floats, limit: int) -> Flags:
    """So many of each group, and of equals the first. The groups are sorted, and the scores positive and of 32 bits."""
    merits = groups.astype(np.int64) << 32 | scores.view(np.int32)  # Such floats sort as their bits do.
    sizes = np.bincount(groups)
    lowest = np.repeat(np.sort(merits)[np.cumsum(sizes) - np.clip(sizes, 1, limit)], sizes)
    chosen, tied = merits > lowest, np.flatnonzero(merits == lowest)
    room, own = limit - np.bincount(groups[chosen], minlength=len(sizes)), groups[tied]
    chosen[tied] = np.arange(len(own)) - np.searchsorted(own, own) < room[own]
    return np.asarray(chosen)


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
