"""A sheet, from an annotation or a match."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from sameas.kb.names import base_iri
from sameas.lists.reference import Reference
from sameas.lists.results import SURE, MatchedTable
from sameas.tables.annotation import Annotation
from sameas.tables.results import AnnotatedTable, CellLink, ColumnRelation, TableColumn
from sameas_loaders.kb.triples import IRI
from sameas_loaders.sources import short_name

State = Literal["linked", "doubtful", "decided", "unlinked"]
EXPLAINED_CELLS = 20_000
"""Later cells keep only their best two candidates."""


@dataclass(frozen=True, kw_only=True)
class Matching:
    list: str
    """The list's file."""
    column: int
    on: str | None
    evidence: Sequence[tuple[str, str]]
    header: Sequence[str]
    rows: dict[str, Sequence[str]]
    """The list's, by IRI."""


@dataclass(frozen=True, kw_only=True)
class Agreement:
    """Among the linked rows that have a value in this column, how many agree with their entity."""

    column: int
    agreeing: int
    filled: int


@dataclass(frozen=True, kw_only=True)
class Sheet:
    name: str
    kb: str
    subject: int | None
    columns: Sequence[TableColumn]
    relations: Sequence[ColumnRelation]
    rows: Sequence[tuple[int, Sequence[str]]]
    cells: Sequence[CellLink]
    """As the method would link them, whatever people have decided."""
    matching: Matching | None = None
    agreements: Sequence[Agreement] = ()
    skipped: Sequence[tuple[str, int]] = ()
    """Why rows of the file are no data, and how many."""
    sheet: str | None = None
    other_sheets: Sequence[str] = ()
    messages: Sequence[str] = ()

    def title(self, column: int) -> str:
        return self.columns[column].header or f"Column {column + 1}"


def state_of(link: CellLink) -> State:
    return (
        "decided"
        if link.confirmed
        else "unlinked"
        if not link.entity
        else "linked"
        if link.score >= SURE
        else "doubtful"
    )


def chance_of(link: CellLink) -> float:
    """Of a cell that is not linked, its best candidate's."""
    return link.score if link.entity or link.confirmed else max((each.score for each in link.candidates), default=0.0)


def sheet_of(annotation: Annotation) -> Sheet:
    table, summary = annotation.table, annotation.summary()
    undecided = replace(annotation, decisions={})
    cells = [
        cell if number < EXPLAINED_CELLS else replace(cell, candidates=cell.candidates[:2])
        for number, cell in enumerate(undecided.cells(explain=True))
    ]
    return Sheet(
        name=summary.name,
        kb=summary.kb,
        subject=summary.subject,
        columns=summary.columns,
        relations=summary.relations,
        rows=list(table.rows()),
        cells=cells,
        agreements=_agreements(annotation),
        skipped=[(str(each.reason), each.rows) for each in table.skipped],
        sheet=table.sheet,
        other_sheets=table.other_sheets,
    )


def _agreements(annotation: Annotation) -> list[Agreement]:
    agreeing: Counter[int] = Counter()
    filled: Counter[int] = Counter()
    if (subject := annotation.subject) is not None:
        for row in (row for rows in annotation.slices for row in rows):
            if chosen := annotation.chosen(row, subject):
                agreeing.update(chosen.matches.keys())
                filled.update(index for index, text in enumerate(row.texts) if text and index != subject)
    return [Agreement(column=index, agreeing=agreeing[index], filled=filled[index]) for index in sorted(filled)]


def as_match(sheet: Sheet, matched: MatchedTable, reference: Reference) -> Sheet:
    """Only the matched column is linked, and only to rows of the list: a type is an entity too."""
    column = matched.header.index(matched.column) if sheet.subject is None else sheet.subject
    base = base_iri(sheet.kb)
    rows = {key if IRI.fullmatch(key) else base + key: cells for key, cells in reference.listed.rows.items()}
    links = [
        replace(
            cell if cell.entity in rows else replace(cell, entity=None, name=None, score=0.0),
            candidates=[each for each in cell.candidates if each.entity in rows],
        )
        for cell in sheet.cells
        if cell.column == column
    ]
    matching = Matching(
        list=short_name(reference.path),
        column=column,
        on=matched.on,
        evidence=matched.evidence,
        header=matched.match_header,
        rows=dict(rows),
    )
    return replace(sheet, cells=links, matching=matching)


def from_stored(table: AnnotatedTable) -> Sheet:
    """Without its file, a stored table has only its linked columns, and no candidates."""
    rows: dict[int, list[str]] = {}
    for cell in table.cells:
        rows.setdefault(cell.row, [""] * len(table.columns))[cell.column] = cell.text
    cells = [CellLink(row=c.row, column=c.column, text=c.text, entity=None) if c.confirmed else c for c in table.cells]
    parts = {name: getattr(table, name) for name in ("name", "kb", "subject", "columns", "relations")}
    return Sheet(**parts, rows=list(rows.items()), cells=cells)


def as_decided(sheet: Sheet, decided: Mapping[tuple[int, int], tuple[str | None, str | None]]) -> list[CellLink]:
    """The links as they are now. `decided` has an IRI and a name by row and column."""
    return [
        CellLink(
            row=cell.row,
            column=cell.column,
            text=cell.text,
            entity=chosen[0],
            name=chosen[1],
            score=1.0,
            confirmed=True,
            candidates=cell.candidates,
        )
        if (chosen := decided.get((cell.row, cell.column)))
        else cell
        for cell in sheet.cells
    ]


def decisions_of(annotation: Annotation) -> dict[tuple[int, int], tuple[str | None, str | None]]:
    cells = annotation.cells() if annotation.decisions else ()
    return {(cell.row, cell.column): (cell.entity, cell.name) for cell in cells if cell.confirmed}
