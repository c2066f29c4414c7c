"""Semantic flash fill (LinkingPark, 7.1): empty cells from the relations that the filled rows show."""

from collections import Counter
from collections.abc import Sequence

from sameas.errors import NotFound, UsageError
from sameas.graph import Graph
from sameas.kb.model import Predicate
from sameas.kb.settings import is_named
from sameas.tables.annotation import Annotation
from sameas.tables.augment.statements import linked_rows, stated_values
from sameas.tables.cpa.properties import header_likeness
from sameas.tables.cpa.relations import Relation
from sameas.tables.model import Property
from sameas.tables.results import FilledCell, FilledTable

LEAST_SHARE = 0.3
"""A relation that fewer of the filled rows agree with is not trusted to fill the others."""
LISTED_VALUES = 10
SAME_MEANING = 0.65


def fill(graph: Graph, annotation: Annotation, add: Sequence[str]) -> FilledTable:
    subject, columns = annotation.subject, annotation.columns
    if subject is None:
        raise NotFound(f"No column of {annotation.table.name} names entities of {annotation.kb.name}. Try --subject.")
    trusted = [r for r in annotation.relations if r.share >= LEAST_SHARE or not columns[r.pair[1]].distinct_share]
    added = [_predicate_called(name, annotation, subject) for name in add]
    relations = sorted(trusted, key=lambda relation: -relation.share)
    relations += [Relation((subject, len(columns) + n), Property(new.iri), 1.0) for n, new in enumerate(added)]

    cells: dict[tuple[int, int], FilledCell] = {}
    for linked in linked_rows(graph, annotation, [relation.pair[0] for relation in relations]):
        for relation in relations:
            index, entity = relation.pair[1], linked.subjects.get(relation.pair[0])
            column = columns[index] if index < len(columns) else None
            if entity is None or (column and linked.row.texts[index]):
                continue
            kind = annotation.types.get(index, (None,))[0]
            if values := stated_values(linked.knowledge, entity, relation.property, column, kind):
                # A column of the user's shows one value in a cell; a new one may list them all.
                value = values[0] if column else "; ".join(values[:LISTED_VALUES])
                row, predicate = linked.row.number, relation.property.predicate
                filled = FilledCell(row=row, column=index, value=value, subject=entity.iri, predicate=predicate)
                cells.setdefault((row, index), filled)
    return FilledTable(
        name=annotation.table.name, added=[new.name for new in added], cells=[cells[at] for at in sorted(cells)]
    )


def _predicate_called(name: str, annotation: Annotation, subject: int) -> Predicate:
    """By IRI, prefixed name, id or label; or else the one of the rows' entities whose label says much the same."""
    kb = annotation.kb
    stated = Counter(
        iri
        for rows in annotation.slices
        for row in rows
        if (own := annotation.chosen(row, subject))
        for iri in own.predicates
    )
    named = [p for p in kb.predicates if is_named(p.iri, name) or p.name.casefold() == name.casefold()]
    if named:
        return max(named, key=lambda predicate: stated[predicate.iri])
    alike = [
        kb.by_iri[iri] for iri, _ in stated.most_common() if header_likeness(kb.by_iri[iri].name, name) >= SAME_MEANING
    ]
    if alike:
        return alike[0]
    listed = ", ".join(kb.by_iri[iri].name for iri, _ in stated.most_common(30))
    raise UsageError(f"{kb.name} has no property {name!r}. The entities of this table have: {listed or 'none'}.")
