"""sameas match"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from sameas.cli.commands.table import File, Header, MinScore, Separator, Sheet, read
from sameas.cli.options import Encoding, Explain, NoSave, table_path
from sameas.cli.reviewing import DryRun, Llm, MaxCalls, reviewed
from sameas.errors import UsageError
from sameas.util.progress import recorded


def register(app: typer.Typer) -> None:
    app.command()(match)


def match(
    file: File,
    reference: Annotated[
        Path,
        typer.Argument(metavar="LIST", parser=table_path, help="The list to match it against, in such a file too."),
    ],
    column: Annotated[
        str | None,
        typer.Option("--column", metavar="COLUMN", help="FILE's column to match: a header, or a number from 0."),
    ] = None,
    on: Annotated[str | None, typer.Option("--on", metavar="COLUMN", help="LIST's column to match it on.")] = None,
    min_score: MinScore = 0.5,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", metavar="FILE", help="FILE with each row's match: CSV, xlsx or Parquet. Or an HTML report."
        ),
    ] = None,
    explain: Explain = False,
    kb: Annotated[
        str | None, typer.Option("--kb", metavar="NAME", help="The knowledge base that LIST is to be, or to replace.")
    ] = None,
    sheet: Sheet = None,
    header: Header = None,
    list_header: Annotated[
        bool | None, typer.Option("--list-header/--no-list-header", help="Whether LIST has one, if not found rightly.")
    ] = None,
    separator: Separator = None,
    encoding: Encoding = None,
    no_save: NoSave = False,
    llm: Llm = None,
    max_calls: MaxCalls = None,
    dry_run: DryRun = False,
) -> None:
    """Match a column of messy names against your own reference list."""
    from sameas.cli.sheets import is_report, sheet_form
    from sameas.cli.show.lists import show_match, summarise, write_match
    from sameas.cli.show.reports import Kept, keep_sheet, write_match_report
    from sameas.lists.api import lacks_header, match_table
    from sameas.lists.reference import open_reference
    from sameas.tables.pipeline import Options

    form, options = sheet_form(out), Options(subject=column, min_score=min_score)
    if out and out.suffix.lower() in (".json", ".jsonl"):
        raise UsageError("A match is written as a table. Give --out a name that ends in .csv or .xlsx.")
    sheets: list[Kept] = []
    with recorded() as said:
        table = read(file, sheet, header, separator, encoding)
        listed = open_reference(reference, on, list_header, encoding)
        if header is None and lacks_header(table, listed):
            table = read(file, table.sheet, False, separator, encoding)
        also = partial(keep_sheet, sheets) if is_report(out) else None
        with reviewed(llm, max_calls, dry_run, no_save):
            matched, links = match_table(
                table, listed, str(reference.resolve()), kb, options, not no_save, explain, also
            )
    if out and sheets:
        write_match_report(sheets[-1], matched, listed, said, out, [file, reference])
    elif out:
        write_match(table, matched, out, [file, reference], as_xlsx=form == "xlsx")
    if not out or (explain and str(out) != "-"):
        show_match(matched, links)
    summarise(matched, reference)
