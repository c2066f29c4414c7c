"""Sheets: uploads that are matched or annotated, and kept to be reviewed and downloaded."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Query, Request, Response
from pydantic import Field

from sameas.errors import NotFound, UsageError
from sameas.reports.sheets import sheet_report
from sameas.sheets.model import chance_of, state_of
from sameas.sheets.output import edits_of
from sameas.tables.results import ColumnRelation, TableColumn
from sameas.util.frames import distinct_names
from sameas.web import limits, uploads
from sameas.web.parameters import AS_A_JOB, Body, Index, Kb, Limit, Name, Offset, Run, Share
from sameas.web.responses import as_json, edited_copy, report_file, rows_file
from sameas.web.uploads import Upload
from sameas.web.work import sheet_rows, sheets
from sameas.web.work.sheet_rows import Filter, Order, ShownRow
from sameas.web.work.sheets import Choices, Opened, SheetEntry

router = APIRouter(tags=["Sheets"])


@dataclass(frozen=True, kw_only=True)
class Match:
    list: str
    column: int
    on: str | None
    evidence: Sequence[tuple[str, str]]
    """The other columns that counted, each with the list's."""
    header: Sequence[str]


@dataclass(frozen=True, kw_only=True)
class SheetPage:
    table: str
    """The key by which the other routes take it."""
    name: str
    kb: str
    has_file: bool
    subject: int | None
    columns: Sequence[TableColumn]
    relations: Sequence[ColumnRelation]
    match: Match | None
    choices: Choices
    sheet: str | None
    other_sheets: Sequence[str]
    messages: Sequence[str]
    added: list[str]
    addable: dict[str, str]
    """The columns that can be added, each with its header."""
    total: int
    states: dict[str, int]
    """How many cells are linked, doubtful, decided, unlinked and, after those steps, filled and wrong."""
    undecided: list[int]
    """How many undecided cells have a score from 0 to 0.01, and so on in a hundred steps."""
    passing: int
    """How many rows pass the filters."""
    rows: list[ShownRow]
    listed: dict[str, Sequence[str]]
    """For a match, the list's rows that these rows' links and candidates are, by IRI."""


class CellDecision(Body):
    row: Index
    column: Index
    entity: Annotated[Name | None, Field(description="An IRI or a name, or null if it means no entity.")]
    all_equal: Annotated[bool, Field(description="Also for the column's other cells with this text.")] = False


class Cells(Body):
    cells: Annotated[list[tuple[Index, Index]], Field(max_length=limits.TABLE_CELLS, description="Rows and columns.")]


class Added(Body):
    added: Annotated[list[Name], Field(max_length=100, description="Keys of `addable`.")]


def _choices(
    column: Annotated[Name | None, Query(description="The column to match, or that the rows are about.")] = None,
    on: Annotated[Name | None, Query(description="The list's column to match it on.")] = None,
    sheet: Annotated[Name | None, Query(description="The workbook's sheet; by default the first table.")] = None,
    header: Annotated[bool | None, Query(description="Whether there is one, if it is not found rightly.")] = None,
) -> Choices:
    return Choices(column=column, on=on, sheet=sheet, header=header)


def _opened(table: Annotated[str, Query(min_length=1, max_length=4 * limits.NAME_CHARACTERS)], kb: Kb) -> Opened:
    return sheets.open_sheet(table, kb)


async def _two_files(request: Request) -> list[Upload]:
    return list(map(uploads.only, await uploads.uploaded_in(request, "file", "list")))


Chosen = Annotated[Choices, Depends(_choices)]
Sheet = Annotated[Opened, Depends(_opened)]


def _page(opened: Opened, wanted: Filter | None = None, offset: int = 0, limit: int = 0) -> Response:
    sheet, extras, addable = opened.sheet, opened.extras, sheet_rows.addable(opened)
    passing = sheet_rows.chosen_rows(opened, wanted or Filter())
    rows = sheet_rows.shown(opened, passing[offset : offset + limit])
    states: dict[str, int] = dict(Counter(map(state_of, opened.links)).items())
    states |= {} if extras.filled is None else {"filled": len(sheet_rows.remarks(opened, extras.filled))}
    states |= {} if extras.wrong is None else {"wrong": len(sheet_rows.remarks(opened, extras.wrong))}
    open_links = (link for link in opened.links if not link.confirmed and (link.entity or link.candidates))
    steps = Counter(min(int(round(100 * chance_of(link), 6)), 99) for link in open_links)
    iris = {
        iri for row in rows for link in row.links for iri in (link.entity or "", *(c.entity for c in link.candidates))
    }
    matching = sheet.matching
    page = SheetPage(
        table=opened.owner.key,
        has_file=opened.has_file,
        **{name: getattr(sheet, name) for name in ("name", "kb", "subject", "columns", "relations", "messages")},
        match=Match(**{name: value for name, value in vars(matching).items() if name != "rows"}) if matching else None,
        choices=extras.choices,
        sheet=sheet.sheet,
        other_sheets=sheet.other_sheets,
        added=[key for key in extras.added if key in addable or not matching],
        addable=addable,
        total=len(sheet.rows),
        states=states,
        undecided=[steps[step] for step in range(100)],
        passing=len(passing),
        rows=rows,
        listed={iri: matching.rows[iri] for iri in iris if iri in matching.rows} if matching else {},
    )
    return as_json(page)


def _made(file: Upload, listed: Upload | None, kb: str | None, choices: Choices) -> Response:
    owner = sheets.make(file, listed, kb, choices)
    return _page(sheets.open_sheet(owner.key, owner.kb))


@router.post(
    "/match",
    response_model=SheetPage,
    responses=AS_A_JOB,
    openapi_extra=uploads.documented_body(fields=("file", "list")),
)
def match(files: Annotated[list[Upload], Depends(_two_files)], choices: Chosen, run: Run) -> Response:
    """Match a column of `file` against the reference list `list`, which becomes a knowledge base."""
    return run(lambda: _made(files[0], files[1], None, choices))


@router.post("/sheets", response_model=SheetPage, responses=AS_A_JOB, openapi_extra=uploads.documented_body())
def add_sheet(
    files: Annotated[list[Upload], Depends(uploads.uploaded_files)], kb: Kb, choices: Chosen, run: Run
) -> Response:
    """Annotate a table, and keep it with its candidates."""
    return run(lambda: _made(uploads.only(files), None, kb, choices))


@router.get("/sheets")
def list_sheets() -> list[SheetEntry]:
    return sheets.list_sheets()


@router.get("/sheet", response_model=SheetPage)
def get_sheet(
    sheet: Sheet,
    state: Annotated[tuple[Literal["linked", "doubtful", "decided", "unlinked", "wrong"], ...], Query()] = (),
    min_score: Share = 0.0,
    max_score: Share = 1.0,
    q: Annotated[Name | None, Query(description="Text that a cell of the row must have.")] = None,
    order: Order = "row",
    offset: Offset = 0,
    limit: Limit = 100,
) -> Response:
    """A page of its rows, with their links and candidates."""
    wanted = Filter(states=state, min_score=min_score, max_score=max_score, text=q or "", order=order)
    return _page(sheet, wanted, offset, limit)


@router.post("/sheet/rerun", response_model=SheetPage, responses=AS_A_JOB)
def rerun_sheet(sheet: Sheet, choices: Chosen, run: Run) -> Response:
    """Match or annotate it again with these choices. Decisions stay."""

    def work() -> Response:
        owner = sheets.remake(sheet, choices)
        return _page(sheets.open_sheet(owner.key, owner.kb))

    return run(work)


@router.post("/sheet/fill", response_model=SheetPage, responses=AS_A_JOB)
def fill_sheet(sheet: Sheet, run: Run) -> Response:
    """Complete its empty cells from the knowledge base."""

    def work() -> Response:
        sheets.fill(sheet)
        return _page(sheets.open_sheet(sheet.owner.key, sheet.owner.kb))

    return run(work)


@router.post("/sheet/check", response_model=SheetPage, responses=AS_A_JOB)
def check_sheet(sheet: Sheet, run: Run) -> Response:
    """Mark the cells that disagree with the knowledge base."""

    def work() -> Response:
        sheets.check(sheet)
        return _page(sheets.open_sheet(sheet.owner.key, sheet.owner.kb))

    return run(work)


@router.put("/sheet/added", status_code=204)
def add_columns(sheet: Sheet, columns: Added) -> None:
    """Say which columns of the knowledge base stand beside its own."""
    if unknown := set(columns.added) - sheet_rows.addable(sheet).keys() - set(sheet.extras.added):
        raise UsageError(f"{min(unknown)!r} cannot be added. The sheet's `addable` lists what can.")
    if sheet.has_file:
        sheet.change(replace(sheet.extras, added=list(dict.fromkeys(columns.added))))


@router.post("/sheet/decide")
def decide_cell(sheet: Sheet, decision: CellDecision) -> Cells:
    """Say what a cell means, and give the cells that were changed: rows that are alike share a decision."""
    return Cells(cells=sheet_rows.decide(sheet, decision.row, decision.column, decision.entity, decision.all_equal))


@router.post("/sheet/accept")
def accept_cells(sheet: Sheet, min_score: Share) -> Cells:
    """Confirm the best candidate of each undecided cell where it has this score or more."""
    return Cells(cells=sheet_rows.accept(sheet, min_score))


@router.post("/sheet/undo", status_code=204)
def undo_cells(sheet: Sheet, cells: Cells) -> None:
    """Take back the decisions about these cells, which get their earlier links again."""
    if not sheet_rows.undo(sheet, cells.cells):
        raise NotFound("Nobody has decided these cells.")


@router.post("/sheet/download", response_class=Response, responses=AS_A_JOB)
def download_sheet(sheet: Sheet, run: Run, format: Literal["xlsx", "csv", "html"] = "xlsx") -> Response:
    """A copy of the file with its links, as they are now; or with html a report."""
    return run(lambda: _download(sheet, format))


def _download(opened: Opened, format: str) -> Response:
    sheet, choices = opened.sheet, opened.extras.choices
    name = f"{sheet.name}-{'matched' if sheet.matching else 'linked'}"
    if format == "html":
        return report_file(sheet_report([(sheet, opened.links)]), sheet.name)
    if not opened.has_file:
        rows = ((c.row, sheet.title(c.column), c.text, c.entity, c.name, c.score) for c in opened.links)
        return rows_file(("row", "column", "text", "entity", "name", "score"), rows, name, format)
    filled = {(each.row, each.column): each.value for each in sheet_rows.remarks(opened, opened.extras.filled)}
    headers = sheet_rows.addable(opened)
    # A match has all of the list's columns anyway.
    added = {} if sheet.matching else sheet_rows.added_columns(opened, opened.links)
    named = dict(zip(distinct_names([headers.get(key, key) for key in added]), added.values(), strict=True))
    with sheets.opened_upload(opened.file(), choices.sheet, choices.header) as table:
        return edited_copy(table, edits_of(table, sheet, opened.links, filled, named), name, format)
