"""A load, step by step. It becomes visible whole or not at all."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import asdict, dataclass
from itertools import chain
from pathlib import Path
from typing import IO

from sameas.errors import SameasError
from sameas.graph import Graph, Row
from sameas.kb import catalog
from sameas.kb.loading import derived, writing
from sameas.kb.loading.entities import Schema, in_order
from sameas.kb.loading.nodes import NodeTriples
from sameas.kb.loading.predicates import name_predicates
from sameas.kb.loading.scratch import Scratch
from sameas.kb.model import Generation, Kb
from sameas.kb.settings import Settings
from sameas.kb.vocabulary import Role, described_as
from sameas.util.batching import bulk_work
from sameas.util.progress import progress, warn
from sameas_loaders.files import open_raw
from sameas_loaders.kb import Reading, Triple, read_triples
from sameas_loaders.kb.triples import STRING
from sameas_loaders.sources import short_name

READERS_VERSION = 2
"""Raised when the same files come to be read otherwise, so that a load no longer takes them for unchanged."""


@dataclass(frozen=True)
class Outcome:
    unchanged: bool
    links_moved: int = 0
    links_without_entity: int = 0


def load(
    graph: Graph,
    name: str,
    paths: Sequence[Path],
    settings: Settings,
    reading: Reading,
    force: bool,
    source: str | None = None,
    nodes: NodeTriples | None = None,
) -> Outcome:
    """`source` marks a reference list that was loaded for matching, by where it came from."""
    digest = digest_of(paths, settings, reading) + (nodes.digest() if nodes else "")
    origins = [*map(short_name, paths), *(f":{label}" for label in (nodes.labels if nodes else ()))]
    with graph.lock(catalog.lock_name(name)):
        catalog.sweep(graph, name)  # What a killed load has left.
        if not force and catalog.stored_digest(graph, name) == digest:
            return Outcome(unchanged=True)
        with closing(Scratch(settings)) as scratch, bulk_work():
            _read(paths, reading, scratch, nodes.triples if nodes else ())
            generation = catalog.begin(graph, name)
            try:
                facts = _write(graph, generation, name, scratch, nodes.ways_back if nodes else {})
                facts |= {"digest": digest, "files": origins, "skipped": reading.skipped}
                facts |= {"sameas_source": source}
                moved, without_entity = catalog.switch(graph, name, generation, facts)
            except Exception:
                with suppress(SameasError):  # If Neo4j has gone, the next load sweeps.
                    catalog.sweep(graph, name)
                raise
        catalog.sweep(graph, name)
    return Outcome(False, moved, without_entity)


def digest_of(paths: Sequence[Path], settings: Settings, reading: Reading) -> str:
    """Of all that decides what a load stores."""
    chosen = [reading.afresh, reading.header, reading.columns] if reading.afresh else []
    digest = hashlib.sha256(
        json.dumps([READERS_VERSION, asdict(settings), reading.skip_bad, reading.encoding, *chosen]).encode()
    )
    for path in paths:
        with open_raw(path) as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()


def _read(paths: Sequence[Path], reading: Reading, scratch: Scratch, more: Iterable[Triple]) -> None:
    opened: list[IO[bytes]] = []
    positions: Counter[str] = Counter()
    reading.on_open = opened.append
    is_packed = any(path.suffix.lower() == ".zip" for path in paths)
    with progress("Reading", None if is_packed else sum(path.stat().st_size for path in paths)) as advance:

        def show_position() -> None:
            if opened and not opened[-1].closed:
                file = opened[-1]
                advance(file.tell() - positions[file.name])
                positions[file.name] = file.tell()

        scratch.add(chain(read_triples(paths, reading), more), show_position)
    for skipped in reading.first_skipped:
        warn(f"Skipped {skipped}")
    if not scratch.triples:
        raise SameasError(f"{', '.join(map(str, paths))}: there is no entity here. Nothing was loaded.")
    for unused in scratch.settings.unused(scratch.predicates):
        if unused.casefold() not in reading.used_columns:
            warn(f"The settings name {unused}, but the files have no such predicate or column.")
    _warn_of_missing_names(scratch)


def _warn_of_missing_names(scratch: Scratch) -> None:
    """Most likely the names stand under a predicate that is not known as one."""
    texts = {
        seen.iri: sum(count for datatype, count in seen.datatypes.items() if datatype == STRING or datatype[0] == "@")
        for seen in scratch.predicates.values()
    }
    names = sum(texts[seen.iri] for seen in scratch.predicates.values() if seen.role is Role.NAME)
    others = [
        seen.iri for seen in scratch.predicates.values() if seen.role is Role.FACT and texts[seen.iri] > 2 * names
    ]
    if others and 2 * names < (described := scratch.count("(SELECT DISTINCT iri FROM statements)")):
        likeliest = sorted(others, key=lambda iri: -texts[iri])[:3]
        warn(
            f"At most {names:,} of {described:,} entities have a label. The predicates with the most text are "
            f'{", ".join(likeliest)}. If one holds the names, give --settings a file with: names = ["{likeliest[0]}"]'
        )


def _write(
    graph: Graph, generation: Generation, name: str, scratch: Scratch, more: Mapping[str, Row]
) -> dict[str, object]:
    """Write the generation, and give what the catalog keeps about it. `more` has properties to add, by IRI."""
    schema = _schema(scratch)
    written = writing.write_entities(graph, generation, name, scratch, schema, more)
    writing.write_names_and_edges(graph, generation, scratch, schema.predicates)
    kb = Kb(generation.number, name, tuple(schema.predicates), written.entities, written.max_popularity)
    catalog.write_predicates(graph, kb)
    writing.await_indexes(graph, generation)
    derived.follow_pages(graph, kb)
    derived.index_paths(graph, kb)
    return {
        "triples": scratch.triples,
        "entities": written.entities,
        "named": written.statistics.texts,
        "described": written.described,
        "names": scratch.count("names"),
        "edges": scratch.count("edges"),
        "max_popularity": written.max_popularity,
        "sameas_terms": written.statistics.packed(),
    }


def _schema(scratch: Scratch) -> Schema:
    seen, languages = list(scratch.predicates.values()), scratch.settings.languages
    described = {described_as(iri): iri for iri in scratch.predicates}
    labels = {}
    for iri, statements in scratch.statements_about(set(described)).items():
        if names := in_order([s for s in statements if seen[s[0]].role is Role.NAME], seen, languages):
            labels[described[iri]] = names[0]
    return Schema(seen, name_predicates(seen, labels, scratch.settings), frozenset(described), languages)
