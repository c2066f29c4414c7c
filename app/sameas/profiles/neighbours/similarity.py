"""The cosine of two profiles' neighbourhoods: by GDS's node similarity, or the same figure without it."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from sameas.graph.gds import Algorithms, Arcs
from sameas.profiles.matching.arrays import Floats, Ints, among, dot_products, packed, ranks_within
from sameas.util.progress import progress

# As if each profile had one more rare neighbour, of its own. Two that share a hub and no more are then not alike.
UNSEEN_WEIGHT = 1.0
PAIRS_IN_A_BLOCK = 100
PAIRS_IN_A_PROJECTION = 100_000


def cosines(vectors: Any, left: Ints, right: Ints, gds: Algorithms | None) -> Floats:
    squares = np.asarray(vectors.multiply(vectors).sum(axis=1), np.float64) + UNSEEN_WEIGHT**2
    if gds is None or not len(left):
        return np.asarray(dot_products(vectors, left, right) / np.sqrt(squares[left] * squares[right])).round(4)
    found, blocks = np.zeros(len(left)), _blocks(left, right, vectors.shape[0])
    in_order = np.argsort(blocks, kind="stable")
    with progress("Comparing neighbourhoods", len(left)) as advance:
        for start in range(0, len(left), PAIRS_IN_A_PROJECTION):
            part = in_order[start : start + PAIRS_IN_A_PROJECTION]
            found[part] = _by_gds(vectors, squares, blocks[part], left[part], right[part], gds)
            advance(len(part))
    return found.round(4)


def _blocks(left: Ints, right: Ints, size: int) -> Ints:
    """A number for each pair. Those of one block lie close together, and so have few profiles between them."""
    pairs = sparse.csr_array((np.ones(len(left), np.int8), (left, right)), shape=(size, size))
    chains = connected_components(pairs, directed=False)[1][left].astype(np.int64)
    places = np.argsort(reverse_cuthill_mckee(pairs))
    turns = ranks_within(chains, np.minimum(places[left], places[right]).astype(np.float64)) // PAIRS_IN_A_BLOCK
    return np.unique(chains << 32 | turns, return_inverse=True)[1]


def _by_gds(vectors: Any, squares: Floats, blocks: Ints, left: Ints, right: Ints, gds: Algorithms) -> Floats:
    """Node similarity compares all nodes of a component, which for a whole graph would take hours.

    So each block gets its own copy of its profiles and of their neighbours, and is a component by itself.
    """
    copies, ends = np.unique(np.concatenate([blocks << 32 | left, blocks << 32 | right]), return_inverse=True)
    block, profile = copies >> 32, copies & 0xFFFFFFFF
    ties = vectors[profile].tocoo()
    _, neighbour, holders = np.unique(block[ties.row] << 32 | ties.col, return_inverse=True, return_counts=True)
    shared = holders[neighbour] > 1
    if not shared.any():
        return np.zeros(len(left))
    sources, weights = ties.row[shared], ties.data[shared].astype(np.float64)
    # All that a profile shares with nobody in its block becomes one neighbour, which leaves the cosines as they are.
    sharing = np.unique(sources)
    rest = np.sqrt(squares[profile[sharing]] - np.bincount(sources, weights**2)[sharing])
    arcs = Arcs(
        np.append(sources, sharing).tolist(),
        (len(copies) + np.append(neighbour[shared], len(holders) + sharing)).tolist(),
        np.append(weights, rest).tolist(),
    )
    similar = gds.cosines(arcs, nearest=int(np.bincount(block[sharing]).max()))
    ones, others = np.array([similar["node1"], similar["node2"]], np.int64)
    pairs, first = np.unique(packed(ones, others), return_index=True)
    wanted, found = packed(ends[: len(left)], ends[len(left) :]), np.zeros(len(left))
    there = among(wanted, pairs)
    found[there] = np.array(similar["similarity"])[first[np.searchsorted(pairs, wanted[there])]]
    return found
