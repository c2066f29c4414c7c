"""What the knowledge base says a cell should hold, written as its column writes things."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sameas.graph import Graph
from sameas.kb import facts
from sameas.kb.model import Entity, Literal
from sameas.kb.vocabulary import Role
from sameas.names.normalise import bare_name
from sameas.tables.annotation import Annotation
from sameas.tables.cea.cache import Knowledge, knowledge_of
from sameas.tables.columns import Column, Kind
from sameas.tables.literals.values import SAME_SCALE, Scale, read_literal
from sameas.tables.model import Evidence, Property

SIGNIFICANT_DIGITS = 6


@dataclass(frozen=True)
class LinkedRow:
    row: Evidence
    subjects: dict[int, Entity]
    knowledge: Knowledge


def linked_rows(graph: Graph, annotation: Annotation, subjects: Sequence[int]) -> Iterator[LinkedRow]:
    """Each row with the entities of its subject cells, whose facts are fetched a slice at a time."""
    for rows in annotation.slices:
        iris = [
            {c.column: c.entity for c in annotation.links(row) if c.entity and c.column in subjects} for row in rows
        ]
        entities = facts.by_iri(graph, annotation.kb, (iri for own in iris for iri in own.values()))
        knowledge, nodes = knowledge_of(graph, annotation.kb), [entity.node for entity in entities.values()]
        knowledge.learn(graph, nodes)
        knowledge.learn_targets(graph, nodes)
        knowledge.learn(graph, knowledge.above.keys() | {node for above in knowledge.above.values() for node in above})
        for row, own in zip(rows, iris, strict=True):
            yield LinkedRow(row, {index: entities[iri] for index, iri in own.items() if iri in entities}, knowledge)


def targets_of(knowledge: Knowledge, subject: Entity, predicate: str, wanted_type: Entity | None) -> list[Entity]:
    """The most popular first. In a column of countries, a town's parent is its country and not its state."""
    nodes = knowledge.stated[subject.node].targets.get(predicate, [])
    if wanted_type and nodes and knowledge.kb.by_iri[predicate].role is Role.PARENT:
        upward = dict.fromkeys([*nodes, *(above for node in nodes for above in knowledge.above[node])])
        nodes = [node for node in upward if wanted_type.node in knowledge.types(node)] or nodes
    return sorted((knowledge.entities[node] for node in nodes), key=lambda entity: (-entity.popularity, entity.iri))


def stated_values(
    knowledge: Knowledge, subject: Entity, stated: Property, column: Column | None, wanted_type: Entity | None = None
) -> list[str]:
    names = [_plain_name(entity) for entity in targets_of(knowledge, subject, stated.predicate, wanted_type)]
    literals = knowledge.stated[subject.node].literals.get(stated.predicate, [])
    return list(dict.fromkeys([*names, *(written(literal, stated.scale, column) for literal in literals)]))


def _plain_name(entity: Entity) -> str:
    return (bare_name(entity.name) or entity.name) if entity.name.endswith(")") else entity.name


def written(literal: Literal, scale: Scale, column: Column | None) -> str:
    value = read_literal(literal)
    if value.date and re.search(r"#(date|gYear)", literal.datatype):
        return str(value.date.year) if column and column.kind is Kind.INT else value.date.isoformat()
    if value.number is None:
        return str(literal.value)
    number = value.number * scale[0] + scale[1]
    if scale != SAME_SCALE:  # Converting makes digits that nobody measured.
        number = round(number) if abs(number) >= 10**SIGNIFICANT_DIGITS else float(f"{number:.{SIGNIFICANT_DIGITS}g}")
    if column and column.kind is Kind.INT and column.distinct_share and abs(number) >= 100:
        number = round(number)
    text = f"{number:,.15g}" if column and column.groups_digits else f"{number:.15g}"
    return text.translate(str.maketrans(".,", ",.")) if column and column.convention.decimal_comma else text
