"""Annotating, filling and checking tables, and the stored ones."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice, takewhile
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Query, Request, Response
from pydantic import Field

from sameas.tables import api
from sameas.tables.annotation import Annotation
from sameas.tables.cea.nil import DEFAULT_MIN_SCORE
from sameas.tables.output import writing
from sameas.tables.pipeline import Options
from sameas.tables.results import AnnotatedTable, CheckedTable, FilledTable, StoredTable
from sameas.web import limits, uploads
from sameas.web.parameters import AS_A_JOB, Body, Explain, Index, Kb, Name, Run, Save, Share, StoredName, Text
from sameas.web.responses import as_json, edited_copy
from sameas.web.uploads import Upload
from sameas.web.work.sheets import by_name, check_size, opened_upload
from sameas_loaders.tables import Table

Format = Annotated[Literal["json", "csv", "xlsx"], Query(description="csv and xlsx give a copy of the table.")]
router = APIRouter(tags=["Tables"])


class Rows(Body):
    rows: Annotated[
        list[list[Text | bool | int | float | None]],
        Field(
            max_length=limits.TABLE_ROWS + 1,
            description="The header first, if there is one.",
            examples=[[["City", "Country"], ["Paris", "France"], ["Lyon", "France"], ["Dallas", ""]]],
        ),
    ]


class CellCorrection(Body):
    row: Index
    column: Index
    entity: Annotated[Name | None, Field(description="An IRI or a name, or null if it means no entity.")]


@dataclass(frozen=True)
class TableRow:
    number: int
    cells: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class AnnotatedRows(AnnotatedTable):
    rows: list[TableRow] | None
    """With `rows=true`, the data as it was read."""
    other_sheets: tuple[str, ...]


@dataclass(frozen=True)
class Given:
    """A request's table, not yet read."""

    content: Upload | Rows
    name: str | None
    header: bool | None
    sheet: str | None
    options: Options

    @contextmanager
    def opened(self) -> Iterator[Table]:
        if isinstance(self.content, Rows):
            check_size("The table", len(self.content.rows) - 1, max(map(len, self.content.rows), default=0))
            yield api.open_table(self.content.rows, self.name, self.header)
            return
        with opened_upload(self.content, self.sheet, self.header, self.name) as table:
            yield table


async def _given(
    request: Request,
    name: Annotated[Name | None, Query(description="By default the file's, or made from the rows.")] = None,
    header: Annotated[bool | None, Query(description="Whether there is one, if it is not found rightly.")] = None,
    sheet: Annotated[Name | None, Query(description="The workbook's sheet; by default the first table.")] = None,
    subject: Annotated[Name | None, Query(description="The column the rows are about: a header or a number.")] = None,
    multi_subject: Annotated[bool, Query(description="Look for relations between all columns.")] = False,
    min_score: Share = DEFAULT_MIN_SCORE,
) -> Given:
    options = Options(subject=subject, multi_subject=multi_subject, min_score=min_score)
    if not uploads.is_multipart(request):
        uploads.require_json(request)
        return Given(Rows.model_validate_json(await request.body()), name, header, sheet, options)
    return Given(uploads.only(await uploads.uploaded_files(request)), name, header, sheet, options)


GivenTable = Annotated[Given, Depends(_given)]
_BODY = uploads.documented_body(Rows)


@router.post("/tables/annotate", response_model=AnnotatedRows, responses=AS_A_JOB, openapi_extra=_BODY)
def annotate_table(
    given: GivenTable,
    kb: Kb,
    run: Run,
    explain: Explain = False,
    rows: Annotated[bool, Query(description="Add the rows as they were read.")] = False,
    format: Format = "json",
    save: Save = True,
) -> Response:
    """Link cells to entities, columns to types and column pairs to properties."""

    def work() -> Response:
        with given.opened() as table:

            def answer(annotation: Annotation) -> Response:
                if format == "json":
                    return as_json(_annotated(annotation, explain, rows))
                edits = writing.link_columns(table, annotation.summary(), annotation.cells())
                return edited_copy(table, edits, f"{table.name}-linked", format)

            return api.with_annotation(by_name(table), kb, given.options, answer, save=save)

    return run(work)


def _annotated(annotation: Annotation, explain: bool, with_rows: bool) -> AnnotatedRows:
    table = annotation.table
    cells = list(annotation.cells())
    if explain:
        last = max((row.number for row in islice(table.rows(), limits.EXPLAINED_ROWS)), default=0)
        explained = list(takewhile(lambda cell: cell.row <= last, annotation.cells(explain=True)))
        cells[: len(explained)] = explained
    rows = [TableRow(*row) for row in table.rows()] if with_rows else None
    return AnnotatedRows(**vars(replace(annotation.summary(), cells=cells)), rows=rows, other_sheets=table.other_sheets)


@router.post("/tables/fill", response_model=FilledTable, responses=AS_A_JOB, openapi_extra=_BODY)
def fill_table(
    given: GivenTable,
    kb: Kb,
    run: Run,
    add: Annotated[tuple[Name, ...], Query(max_length=100, description="Properties to append as columns.")] = (),
    format: Format = "json",
) -> Response:
    """The knowledge base's values for the empty cells. Nothing is stored."""

    def work() -> Response:
        with given.opened() as table:
            filled = api.fill(by_name(table), kb, given.options, add)
            if format == "json":
                return as_json(filled)
            return edited_copy(table, writing.filled_cells(filled), f"{table.name}-filled", format)

    return run(work)


@router.post("/tables/check", response_model=CheckedTable, responses=AS_A_JOB, openapi_extra=_BODY)
def check_table(given: GivenTable, kb: Kb, run: Run, tolerance: Share = 0.0) -> Response:
    """The cells that disagree with the knowledge base. Numbers may differ by the share `tolerance`."""

    def work() -> Response:
        with given.opened() as table:
            return as_json(api.check(by_name(table), kb, given.options, tolerance))

    return run(work)


@router.get("/tables")
def list_tables() -> list[StoredTable]:
    return api.list_tables()


@router.get("/tables/{table:path}")
def get_table(table: StoredName, kb: Kb) -> AnnotatedTable:
    return api.get_table(table, kb)


@router.delete("/tables/{table:path}", status_code=204)
def remove_table(table: StoredName) -> None:
    """Remove a table with its links and corrections."""
    api.remove_table(table)


@router.put("/corrections/tables/{table:path}", status_code=204)
def correct_cell(table: StoredName, correction: CellCorrection, kb: Kb) -> None:
    """Say what a cell means. No rerun and no reload of the knowledge base changes it."""
    api.correct_cell(table, correction.row, correction.column, correction.entity, kb)


@router.delete("/corrections/tables/{table:path}", status_code=204)
def forget_cell_correction(table: StoredName, row: Index, column: Index, kb: Kb) -> None:
    """Take a correction back. The cell is unlinked until the table is annotated again."""
    api.forget_cell_correction(table, row, column, kb)
