"""Fact checking (LinkingPark, 7.2): the cells that disagree with the knowledge base."""

import re

from sameas.graph import Graph
from sameas.kb.model import Entity, Literal
from sameas.tables.annotation import Annotation
from sameas.tables.augment.statements import LinkedRow, linked_rows, stated_values
from sameas.tables.cea.matching import entity_matches, named_in
from sameas.tables.columns import Column, without_notes
from sameas.tables.cpa.relations import Relation
from sameas.tables.literals.values import SAME_SCALE, Scale, agreement, read_cell, read_literal
from sameas.tables.results import CheckedTable, Disagreement

LEAST_SHARE = 0.25
"""If fewer rows agree, the column more likely means something else."""
CONVERSION_SLACK = 1e-4


def check(graph: Graph, annotation: Annotation, tolerance: float) -> CheckedTable:
    relations = [relation for relation in annotation.relations if relation.share >= LEAST_SHARE]
    checked, disagreements = 0, []
    for linked in linked_rows(graph, annotation, [relation.pair[0] for relation in relations]):
        for relation in relations:
            column, subject = annotation.columns[relation.pair[1]], linked.subjects.get(relation.pair[0])
            text, kind = linked.row.texts[column.index], annotation.types.get(column.index, (None,))[0]
            if subject is None or column.is_blank(text):
                continue
            expected = stated_values(linked.knowledge, subject, relation.property, column, kind)
            checked += bool(expected)
            if expected and not _agrees(linked, subject, relation, column, tolerance):
                disagreements.append(
                    Disagreement(
                        row=linked.row.number,
                        column=column.index,
                        header=column.header,
                        value=text,
                        expected=expected,
                        subject=subject.iri,
                        subject_name=subject.name,
                        predicate=relation.property.predicate,
                    )
                )
    return CheckedTable(name=annotation.table.name, checked=checked, disagreements=disagreements)


def _agrees(linked: LinkedRow, subject: Entity, relation: Relation, column: Column, tolerance: float) -> bool:
    text, predicate = linked.row.texts[column.index], relation.property.predicate
    named = named_in(linked.row.cells.get(column.index))
    if any(match.property.predicate == predicate for match in entity_matches(subject, text, named, linked.knowledge)):
        return True
    literals = linked.knowledge.stated[subject.node].literals.get(predicate, [])
    return any(says_the_same(text, column, literal, relation.property.scale, tolerance) for literal in literals)


def says_the_same(text: str, column: Column, literal: Literal, scale: Scale, tolerance: float) -> bool:
    """Stricter than linking: a number must be right to its last digit, and a date to the day."""
    cell, stored = read_cell(text, column), read_literal(literal)
    if cell.date and stored.date:
        return all(one == other for one, other in zip(cell.date, stored.date, strict=True) if one and other)
    if cell.number is None or stored.number is None:
        return agreement(cell, stored) is not None
    if cell.unit and (own := agreement(cell, stored)):  # Cells of one column may differ in unit.
        scale = own.scale
    expected = stored.number * scale[0] + scale[1]
    slack = abs(expected) * max(tolerance, 1e-12 if scale == SAME_SCALE else CONVERSION_SLACK)
    return abs(cell.number - expected) <= max(slack, _last_place(text, cell.number, column) / 2)


def _last_place(text: str, number: float, column: Column) -> float:
    """0.01 for 3.25, 1 for 120, and 1000 for 5,024,000, which has plainly been rounded."""
    mark = "," if column.convention.decimal_comma else "."
    if decimals := re.search(rf"\d{re.escape(mark)}(\d+)", without_notes(text)):
        return float(10 ** -len(decimals[1]))
    digits = f"{abs(number):.0f}"
    zeros = min(len(digits) - len(digits.rstrip("0")), len(digits) - 2)
    return float(10**zeros) if zeros >= 2 and len(digits) > 4 else 1.0
