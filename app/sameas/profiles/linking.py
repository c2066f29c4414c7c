"""Tying resolved identities to a knowledge base's entities: as a table with a row for each, by the table annotator."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sameas.errors import NotFound
from sameas.graph import Graph, Transaction, connect
from sameas.kb import links
from sameas.kb.api import find_entity
from sameas.kb.catalog import with_kb
from sameas.kb.model import Kb
from sameas.profiles import link_decisions
from sameas.profiles.merging import MergedRecord, merged_records
from sameas.profiles.results import StoredProfile
from sameas.profiles.search.finding import find_profiles
from sameas.profiles.store import catalog, reading
from sameas.profiles.store.catalog import Collection
from sameas.tables.annotation import Annotation
from sameas.tables.api import with_annotation
from sameas.tables.cea.nil import DEFAULT_MIN_SCORE
from sameas.tables.pipeline import Options
from sameas.tables.store.saved import METHOD
from sameas.util.progress import warn
from sameas_loaders.messages import some
from sameas_loaders.tables import Table, table_from_rows

ATTRIBUTES = 20


@dataclass(frozen=True, kw_only=True)
class IdentityLink:
    cluster: str
    name: str
    entity: str | None
    entity_name: str | None
    score: float
    confirmed: bool = False
    """Whether a person decided it."""


def link_profiles(
    kb: str | None = None, *, collection: str | None = None, min_score: float = DEFAULT_MIN_SCORE, save: bool = True
) -> list[IdentityLink]:
    """Link each identity by its name, with its other values as evidence. The links replace earlier ones to `kb`."""
    graph = connect()
    name = catalog.choose(graph, collection).name
    with catalog.locked(graph, name):
        stored = catalog.choose(graph, name)
        profiles = list(reading.all_profiles(graph, stored))
        records = merged_records(profiles, stored.columns)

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
            found = _as_decided(found, _decided(graph, annotation.kb, name, profiles))
            if save:
                _save(graph, annotation, stored, found)
            return found

        return with_annotation(_as_table(name, records), kb, Options(subject=0, min_score=min_score), keep)


def _decided(
    graph: Graph, kb: Kb, collection: str, profiles: Sequence[StoredProfile]
) -> dict[links.Decision, str | None]:
    """With the cluster of each, the oldest first."""
    scope = link_decisions.scope_of(collection)
    return link_decisions.clusters_of(links.decisions(graph, kb, [scope]).get(scope, {}).values(), profiles)


def _as_decided(found: Sequence[IdentityLink], decided: Mapping[links.Decision, str | None]) -> list[IdentityLink]:
    if waiting := [decision.place.split(" ", 2)[2] for decision, cluster in decided.items() if cluster is None]:
        warn(f"These corrections wait, since their records are gone or have changed too much: {some(waiting)}.")
    latest = {cluster: decision for decision, cluster in decided.items()}
    return [
        replace(link, entity=own.iri, entity_name=own.name, score=1.0 if own.iri else 0.0, confirmed=True)
        if (own := latest.get(link.cluster))
        else link
        for link in found
    ]


def correct_identity(profile: str, entity: str | None, kb: str | None = None, *, collection: str | None = None) -> None:
    """Say, as a person, which entity the identity of a profile, or a cluster, is, or that it is none."""
    _correct(profile, entity, kb, collection, forget=False)


def forget_identity_correction(profile: str, kb: str | None = None, *, collection: str | None = None) -> None:
    """Take back a person's decision. The identity is unlinked until the collection is linked again."""
    _correct(profile, None, kb, collection, forget=True)


def _correct(profile: str, entity: str | None, kb: str | None, collection: str | None, forget: bool) -> None:
    graph = connect()
    name = catalog.choose(graph, collection).name
    with catalog.locked(graph, name):
        stored, scope = catalog.choose(graph, name), link_decisions.scope_of(name)
        members = reading.members(graph, stored, [profile])
        subject = next(iter(members.values()), None) or find_profiles(graph, stored, [profile])[0]
        profiles = list(reading.all_profiles(graph, stored))

        def work(opened: Kb) -> None:
            decided = _decided(graph, opened, name, profiles)
            earlier = {decision.place for decision, cluster in decided.items() if cluster == subject.cluster}
            if forget and not earlier:
                raise NotFound(f"Nobody has decided which entity of {opened.name} {profile} is.")
            iri = find_entity(graph, opened, entity).iri if entity else None
            if not forget:
                earlier -= {links.decide(graph, opened, scope, link_decisions.place_of(subject, profiles), iri).place}

            def relink(tx: Transaction) -> None:
                for place in earlier:
                    links.forget_decisions(tx, [scope], opened.name, place)
                given = {"id": stored.prefix + subject.cluster, "kb": opened.name}
                node = tx.run("profiles/unlink_identity", given)[0]["node"]
                links.write_links(tx, opened, [links.NewLink(node, iri, 1.0, links.BY_A_PERSON, True)] if iri else [])

            graph.transaction(relink)

        with_kb(graph, kb, work)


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
        new = [
            links.NewLink(
                nodes[link.cluster],
                link.entity,
                link.score,
                links.BY_A_PERSON if link.confirmed else METHOD,
                link.confirmed,
            )
            for link in found
            if link.entity
        ]
        links.write_links(tx, annotation.kb, new)

    graph.transaction(work)
