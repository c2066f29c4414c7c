"""The queries that cross from one job's part of the graph to another's."""

from collections.abc import Iterator, Sequence

from sameas.graph import Graph, Row
from sameas.kb.model import Entity, Kb

SOURCES = ("sentences", "cells", "profiles", "concepts")
# The relationships by which the user's own data ties entities together.
DATA_TYPES = ("REFERS_TO", "HAS_MENTION", "HAS_CELL", "HAS_COLUMN", "HAS_CONCEPT", "BELONGS_TO", "RELATED_TO")
PAGE = 2_000


def reference_counts(graph: Graph, kb: Kb, entities: Sequence[Entity]) -> dict[str, int]:
    rows = graph.read("explore/reference_counts", {"iris": [entity.iri for entity in entities]}, **kb.labels)
    return {row["iri"]: row["links"] for row in rows}


def references(graph: Graph, kb: Kb, entity: Entity, limit: int) -> dict[str, Row]:
    """For each of SOURCES, its `total` and the best `limit` of its `references`."""
    parameters = {"iri": entity.iri, "limit": limit}
    return {source: graph.read(f"explore/{source}", parameters, **kb.labels)[0] for source in SOURCES}


def shortest_path(graph: Graph, start: tuple[Kb, Entity], end: tuple[Kb, Entity], types: Sequence[str]) -> Row | None:
    iris, labels = {"start": start[1].iri, "end": end[1].iri}, [kb.labels["Entity"] for kb, _ in (start, end)]
    rows = graph.read("explore/path", iris, Start=labels[0], End=labels[1], Step=types) if types else []
    return rows[0] if rows else None


def links_without_entity(graph: Graph) -> list[Row]:
    return graph.read("explore/missing_entities")


def paged(graph: Graph, query: str, kb: Kb | None, page: int = PAGE) -> Iterator[Row]:
    """The rows of one of the export's queries, each of which goes on from the last key that it gave."""
    after = ""
    while rows := graph.read(f"explore/export/{query}", {"kb": kb.name if kb else None, "after": after, "limit": page}):
        yield from rows
        after = rows[-1]["key"]


def table_links(graph: Graph, key: str, kb: Kb | None) -> Iterator[Row]:
    """A column at a time, which bounds what a long table takes."""
    for column in graph.read("explore/export/columns", {"key": key, "kb": kb.name if kb else None}):
        yield column | {"cells": graph.read("explore/export/cells", {"column": column["node"]})}


def schema(graph: Graph, kbs: Sequence[Kb]) -> dict[str, dict[str, str]]:
    """For each of our labels that is in use, its properties and their types, from a sample of its nodes."""
    rows = graph.read("explore/properties")
    rows += [row for kb in kbs for row in graph.read("explore/entity_properties", **kb.labels)]
    found: dict[str, dict[str, str]] = {}
    for row in rows:
        found.setdefault(row["label"], {})[row["key"]] = row["type"]
    return found
