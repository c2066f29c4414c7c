"""Resolving each sort of thing by its values, and then all of them together by their neighbours."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from sameas.graph.gds import Algorithms
from sameas.parallel import SERIAL, Pool
from sameas.profiles.columns.column import NAME_KINDS, UNCOMPARED, Column, Kind
from sameas.profiles.columns.inference import infer_columns
from sameas.profiles.matching.arrays import Floats, Ints, ranks_within
from sameas.profiles.matching.verdicts import LOWEST_STORED_BITS, Shared
from sameas.profiles.neighbours import evidence
from sameas.profiles.neighbours.candidates import sharing_pairs
from sameas.profiles.neighbours.similarity import cosines
from sameas.profiles.neighbours.vectors import Ties, names_by_cluster, ties_of, vectors_of
from sameas.profiles.pipeline import Decided, Described, Resolved, Weighed, decide, weigh
from sameas.profiles.relations import by_place, display_name
from sameas.profiles.settings import Settings
from sameas.profiles.sorts import sorts_of
from sameas.util.progress import progress
from sameas_loaders.profiles import Profile

ROUNDS = 2
SHOWN_NEIGHBOURS = 4


def resolve_sorts(
    profiles: Sequence[Profile],
    settings: Settings,
    decided: Decided,
    pool: Pool = SERIAL,
    gds: Algorithms | None = None,
    described: Described | None = None,
) -> list[Resolved]:
    sorts = sorts_of(profiles, settings)
    columns = _columns(sorts, settings)
    if not any(column.kind == Kind.NEIGHBOUR for own in columns for column in own):
        both = zip(sorts, columns, strict=True)
        return [decide(weigh(sort, own, settings, decided, pool, None, described)) for sort, own in both]

    ends = np.cumsum([0, *map(len, sorts)]).tolist()
    rows = [slice(start, end) for start, end in pairwise(ends)]
    with progress("Gathering neighbours"):
        ties = _ties(sorts, [column for own in columns for column in own])
        vectors = vectors_of(ties, ties.names)
    weighed = [
        weigh(sort, own, settings, decided, pool, partial(sharing_pairs, vectors[part]), described)
        for sort, own, part in zip(sorts, columns, rows, strict=True)
    ]
    resolved, names = list(map(decide, weighed)), None
    for _ in range(ROUNDS):
        # Neighbours that turned out to be one thing now count as one, whatever their sort.
        clusters = np.concatenate(
            [each.verdicts.clusters + part.start for each, part in zip(resolved, rows, strict=True)]
        )
        before, names = names, names_by_cluster(ties, clusters)
        if before is not None and np.array_equal(before, names):
            break
        vectors = vectors_of(ties, names)
        resolved = [
            _with_neighbours(each, vectors[part], ties.captions, gds) for each, part in zip(weighed, rows, strict=True)
        ]
    return resolved


def _columns(sorts: Sequence[Sequence[Profile]], settings: Settings) -> list[list[Column]]:
    """Each sort's. A field has one kind in a collection, so another sort's of the same name gets a name of its own."""
    parts = (Column(name, own.part, Kind.IGNORE, own.part) for name, own in settings.nodes.items() if own.part)
    fixed = list(by_place([*parts, *settings.configured]).values())
    if len(sorts) == 1:
        return [infer_columns(sorts[0], fixed, settings.nodes)]
    found, kinds = [], {c.field: c.kind for c in fixed if c.kind not in (*NAME_KINDS, *UNCOMPARED)}
    for sort in sorts:
        sources = {profile.source for profile in sort}
        own = infer_columns(sort, [each for each in fixed if each.source in sources], settings.nodes)
        found.append(
            [
                column
                if column.kind in (*NAME_KINDS, *UNCOMPARED)
                or kinds.setdefault(column.field, column.kind) == column.kind
                else replace(column, field=f"{column.field} ({column.kind})")
                for column in own
            ]
        )
    return found


def _ties(sorts: Sequence[Sequence[Profile]], columns: Sequence[Column]) -> Ties:
    placed = by_place(columns)
    names = [(number, display_name(profile, placed)) for number, sort in enumerate(sorts) for profile in sort]
    return ties_of([profile for sort in sorts for profile in sort], columns, names)


def _with_neighbours(weighed: Weighed, vectors: Any, captions: Sequence[str], gds: Algorithms | None) -> Resolved:
    left, right, counts = weighed.left, weighed.right, np.diff(vectors.indptr)
    by_values, fewer = weighed.model.log_odds(weighed.scores), np.minimum(counts[left], counts[right])
    if not counts.any():
        return decide(weighed)
    bare = evidence.bare_names(weighed.descriptions, weighed.model.fields).of_pairs(left, right)
    bits = np.minimum(by_values, bare.most_bits)
    # No neighbourhood could make a match of the others.
    plausible = np.flatnonzero((by_values > -evidence.MOST_FOR - 2) & (fewer > 0))
    cells = evidence.cells_of(cosines(vectors, left[plausible], right[plausible], gds), fewer[plausible])
    weights, slope = evidence.estimate(cells, bits[plausible], bare.ambiguity[plausible])
    more: Floats = bits - by_values - slope * bare.ambiguity
    more[plausible] += weights[cells]
    more = np.where(weighed.vetoed, np.minimum(more, 0), more).round(3)  # Relatives share their neighbours too.

    resolved = decide(weighed, more)
    # A pair that only its neighbours keep apart is stored, so that it can be explained.
    stored = resolved.verdicts.stored | (by_values > LOWEST_STORED_BITS)
    told = plausible[stored[plausible]]
    names = dict(zip(told.tolist(), _in_common(vectors, left[told], right[told], captions), strict=True))
    shared = {
        pair: Shared(own, names.get(pair))
        for pair, own in zip(np.flatnonzero(stored).tolist(), more[stored].tolist(), strict=True)
        if own or pair in names
    }
    return replace(resolved, verdicts=replace(resolved.verdicts, stored=stored, shared=shared))


def _in_common(vectors: Any, left: Ints, right: Ints, captions: Sequence[str]) -> list[list[str]]:
    """For each pair, the rarest neighbours that both have."""
    found: list[list[str]] = [[] for _ in left]
    for start in range(0, len(left), 50_000):
        both = vectors[left[start : start + 50_000]].multiply(vectors[right[start : start + 50_000]]).tocoo()
        ranks = ranks_within(both.row, both.data)
        rarest = np.flatnonzero(ranks < SHOWN_NEIGHBOURS)
        rarest = rarest[np.argsort(ranks[rarest], kind="stable")]
        for pair, name in zip(both.row[rarest].tolist(), both.col[rarest].tolist(), strict=True):
            found[start + pair].append(captions[name])
    return found
