"""sameas table"""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sameas.cli.options import (
    Encoding,
    Explain,
    Json,
    Kb,
    NoSave,
    Out,
    Scheduler,
    Workers,
    group,
    stored_name,
    table_path,
)
from sameas.cli.output import as_json, counted, destination
from sameas.cli.reviewing import DryRun, Llm, MaxCalls, reviewed
from sameas.cli.sheets import is_report, sheet_form
from sameas.errors import UsageError
from sameas.util.progress import note

if TYPE_CHECKING:
    from sameas_loaders.tables import Table


class Format(StrEnum):
    table = "table"
    json = "json"
    semtab = "semtab"
    csv = "csv"
    xlsx = "xlsx"


File = Annotated[
    Path, typer.Argument(metavar="FILE", parser=table_path, help="CSV, xlsx, ods, Parquet, SQLite, or ADDRESS#TABLE.")
]
Subject = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="The column that the rows are about: a header, or a number from 0.")
]
MultiSubject = Annotated[bool, typer.Option("--multi-subject", help="Look for relations between all columns.")]
MinScore = Annotated[float, typer.Option(min=0, max=1, metavar="0..1", help="Leave cells that score less unlinked.")]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet; by default the first table.")]
Header = Annotated[
    bool | None, typer.Option("--header/--no-header", help="Whether there is one, if not found rightly.")
]
Separator = Annotated[str | None, typer.Option(metavar="CHAR", help="Between cells, if not found rightly.")]
TableName = Annotated[str, typer.Argument(metavar="TABLE", help="A stored table's name or key.", callback=stored_name)]


def register(app: typer.Typer) -> None:
    commands = group(app, "table", "Link a table's cells, fill its gaps and check its facts.")
    for command in (annotate, fill, check, correct):
        commands.command()(command)
    commands.command("list")(list_)
    for stored_command in (show, remove):
        commands.command()(stored_command)


def annotate(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            parser=table_path,
            help="CSV, xlsx, ods, Parquet, SQLite, folders of them, or ADDRESS#TABLE.",
        ),
    ],
    kb: Kb = None,
    subject: Subject = None,
    multi_subject: MultiSubject = False,
    min_score: MinScore = 0.5,
    explain: Explain = False,
    format: Annotated[Format | None, typer.Option(help="By default what --out ends in, else a table.")] = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="PATH", help="A file, such as report.html; or for several, a folder."),
    ] = None,
    sheet: Sheet = None,
    header: Header = None,
    separator: Separator = None,
    encoding: Encoding = None,
    no_save: NoSave = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    llm: Llm = None,
    max_calls: MaxCalls = None,
    dry_run: DryRun = False,
) -> None:
    """Link cells to entities, columns to types and column pairs to properties."""
    from sameas.cli.show.tables import annotation_writer
    from sameas.tables.api import annotate_each
    from sameas.tables.pipeline import Options
    from sameas_loaders.folders import TABLE_SUFFIXES, files_in

    options = Options(subject=subject, multi_subject=multi_subject, min_score=min_score)
    paths = [file for path in files for file in files_in(path, TABLE_SUFFIXES)]
    form = format or _format_of(out)
    tables = (read(path, sheet, header, separator, encoding) for path in paths)
    if out and is_report(out) and format is None:
        from sameas.cli.show.reports import write_table_report

        if workers or scheduler:
            raise UsageError("A report is made in this process. Leave out --workers and --scheduler.")
        with reviewed(llm, max_calls, dry_run, no_save):
            write_table_report(tables, kb, options, not no_save, out, paths)
        return
    with reviewed(llm, max_calls, dry_run, no_save), annotation_writer(form, out, paths, explain) as write:
        annotate_each(
            tables, kb, options, write, explain=explain, save=not no_save, workers=workers, scheduler=scheduler
        )


def fill(
    file: File,
    kb: Kb = None,
    add: Annotated[list[str] | None, typer.Option(metavar="PROPERTY", help="Append a column. May be repeated.")] = None,
    subject: Subject = None,
    multi_subject: MultiSubject = False,
    min_score: MinScore = 0.5,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE", help="The filled copy: CSV, xlsx or Parquet.")
    ] = None,
    sheet: Sheet = None,
    header: Header = None,
    separator: Separator = None,
    encoding: Encoding = None,
    json: Json = False,
) -> None:
    """Complete empty cells from the relations that the filled rows show."""
    from sameas.cli.show.tables import write_copy
    from sameas.tables import api
    from sameas.tables.output import writing
    from sameas.tables.pipeline import Options

    table = read(file, sheet, header, separator, encoding)
    filled = api.fill(table, kb, Options(subject=subject, multi_subject=multi_subject, min_score=min_score), add or ())
    if json:
        with destination(out, [file]) as stream:
            print(as_json(filled, 2), file=stream)
    else:
        write_copy(table, writing.filled_cells(filled), out, [file], as_xlsx=sheet_form(out) == "xlsx")
    note(f"Filled {counted(len(filled.cells), 'cell')}.")


def check(
    file: File,
    kb: Kb = None,
    tolerance: Annotated[
        float, typer.Option(min=0, max=1, metavar="SHARE", help="Let numbers differ: 0.05 is 5%.")
    ] = 0,
    subject: Subject = None,
    multi_subject: MultiSubject = False,
    min_score: MinScore = 0.5,
    out: Out = None,
    sheet: Sheet = None,
    header: Header = None,
    separator: Separator = None,
    encoding: Encoding = None,
    json: Json = False,
) -> None:
    """List the cells that disagree with the knowledge base. Exits with 1 if there are any."""
    from sameas.cli.show.tables import show_check
    from sameas.tables import api
    from sameas.tables.pipeline import Options

    options = Options(subject=subject, multi_subject=multi_subject, min_score=min_score)
    checked = api.check(read(file, sheet, header, separator, encoding), kb, options, tolerance)
    with destination(out, [file]) as stream:
        print(as_json(checked, 2), file=stream) if json else show_check(checked, sheet_form(out), stream)
    if checked.disagreements:
        raise typer.Exit(1)


def correct(
    table: TableName,
    row: Annotated[int, typer.Argument(metavar="ROW", min=0, help="From 0, as `annotate` shows it.")],
    column: Annotated[int, typer.Argument(metavar="COLUMN", min=0, help="From 0.")],
    entity: Annotated[str | None, typer.Argument(metavar="[IRI]", help="What the cell means.")] = None,
    none: Annotated[bool, typer.Option("--none", help="It means nothing in the knowledge base.")] = False,
    forget: Annotated[bool, typer.Option("--forget", help="Take an earlier correction back.")] = False,
    kb: Kb = None,
) -> None:
    """Set or remove a cell's link. No rerun or reload overwrites it."""
    from sameas.tables.api import correct_cell, forget_cell_correction

    if bool(entity) + none + forget != 1:
        raise UsageError("Give one of: an IRI, --none, --forget.")
    if forget:
        forget_cell_correction(table, row, column, kb)
        note("Forgot the correction. The cell is linked again when the table is next annotated.")
    else:
        correct_cell(table, row, column, entity, kb)
        note(f"Row {row}, column {column} now means {entity or 'nothing in the knowledge base'}.")


def list_(json: Json = False) -> None:
    """List the stored tables."""
    from sameas.cli.show.tables import show_stored
    from sameas.tables.api import list_tables

    print(as_json(list_tables(), 2)) if json else show_stored(list_tables())


def show(table: TableName, kb: Kb = None, json: Json = False) -> None:
    """Show a stored table's links."""
    from sameas.cli.output import console
    from sameas.cli.show.tables import show_table
    from sameas.tables.api import get_table

    stored = get_table(table, kb)
    print(as_json(stored)) if json else show_table(stored, stored.cells, console())


def remove(tables: Annotated[list[str], typer.Argument(metavar="TABLE...", help="Names or keys.")]) -> None:
    """Remove stored tables, with their links and corrections."""
    from sameas.tables.api import remove_table

    for table in tables:
        remove_table(stored_name(table))
        note(f"Removed {table}.")


def _format_of(out: Path | None) -> str:
    if form := sheet_form(out):
        return Format.xlsx if form == "xlsx" else Format.csv
    return Format.json if out and out.suffix.lower() in (".json", ".jsonl") else Format.table


def read(path: Path, sheet: str | None, header: bool | None, separator: str | None, encoding: str | None) -> "Table":
    from sameas_loaders.tables import read_table

    table = read_table(path, sheet=sheet, header=header, separator=separator, encoding=encoding)
    if table.header is None and table.width and header is None:
        note(f"{path}: the first row looks like data. If it is a header, say --header.")
    return table
