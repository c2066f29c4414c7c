"""Writing profiles, their edges and their identities. The same functions serve a whole run and one change."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sameas.graph import Graph
from sameas.profiles.matching.verdicts import Edge
from sameas.profiles.relations import by_place, display_name, possible_targets, target_ref, targets
from sameas.profiles.search.query import index_terms
from sameas.profiles.store.catalog import Collection, Run
from sameas.profiles.store.tokens import key_tokens, reference_key, word_token
from sameas.util.batching import batched, in_background
from sameas.util.progress import Advance
from sameas_loaders.profiles import END_KEYS, START_KEYS, Profile, Value

PROFILES_AT_ONCE = 2_000
EDGES_AT_ONCE = 20_000
_STANDARD_KEYS = dict.fromkeys(START_KEYS, "from") | dict.fromkeys(END_KEYS, "to")

Write = tuple[str, Mapping[str, Any]]
"""A query whose answer nobody needs, and its parameters."""


@dataclass(frozen=True)
class Cluster:
    id: str
    name: str
    members: Sequence[str]


def write_in_turn(run: Run, writes: Iterable[Write]) -> None:
    for write in writes:
        run(*write)


def write_in_background(graph: Graph, writes: Iterable[Write]) -> None:
    """Let Neo4j write one batch while Python prepares the next."""
    for _ in in_background(lambda write: graph.write(*write), writes, ahead=1):
        pass


def profile_writes(
    run: Run,
    collection: Collection,
    profiles: Iterable[tuple[Profile, Sequence[str]]],
    summaries: Mapping[str, str],
    advance: Advance = lambda steps=1: None,
) -> Iterator[Write]:
    """Each profile comes with its blocking keys. `summaries` has the targets of their relations.

    The values that a batch needs are written at once, with `run`.
    """
    columns = by_place(collection.columns)
    nodes: dict[str, str] = {}
    for batch in batched(profiles, PROFILES_AT_ONCE):
        values = [list(_single_values(profile, collection, summaries)) for profile, _ in batch]
        _merge_values(run, collection, {value.text for own in values for value in own} - nodes.keys(), nodes)
        provenances: dict[tuple[str, Value], int] = {}
        rows = []
        for (profile, keys), own in zip(batch, values, strict=True):
            places = [
                provenances.setdefault((profile.source, Value(v.attribute, "", v.provenance)), len(provenances))
                for v in own
            ]
            properties = _properties(profile, keys, collection, summaries) | {"name": display_name(profile, columns)}
            rows.append(
                {"properties": properties, "values": [(nodes[v.text], p) for v, p in zip(own, places, strict=True)]}
            )
        described = [_provenance(source, value) | {"attribute": value.attribute} for source, value in provenances]
        yield "profiles/create_profiles", {"profiles": rows, "provenances": described}
        advance(len(batch))


def _single_values(profile: Profile, collection: Collection, summaries: Mapping[str, str]) -> Iterator[Value]:
    """Cells are split, and a relation to something that is no profile is kept as a value."""
    for value in profile.attributes:
        column = collection.column(profile.source, value.attribute)
        if column and column.separator:
            yield from (value._replace(text=text) for text in column.split(value.text))
        else:
            yield value
    if profile.source not in collection.settings.nodes:  # The user's graph has a node's relationships already.
        yield from (value for value in profile.relations if not target_ref(profile.source, value.text, summaries))


def _merge_values(run: Run, collection: Collection, texts: set[str], nodes: dict[str, str]) -> None:
    values = [(collection.prefix + hashlib.blake2b(text.encode(), digest_size=10).hexdigest(), text) for text in texts]
    found = run("profiles/merge_values", {"values": values})[0]["nodes"]
    nodes.update(zip((text for _, text in values), found, strict=True))


def _provenance(source: str, value: Value) -> dict[str, str]:
    return {"source": source} | {_STANDARD_KEYS.get(key, key): text for key, text in value.provenance if key}


def _properties(
    profile: Profile, keys: Sequence[str], collection: Collection, summaries: Mapping[str, str]
) -> dict[str, Any]:
    references = [
        reference_key(ref) for value in profile.relations for ref in possible_targets(profile.source, value.text)
    ]
    generation = collection.generation
    return {
        "sameas_id": collection.prefix + profile.ref,
        "collection": collection.name,
        "source": profile.source,
        "id": profile.id,
        # The record as it was given, cells unsplit, so that it can be read in one step and with other settings.
        "sameas_record": json.dumps(
            [
                profile.source,
                profile.id,
                _rows(profile.attributes),
                _rows(profile.relations),
                *filter(None, [profile.part]),
            ],
            ensure_ascii=False,
        ),
        "sameas_keys": " ".join(key_tokens(generation, (*keys, *references))),
        "sameas_words": " ".join(word_token(generation, term) for term in index_terms(profile, summaries)),
    }


def _rows(values: Sequence[Value]) -> list[Sequence[object]]:
    return [value if value.provenance else value[:2] for value in values]


def write_relations(run: Run, collection: Collection, profiles: Iterable[Profile], known: Container[str]) -> None:
    prefix = collection.prefix
    relations = (
        (prefix + profile.ref, prefix + ref, _provenance(profile.source, value) | {"relation": value.attribute})
        for profile in profiles
        if profile.source not in collection.settings.nodes
        for value, ref in targets(profile, known)
    )
    for batch in batched(relations, EDGES_AT_ONCE):
        run("profiles/create_relations", {"relations": batch})


def edge_writes(
    collection: Collection, edges: Iterable[Edge], advance: Advance = lambda steps=1: None
) -> Iterator[Write]:
    prefix = collection.prefix
    for batch in batched(edges, EDGES_AT_ONCE):
        by_start = defaultdict(list)
        for edge in batch:
            by_start[prefix + edge.left].append((prefix + edge.right, *edge[2:]))
        yield "profiles/create_edges", {"profiles": list(by_start.items())}
        advance(len(batch))


def delete_edges(run: Run, collection: Collection, pairs: Iterable[tuple[str, str]]) -> None:
    if ids := [[collection.prefix + ref for ref in pair] for pair in pairs]:
        run("profiles/delete_edges", {"pairs": ids})


def delete_profiles(run: Run, collection: Collection, refs: Iterable[str]) -> None:
    if ids := [collection.prefix + ref for ref in refs]:
        run("profiles/delete_profiles", {"ids": ids})


def write_identities(
    run: Run, collection: Collection, clusters: Iterable[Cluster], confidence: Mapping[str, float]
) -> None:
    for batch in batched(clusters, PROFILES_AT_ONCE):
        identities = [
            {
                "id": collection.prefix + cluster.id,
                "members": [collection.prefix + ref for ref in cluster.members],
                "properties": {
                    "collection": collection.name,
                    "cluster": cluster.id,
                    "name": cluster.name,
                    "size": len(cluster.members),
                    "confidence": confidence[cluster.id] if len(cluster.members) > 1 else None,
                },
            }
            for cluster in batch
        ]
        run("profiles/set_identities", {"identities": identities})


def delete_identities(run: Run, collection: Collection, clusters: Iterable[str]) -> None:
    if ids := [collection.prefix + cluster for cluster in clusters]:
        run("profiles/delete_identities", {"ids": ids})
