"""Blocking: choosing the few pairs that are worth comparing, by the rare keys that they share."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

import numpy as np

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Flags, Ints, Ragged, distinct_pairs, ranks_within
from sameas.profiles.matching.descriptions import Description
from sameas.profiles.matching.fields import Field
from sameas.profiles.matching.frequencies import WORDY_KINDS
from sameas.profiles.words import sounds

MAX_BLOCK = 100
NEIGHBOURS = 20
MAX_KEYS_OF_A_VALUE = 30
_WINDOW = 5
_ROWS_AT_ONCE = 2000
_NAMES = (Kind.GIVEN, Kind.MIDDLE, Kind.FAMILY)
_WEAK = (Kind.GENDER, Kind.CATEGORY, Kind.NUMBER)
# Two common values make a rare key together, as `john smith` does.
_COMBINED = (Kind.GIVEN, Kind.FAMILY, Kind.DATE, Kind.POSTCODE, Kind.PLACE, Kind.TEXT, Kind.TITLE)
_MAX_COMBINED = 6


def blocking_keys(description: Description, fields: Sequence[Field]) -> list[str]:
    """Rare or common; the last key is the whole description."""
    keys: list[str] = []
    leading = []
    for field in fields:
        values = description.values.get(field.name)
        if not values or field.kind in _WEAK:
            continue
        for value in values:
            keys += _keys_of_value(field, value)
        if field.kind in _COMBINED and len(values[0]) < 40:
            leading.append((_COMBINED.index(field.kind), values[0]))
    parts = sorted(value for _, value in sorted(leading)[:_MAX_COMBINED])
    keys += [f"{one}+{other}" for one, other in combinations(parts, 2)]
    keys.append("=" + "|".join(" ".join(description.values.get(field.name, ())) for field in fields))
    return list(dict.fromkeys(keys)) if description.values else []


def _keys_of_value(field: Field, value: str) -> Iterator[str]:
    if field.kind in _NAMES:
        if len(value) > 1:
            yield value
            yield from (f"~{sound}" for sound in sorted(sounds(value)))
    elif field.kind in WORDY_KINDS:
        words = value.split()[:MAX_KEYS_OF_A_VALUE]
        yield from words
        if len(words) > 1:
            yield f"{field.name}:{value}"
        if field.kind in (Kind.TITLE, Kind.STREET):
            yield from map("".join, pairwise(words))
            yield from (f"{word[:5]}*" for word in words if len(word) > 5)
    else:
        yield f"{field.name}:{value[-7:] if field.kind == Kind.PHONE else value}"


def candidate_pairs(
    descriptions: Sequence[Description], keys: Sequence[Sequence[str]], fields: Sequence[Field], exclusive: Ints
) -> tuple[Ints, Ints]:
    """The pairs to compare. Two profiles with the same `exclusive` number, unless it is negative, are never a pair."""
    found = [_nearest(keys, exclusive), _namesakes([own[-1] if own else None for own in keys])]
    for field in fields:
        if field.kind == Kind.TITLE:
            # A firm may have hundreds of profiles, whose block is too large, but it has few spellings.
            titles = [description.values.get(field.name, (None,))[0] for description in descriptions]
            first_holders = {title: index for index, title in reversed(list(enumerate(titles))) if title}
            holders = np.array(list(first_holders.values()), np.int64)
            left, right = _nearest([_title_keys(field, title) for title in first_holders], exclusive[holders], 8)
            found += [(holders[left], holders[right]), _namesakes(titles)]
    left, right, _ = distinct_pairs(*map(np.concatenate, zip(*found, strict=True)))
    allowed = _allowed(left, right, exclusive)
    return left[allowed], right[allowed]


def _title_keys(field: Field, title: str) -> list[str]:
    return list(dict.fromkeys(_keys_of_value(field, title)))


def _nearest(keys: Sequence[Sequence[str]], exclusive: Ints, neighbours: int = NEIGHBOURS) -> tuple[Ints, Ints]:
    """Each profile with those that share the most information with it, in blocks of bounded size."""
    rows = Ragged(keys)
    sizes = np.bincount(rows.codes, minlength=len(rows.items))
    small = (sizes > 1) & (sizes <= MAX_BLOCK)
    matrix = rows.matrix(np.where(small, np.sqrt(np.log1p(len(keys) / np.maximum(sizes, 1))), 0).astype(np.float32))
    matrix.eliminate_zeros()
    transposed = matrix.T.tocsr()
    lefts, rights = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
    for start in range(0, len(keys), _ROWS_AT_ONCE):
        shared = (matrix[start : start + _ROWS_AT_ONCE] @ transposed).tocoo()
        left, right = shared.row + start, shared.col
        allowed = _allowed(left, right, exclusive)
        nearest = ranks_within(left[allowed], shared.data[allowed]) < neighbours
        lefts.append(left[allowed][nearest])
        rights.append(right[allowed][nearest])
    return np.concatenate(lefts), np.concatenate(rights)


def _allowed(left: Ints, right: Ints, exclusive: Ints) -> Flags:
    return np.asarray((left != right) & ((exclusive[left] != exclusive[right]) | (exclusive[left] < 0)))


def _namesakes(labels: Sequence[str | None]) -> tuple[Ints, Ints]:
    """Each profile with the last few that had the same label, which connects a block of any size with few pairs."""
    recent: dict[str, deque[int]] = defaultdict(lambda: deque(maxlen=_WINDOW))
    pairs = []
    for index, label in enumerate(labels):
        if label:
            pairs += [(earlier, index) for earlier in recent[label]]
            recent[label].append(index)
    left, right = np.array(pairs, np.int64).reshape(-1, 2).T
    return left, right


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
