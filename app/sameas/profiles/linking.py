"""Tying resolved identities to a knowledge base's entities: as a table with a row for each, by the table annotator."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from sameas.graph import Graph, Transaction, connect
from sameas.kb import links
from sameas.profiles.merging import MergedRecord, merged_records
from sameas.profiles.store import catalog, reading
from sameas.profiles.store.catalog import Collection
from sameas.tables.annotation import Annotation
from sameas.tables.api import with_annotation
from sameas.tables.cea.nil import DEFAULT_MIN_SCORE
from sameas.tables.pipeline import Options
from sameas.tables.store.saved import METHOD
from sameas_loaders.tables import Table, table_from_rows

ATTRIBUTES = 20


@dataclass(frozen=True, kw_only=True)
class IdentityLink:
    cluster: str
    name: str
    entity: str | None
    entity_name: str | None
    score: float


def link_profiles(
    kb: str | None = None, *, collection: str | None = None, min_score: float = DEFAULT_MIN_SCORE, save: bool = True
) -> list[IdentityLink]:
    """Link each identity by its name, with its other values as evidence. The links replace earlier ones to `kb`."""
    graph = connect()
    name = catalog.choose(graph, collection).name
    with catalog.locked(graph, name):
        stored = catalog.choose(graph, name)
        records = merged_records(list(reading.all_profiles(graph, stored)), stored.columns)

        def keep(annotation: Annotation) -> list[IdentityLink]:
            cells = {cell.row - 1: cell for cell in annotation.cells() if cell.column == 0}  # Row 0 is the header.
            found = [
                IdentityLink(
                    cluster=record.cluster,
                    name=record.name,
                    entity=cell.entity if cell else None,
                    entity_name=cell.name if cell else None,
                    score=cell.score if cell else 0.0,
                )
                for record, cell in ((record, cells.get(row)) for row, record in enumerate(records))
            ]
            if save:
                _save(graph, annotation, stored, found)
            return found

        return with_annotation(_as_table(name, records), kb, Options(subject=0, min_score=min_score), keep)


def _as_table(collection: str, records: Sequence[MergedRecord]) -> Table:
    """The name, then the value that most profiles give for each of the commonest attributes."""
    values = [{value.attribute: value.text for value in reversed(record.attributes)} for record in records]
    used = Counter(
        attribute
        for record, own in zip(records, values, strict=True)
        for attribute in own
        if own[attribute] != record.name
    )
    attributes = [attribute for attribute, _ in used.most_common(ATTRIBUTES)]
    rows = [
        [record.name, *(own.get(attribute, "") for attribute in attributes)]
        for record, own in zip(records, values, strict=True)
    ]
    return table_from_rows(f"collection:{collection}", rows, ["name", *attributes])


def _save(graph: Graph, annotation: Annotation, collection: Collection, found: Sequence[IdentityLink]) -> None:
    def work(tx: Transaction) -> None:
        rows = tx.run("profiles/unlink_identities", {"prefix": collection.prefix, "kb": annotation.kb.name})
        nodes = {row["cluster"]: row["node"] for row in rows}
        new = [links.NewLink(nodes[link.cluster], link.entity, link.score, METHOD) for link in found if link.entity]
        links.write_links(tx, annotation.kb, new)

    graph.transaction(work)
