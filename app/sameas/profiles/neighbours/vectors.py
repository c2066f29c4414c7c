"""Each profile's neighbourhood as a sparse vector, in which rare neighbours weigh more."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from sameas.names.normalise import fold
from sameas.profiles.columns.column import Column, Kind
from sameas.profiles.matching.arrays import Ints, ranks_within
from sameas.profiles.relations import target_ref
from sameas_loaders.profiles import Profile

# A paper, a meeting or a small firm brings those at it together. A country does not.
MAX_GATHERING = 20
# The second step is for profiles that the first says little about, and would drown the others in acquaintances.
FEW_NEIGHBOURS, SECOND_STEP_WEIGHT = 5, 0.7
MAX_NEIGHBOURS = 200


@dataclass(frozen=True)
class Ties:
    """The profiles come first among the nodes, and then their neighbours that are no profiles."""

    direct: Any
    """A sparse row for each profile, with a column for each node."""
    second: Any
    """The same for the nodes that are two steps away."""
    names: Ints
    """For each node a number, which namesakes share."""
    captions: Sequence[str]
    """By that number."""


def ties_of(profiles: Sequence[Profile], columns: Sequence[Column], names: Sequence[tuple[int, str]]) -> Ties:
    """`names` has each profile's sort and name. The type and the direction of a relationship do not count."""
    used = {(column.source, column.name) for column in columns if column.kind == Kind.NEIGHBOUR}
    places = {profile.ref: place for place, profile in enumerate(profiles)}
    others: dict[str, int] = {}
    starts, ends = [], []
    for place, profile in enumerate(profiles):
        for value in profile.relations:
            if (profile.source, value.attribute) in used:
                ref = target_ref(profile.source, value.text, places)
                starts.append(place)
                ends.append(places[ref] if ref else others.setdefault(value.text, len(places) + len(others)))
    size = len(places) + len(others)
    one_way = sparse.csr_array((np.ones(len(starts), np.float32), (starts, ends)), shape=(size, size))
    adjacent = _binary(one_way + one_way.T)
    direct, degrees = adjacent[: len(places)], np.diff(adjacent.indptr)
    few, gatherings = degrees[: len(places)] <= FEW_NEIGHBOURS, degrees <= MAX_GATHERING
    second = _binary(_diagonal(few) @ direct @ _diagonal(gatherings) @ adjacent)

    numbers: dict[tuple[int, str], int] = {}
    captions: dict[int, str] = {}
    named = [*names, *((-1, text) for text in others)]
    by_node = [numbers.setdefault((sort, fold(name) or name), len(numbers)) for sort, name in named]
    for number, (_, name) in zip(by_node, named, strict=True):
        captions.setdefault(number, name)
    return Ties(direct, second, np.array(by_node, np.int64), list(captions.values()))


def _binary(matrix: Any) -> Any:
    return (matrix > 0).astype(np.float32).tocsr()


def _diagonal(values: Any) -> Any:
    return sparse.diags_array(np.asarray(values, np.float32))


def names_by_cluster(ties: Ties, clusters: Ints) -> Ints:
    """`Ties.names`, but all profiles of a cluster go by the name of its first."""
    _, firsts, own = np.unique(clusters, return_index=True, return_inverse=True)
    return np.concatenate([ties.names[firsts[own]], ties.names[len(clusters) :]])


def vectors_of(ties: Ties, names: Ints) -> Any:
    """A row for each profile and a column for each name. A weight falls from 1 to 0 as more profiles have the name.

    A neighbour counts by its name, so that it need not be resolved to be shared (Bhattacharya and Getoor, 2007).
    """
    profiles, nodes = ties.direct.shape
    as_names = sparse.csr_array((np.ones(nodes, np.float32), (np.arange(nodes), names)), (nodes, len(ties.captions)))
    steps = _binary(ties.direct @ as_names).maximum(SECOND_STEP_WEIGHT * _binary(ties.second @ as_names)).tocoo()
    apart = steps.col != names[steps.row]  # Two steps lead back to the profile itself.
    rows, columns, closeness = steps.row[apart], steps.col[apart], steps.data[apart]
    holders = np.bincount(columns, minlength=len(ties.captions))
    rarity = np.log((profiles + 30) / np.maximum(holders, 2)) / np.log((profiles + 30) / 2)
    weights = (closeness * rarity[columns]).astype(np.float32)
    # What nobody else has cannot be shared, so a hub keeps that last.
    kept = ranks_within(rows, weights * (holders[columns] > 1)) < MAX_NEIGHBOURS
    return sparse.csr_array((weights[kept], (rows[kept], columns[kept])), shape=(profiles, len(ties.captions)))
