"""Cluster ids that stay the same from run to run."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import count


def stable_ids(groups: Sequence[Sequence[str]], earlier: Mapping[str, str], taken: Iterable[str] = ()) -> list[str]:
    """An id for each group of refs. An earlier id goes to the group that has most of its members."""
    overlaps = Counter((earlier[ref], place) for place, group in enumerate(groups) for ref in group if ref in earlier)
    firsts = [min(group) for group in groups]
    ids: dict[int, str] = {}
    used = set()
    for cluster, place in sorted(overlaps, key=lambda claim: (-overlaps[claim], firsts[claim[1]], claim[0])):
        if place not in ids and cluster not in used:
            ids[place] = cluster
            used.add(cluster)
    used.update(earlier.values(), taken)
    for place, first in enumerate(firsts):
        if place not in ids:
            ids[place] = next(cluster for attempt in count() if (cluster := new_id(first, attempt)) not in used)
            used.add(ids[place])
    return [ids[place] for place in range(len(groups))]


def new_id(ref: str, attempt: int = 0) -> str:
    # The letter keeps spreadsheets from reading an id as a number.
    return "c" + hashlib.blake2b(f"{attempt} {ref}".encode(), digest_size=6).hexdigest()


def identity_name(names: Iterable[str]) -> str:
    """The commonest of the members' names, and of those the fullest."""
    counts: dict[str, int] = {}
    for name in names:
        counts[name] = counts.get(name, 0) + 1
    return min(counts, key=lambda name: (-counts[name], -len(name), name))


def groups_of(refs: Sequence[str], labels: Iterable[int]) -> list[list[str]]:
    groups: dict[int, list[str]] = {}
    for ref, label in zip(refs, labels, strict=True):
        groups.setdefault(label, []).append(ref)
    return list(groups.values())
