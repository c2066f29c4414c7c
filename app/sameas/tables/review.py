"""A table's cells as cases for an LLM to review."""

from collections.abc import Iterator
from dataclasses import replace

from sameas import reviewer
from sameas.graph import Graph
from sameas.reviewer import entities
from sameas.reviewer.cases import MAX_OPTIONS
from sameas.tables import corrections
from sameas.tables.annotation import Annotation


def reviewed(graph: Graph, annotation: Annotation, key: str) -> Annotation:
    """With the verdicts of the run's reviewer, if it has one. `key` is the table's."""
    if (reviewing := reviewer.current()) is None:
        return annotation
    kb = annotation.kb
    verdicts = reviewing.review(_cases(annotation, key), entities.owner_of(kb), entities.describing(graph, kb))
    return replace(annotation, verdicts={k[1]: v for k, v in verdicts.items() if isinstance(k, tuple) and k[0] == key})


def _cases(annotation: Annotation, key: str) -> Iterator[reviewer.Case]:
    headers = [column.header or f"column {column.index}" for column in annotation.columns]
    for row in (row for rows in annotation.slices for row in rows):
        for index, cell in row.cells.items():
            if cell.candidates and index in annotation.holding_entities and not annotation.decision(row, index):
                chosen = annotation.chosen(row, index)
                beside = "; ".join(
                    f"{h}: {text[:80]}"
                    for i, (h, text) in enumerate(zip(headers, row.texts, strict=False))
                    if text and i != index
                )
                yield reviewer.Case(
                    (key, corrections.place_of(annotation.columns, row.texts, index)),
                    {"text": row.texts[index], "column": headers[index], "rest of its row": beside},
                    [entities.option_of(c.entity, c.score, c.matched) for c in cell.candidates[:MAX_OPTIONS]],
                    chosen.entity.iri if chosen else None,
                )
