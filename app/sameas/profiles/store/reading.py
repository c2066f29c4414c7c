"""Finding stored profiles and edges."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sameas.graph import Graph, Row
from sameas.profiles.matching.verdicts import Edge
from sameas.profiles.results import StoredProfile
from sameas.profiles.store.catalog import Collection
from sameas.profiles.store.tokens import key_tokens, reference_key, word_token
from sameas_loaders.profiles import Profile, Value

PAGE = 20_000
_MAX_CLAUSES = 500  # Lucene refuses a query of over 1,024.
_ALL = 1_000_000


def _stored(row: Row, shared: dict[Value, Value] | None = None) -> StoredProfile:
    source, key, values, ties, *part = json.loads(row["record"])
    attributes, relations = (_values(rows, {} if shared is None else shared) for rows in (values, ties))
    return StoredProfile(Profile(sys.intern(source), key, attributes, relations, *part), row["name"], row["cluster"])


def _values(rows: list[list[Any]], shared: dict[Value, Value]) -> tuple[Value, ...]:
    values = (Value(sys.intern(row[0]), row[1], tuple(map(tuple, row[2])) if row[2:] else ()) for row in rows)
    return tuple(shared.setdefault(value, value) for value in values)


def all_profiles(graph: Graph, collection: Collection) -> Iterator[StoredProfile]:
    after = ""
    shared: dict[Value, Value] = {}  # Most values repeat, and one object for each saves much memory.
    while rows := graph.read("profiles/all_profiles", {"prefix": collection.prefix, "after": after, "limit": PAGE}):
        page = [_stored(row, shared) for row in rows]
        yield from page
        after = collection.prefix + page[-1].ref


def _by_id(graph: Graph, query: str, collection: Collection, keys: Iterable[str]) -> list[Row]:
    ids = [collection.prefix + key for key in sorted(set(keys))]
    return graph.read(query, {"ids": ids}) if ids else []


def _by_ref(rows: Iterable[Row]) -> dict[str, StoredProfile]:
    return {stored.ref: stored for stored in map(_stored, rows)}


def profiles(graph: Graph, collection: Collection, refs: Iterable[str]) -> dict[str, StoredProfile]:
    return _by_ref(_by_id(graph, "profiles/profiles", collection, refs))


def members(graph: Graph, collection: Collection, clusters: Iterable[str]) -> dict[str, StoredProfile]:
    return _by_ref(_by_id(graph, "profiles/members", collection, clusters))


def edges(graph: Graph, collection: Collection, refs: Iterable[str]) -> list[Edge]:
    """Every similarity edge of these profiles. The lower ref is on the left."""
    cut = len(collection.prefix)
    rows = _by_id(graph, "profiles/edges", collection, refs)
    return [Edge(**row | {"left": row["left"][cut:], "right": row["right"][cut:]}) for row in rows]


def _lookup(
    graph: Graph, collection: Collection, queries: Sequence[str], limit: int, skip: int = 0
) -> list[list[StoredProfile]]:
    found: list[list[StoredProfile]] = [[] for _ in queries]
    if queries:
        parameters = {"queries": queries, "prefix": collection.prefix, "limit": limit, "skip": skip}
        for row in graph.read("profiles/lookup", parameters):
            found[row["query"]].append(_stored(row))
    return found


def sharing_keys(
    graph: Graph, collection: Collection, keys: Sequence[Sequence[str]], limit: int
) -> list[list[StoredProfile]]:
    """For each list of blocking keys, the profiles that share the most information with it."""
    tokens = [key_tokens(collection.generation, own[-_MAX_CLAUSES:]) or ["_"] for own in keys]
    return _lookup(graph, collection, [f"sameas_keys:({' '.join(own)})" for own in tokens], limit)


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
        " ".join(f"{word_token(collection.generation, term)}^{weight}" for term, weight in group) for group in wanted
    )
    query = " ".join(f"+sameas_words:({group})" for group in groups)
    return _lookup(graph, collection, [query], limit, skip)[0]
