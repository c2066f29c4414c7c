"""Finding stored profiles and edges."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from sameas.graph import Graph, Row
from sameas.profiles.matching.arrays import Floats, Ints, among
from sameas.profiles.matching.verdicts import Edge
from sameas.profiles.results import StoredProfile
from sameas.profiles.store.catalog import Collection
from sameas.profiles.store.tokens import key_tokens, reference_key, word_tokens
from sameas.profiles.store.writing import record_of
from sameas.util.batching import in_parts
from sameas_loaders.profiles import Profile, Value

PAGE = 20_000
QUERIES_AT_ONCE = 2_000
_MAX_CLAUSES = 500  # Lucene refuses a query of over 1,024.
_ALL = 1_000_000


def _stored(rows: Iterable[Sequence[str]]) -> list[StoredProfile]:
    shared: dict[Value, Value] = {}
    return [StoredProfile(_parsed(record, shared), name, cluster) for record, name, cluster in rows]


def _parsed(record: str, shared: dict[Value, Value]) -> Profile:
    source, key, values, ties, *part = json.loads(record)
    return Profile(sys.intern(source), key, _values(values, shared), _values(ties, shared), *part)


def _values(rows: list[list[Any]], shared: dict[Value, Value]) -> tuple[Value, ...]:
    values = (Value(sys.intern(row[0]), row[1], tuple(map(tuple, row[2])) if row[2:] else ()) for row in rows)
    return tuple(shared.setdefault(value, value) for value in values)


def _pages(
    graph: Graph, query: str, collection: Collection, last: Callable[[Row], str | None], **given: Any
) -> Iterator[Row]:
    """`last` gives the id at which a page ends. Neo4j reads the next while one is worked on."""

    def page(after: str) -> Row:
        return graph.read(query, {"prefix": collection.prefix, "after": after, "limit": PAGE, **given})[0]

    with ThreadPoolExecutor(1) as ahead:
        row = page("")
        while after := last(row):
            following = ahead.submit(page, after)
            yield row
            row = following.result()


def all_profiles(graph: Graph, collection: Collection, likely: Iterable[Profile] = ()) -> Iterator[StoredProfile]:
    """Those of `likely` that are stored just so are given themselves, which saves time and memory."""
    known, cut = {profile.ref: profile for profile in likely}, len(collection.prefix)
    shared: dict[Value, Value] = {}  # Most values repeat, and one object for each saves much memory.
    for page in _pages(
        graph, "profiles/all_profiles", collection, lambda row: row["profiles"] and row["profiles"][-1][0]
    ):
        for key, record, name, cluster in page["profiles"]:
            same = known.get(key[cut:])
            yield StoredProfile(same if same and record_of(same) == record else _parsed(record, shared), name, cluster)


def all_chances(graph: Graph, collection: Collection, refs: Sequence[str]) -> tuple[Ints, Ints, Floats, list[float]]:
    """The stored pairs among these profiles, as places in `refs`; their probabilities; and what neighbours said."""
    places, cut = {ref: place for place, ref in enumerate(refs)}, len(collection.prefix)
    given = {"neighbours": collection.settings.has_neighbours}
    parts = [[np.zeros(0, np.int64)] * 4 + [np.zeros(0)] * 2]
    for page in _pages(graph, "profiles/all_chances", collection, lambda row: row["ids"] and row["ids"][-1], **given):
        own = [places.get(key[cut:], -1) for key in page["ids"]]
        numbers = (np.array(each, np.int64) for each in (own, page["nodes"], page["left"], page["right"]))
        parts.append([*numbers, np.array(page["chances"], float), np.array(page["shared"], float)])
    found, nodes, starts, ends, chances, shared = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(nodes)
    # A profile may have been added meanwhile.
    known = np.flatnonzero(among(ends, nodes[order]))
    left, right = (found[order[np.searchsorted(nodes[order], each[known])]] for each in (starts, ends))
    kept = np.flatnonzero((left >= 0) & (right >= 0))
    kept = kept[np.lexsort((right[kept], left[kept]))]
    return left[kept], right[kept], chances[known[kept]], shared.tolist()


def _by_id(graph: Graph, query: str, collection: Collection, keys: Iterable[str]) -> list[list[Any]]:
    ids = [collection.prefix + key for key in sorted(set(keys))]
    return graph.read(query, {"ids": ids})[0]["found"] if ids else []


def _by_ref(rows: Iterable[Sequence[str]]) -> dict[str, StoredProfile]:
    return {stored.ref: stored for stored in _stored(rows)}


def profiles(graph: Graph, collection: Collection, refs: Iterable[str]) -> dict[str, StoredProfile]:
    return _by_ref(_by_id(graph, "profiles/profiles", collection, refs))


def members(graph: Graph, collection: Collection, clusters: Iterable[str]) -> dict[str, StoredProfile]:
    return _by_ref(_by_id(graph, "profiles/members", collection, clusters))


def edges(graph: Graph, collection: Collection, refs: Iterable[str]) -> list[Edge]:
    """Every similarity edge of these profiles. The lower ref is on the left."""
    cut = len(collection.prefix)
    rows = _by_id(graph, "profiles/edges", collection, refs)
    return [Edge(left[cut:], right[cut:], *rest) for left, right, *rest in rows]


def _lookup(
    graph: Graph, collection: Collection, queries: Sequence[str], limit: int, skip: int = 0
) -> list[list[StoredProfile]]:
    def read(part: list[str]) -> tuple[int, Row]:
        parameters = {"queries": part, "prefix": collection.prefix, "limit": limit, "skip": skip}
        return len(part), graph.read("profiles/lookup", parameters)[0]

    found: list[list[StoredProfile]] = []
    for asked, row in in_parts(read, queries, QUERIES_AT_ONCE):
        nodes = dict(zip((own[0] for own in row["profiles"]), _stored(own[1:] for own in row["profiles"]), strict=True))
        start, found = len(found), found + [[] for _ in range(asked)]
        for query, node in row["hits"]:
            found[start + query].append(nodes[node])
    return found


def sharing_keys(
    graph: Graph, collection: Collection, keys: Sequence[Sequence[str]], limit: int
) -> list[list[StoredProfile]]:
    """For each list of blocking keys, the profiles that share the most information with it."""
    tokens = [key_tokens(collection.generation, own[-_MAX_CLAUSES:]) or "_" for own in keys]
    return _lookup(graph, collection, [f"sameas_keys:({own})" for own in tokens], limit)


def some_referring_to(
    graph: Graph, collection: Collection, refs: Iterable[str], limit: int
) -> list[list[StoredProfile]]:
    return sharing_keys(graph, collection, [[reference_key(ref)] for ref in refs], limit)


def referring_to(graph: Graph, collection: Collection, refs: Iterable[str]) -> dict[str, StoredProfile]:
    return {stored.ref: stored for own in some_referring_to(graph, collection, refs, _ALL) for stored in own}


def with_terms(
    graph: Graph, collection: Collection, wanted: Sequence[Sequence[tuple[str, float]]], limit: int, skip: int
) -> list[StoredProfile]:
    """The profiles that have one term of each group. Each term comes with its weight."""
    groups = (
        " ".join(f"{word_tokens(collection.generation, [term])}^{weight}" for term, weight in group) for group in wanted
    )
    query = " ".join(f"+sameas_words:({group})" for group in groups)
    return _lookup(graph, collection, [query], limit, skip)[0]
