"""Writing profiles, their edges and their identities. The same functions serve a whole run and one change."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from sameas.profiles.identities import identity_name
from sameas.profiles.relations import by_place, display_name, possible_targets, target_ref, targets
from sameas.profiles.results import StoredProfile
from sameas.profiles.search.query import index_terms
from sameas.profiles.store.catalog import Collection, Run
from sameas.profiles.store.tokens import key_tokens, reference_key, word_tokens
from sameas.util.batching import batched
from sameas_loaders.profiles import END_KEYS, START_KEYS, Profile, Value

PROFILES_AT_ONCE = 5_000
EDGES_AT_ONCE = 20_000
_STANDARD_KEYS = dict.fromkeys(START_KEYS, "from") | dict.fromkeys(END_KEYS, "to")
_as_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


@dataclass(frozen=True)
class NewProfiles:
    """As `create_profiles.cypher` takes them, but with texts for the nodes of the values."""

    rows: list[tuple[Any, ...]]
    values: list[tuple[str, int]]
    provenances: list[dict[str, str]]


def prepared(
    collection: Collection, profiles: Iterable[tuple[Profile, Sequence[str]]], summaries: Mapping[str, str]
) -> NewProfiles:
    """Each profile comes with its blocking keys. `summaries` has the targets of their relations."""
    columns, generation = by_place(collection.columns), collection.generation
    provenances: dict[tuple[str, str, Any], int] = {}
    values: list[tuple[str, int]] = []

    @cache
    def places(source: str, value: Value) -> range:
        """A cell is split into its single values."""
        provenance = provenances.setdefault((source, value.attribute, value.provenance), len(provenances))
        column, start = columns.get((source, value.attribute)), len(values)
        values.extend((text, provenance) for text in (column.split(value.text) if column else [value.text]))
        return range(start, len(values))

    rows = []
    for profile, keys in profiles:
        source = profile.source
        own = [place for value in _kept_as_values(profile, collection, summaries) for place in places(source, value)]
        references = [reference_key(ref) for value in profile.relations for ref in possible_targets(source, value.text)]
        tokens = key_tokens(generation, [*keys, *references]), word_tokens(generation, index_terms(profile, summaries))
        rows.append((source, profile.id, display_name(profile, columns), record_of(profile), *tokens, own))
    described = [_provenance(source, Value(name, "", own)) | {"attribute": name} for source, name, own in provenances]
    return NewProfiles(rows, values, described)


def _kept_as_values(profile: Profile, collection: Collection, summaries: Mapping[str, str]) -> Sequence[Value]:
    """So is a relation to something that is no profile. The user's graph has a node's relationships already."""
    if not profile.relations or profile.source in collection.settings.nodes:
        return profile.attributes
    return [*profile.attributes, *(v for v in profile.relations if not target_ref(profile.source, v.text, summaries))]


def create_profiles(run: Run, collection: Collection, new: NewProfiles, nodes: dict[str, int]) -> list[int]:
    """Gives their nodes. `nodes` has those of the values that were written before, and gains the others."""
    prefix, texts = collection.prefix, list(dict.fromkeys(text for text, _ in new.values if text not in nodes))
    values = [(prefix + hashlib.blake2b(text.encode(), digest_size=10).hexdigest(), text) for text in texts]
    nodes.update(zip(texts, run("profiles/merge_values", {"values": values})[0]["nodes"], strict=True))
    given = {
        "collection": collection.name,
        "prefix": prefix,
        "profiles": new.rows,
        "values": [(nodes[text], provenance) for text, provenance in new.values],
        "provenances": new.provenances,
    }
    created: list[int] = run("profiles/create_profiles", given)[0]["nodes"]
    return created


def nodes_of(run: Run, collection: Collection, refs: Iterable[str]) -> dict[str, int]:
    rows = run("profiles/nodes", {"prefix": collection.prefix, "refs": sorted(set(refs))})
    return dict(rows[0]["nodes"])


def _provenance(source: str, value: Value) -> dict[str, str]:
    return {"source": source} | {_STANDARD_KEYS.get(key, key): text for key, text in value.provenance if key}


def record_of(profile: Profile) -> str:
    """The record as it was given, cells unsplit, so that it can be read in one step and with other settings."""
    parts = [profile.source, profile.id, _rows(profile.attributes), _rows(profile.relations)]
    return _as_json([*parts, profile.part] if profile.part else parts)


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


def create_edges(run: Run, edges: Iterable[tuple[Any, ...]]) -> None:
    """In the order of `Edge`, with the profiles' nodes for their refs."""
    for batch in batched(edges, 2 * EDGES_AT_ONCE):
        run("profiles/create_edges", {"edges": batch})


def delete_edges(run: Run, collection: Collection, pairs: Iterable[tuple[str, str]]) -> None:
    if ids := [[collection.prefix + ref for ref in pair] for pair in pairs]:
        run("profiles/delete_edges", {"pairs": ids})


def delete_profiles(run: Run, collection: Collection, refs: Iterable[str]) -> None:
    if ids := [collection.prefix + ref for ref in refs]:
        run("profiles/delete_profiles", {"ids": ids})


def write_identities(
    run: Run, collection: Collection, members: Iterable[tuple[StoredProfile, int]], confidence: Mapping[str, float]
) -> None:
    """Of whole clusters. Each member comes with its node, and belongs to none so far."""
    names, nodes = defaultdict(list), defaultdict(list)
    for member, node in members:
        names[member.cluster].append(member.name)
        nodes[member.cluster].append(node)
    identities = [
        (cluster, identity_name(names[cluster]), confidence[cluster] if len(own) > 1 else None, own)
        for cluster, own in nodes.items()
    ]
    if identities:
        run(
            "profiles/set_identities",
            {"collection": collection.name, "prefix": collection.prefix, "identities": identities},
        )


def release_members(run: Run, collection: Collection, clusters: Iterable[str]) -> None:
    if ids := [collection.prefix + cluster for cluster in clusters]:
        run("profiles/release_members", {"ids": ids})


def delete_identities(run: Run, collection: Collection, clusters: Iterable[str]) -> None:
    if ids := [collection.prefix + cluster for cluster in clusters]:
        run("profiles/delete_identities", {"ids": ids})
