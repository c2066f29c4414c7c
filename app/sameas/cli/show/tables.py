"""Annotated tables, in each format."""

import csv
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import groupby
from pathlib import Path
from typing import IO, TYPE_CHECKING

from sameas.cli.output import as_json, binary_destination, console, counted, destination, one_line, table
from sameas.cli.sheets import write_rows
from sameas.errors import UsageError
from sameas.tables.output import writing
from sameas.tables.results import AnnotatedTable, CellLink, CheckedTable, StoredTable
from sameas.tables.streaming.remote import Readable
from sameas.util.progress import note, warn
from sameas_loaders.files import bare_stem
from sameas_loaders.tables import Table

if TYPE_CHECKING:
    from rich.console import Console

SHOWN_ROWS = 60


@contextmanager
def annotation_writer(
    form: str, out: Path | None, inputs: Sequence[Path], explain: bool
) -> Iterator[Callable[[Readable], None]]:
    """A function that writes one table's annotation after another."""
    into_folder = form == "semtab" or (form in ("csv", "xlsx") and (len(inputs) > 1 or bool(out and out.is_dir())))
    if out is None and (into_folder or form == "xlsx"):
        raise UsageError(f"--format {form} needs --out {'FOLDER' if into_folder else 'FILE'}.")
    if into_folder and (twice := [stem for stem, count in Counter(map(bare_stem, inputs)).items() if count > 1]):
        raise UsageError(
            f"Two of the files are called {twice[0]}, and their results could not be told apart. Rename one."
        )

    def copy(annotation: Readable) -> None:
        path = out / f"{annotation.table.name}.{form}" if out and into_folder else out
        edits = writing.link_columns(annotation.table, annotation.summary(), annotation.cells())
        write_copy(annotation.table, edits, path, inputs, as_xlsx=form == "xlsx")

    with ExitStack() as stack:
        if form == "semtab" and out:
            files = [stack.enter_context(destination(out / f"{task}.csv", inputs)) for task in ("cea", "cta", "cpa")]
            yield lambda annotation: _write_semtab(annotation, *files)
        elif form in ("csv", "xlsx"):
            yield copy
        elif form == "json":
            file = stack.enter_context(destination(out, inputs))
            yield lambda annotation: _write_json(annotation, explain, file)
        else:
            screen = console(stack.enter_context(destination(out, inputs)))
            yield lambda annotation: show_table(annotation.summary(), annotation.cells(explain), screen)


def write_copy(source: Table, edits: writing.Edits, out: Path | None, inputs: Sequence[Path], as_xlsx: bool) -> None:
    if out and out.suffix.lower() == ".parquet":
        with binary_destination(out, inputs) as raw:
            writing.write_as_parquet(source, edits, raw)
    elif as_xlsx and out:
        with binary_destination(out, inputs) as book:
            writing.write_xlsx(source, edits, book)
    else:
        with destination(out, inputs) as file:
            writing.write_csv(source, edits, file, "\t" if out and out.suffix.lower() == ".tsv" else None)


def _write_semtab(annotation: Readable, cea: IO[str], cta: IO[str], cpa: IO[str]) -> None:
    summary = annotation.summary()
    cells, types, properties = (csv.writer(file, lineterminator="\n") for file in (cea, cta, cpa))
    cells.writerows((summary.name, cell.row, cell.column, cell.entity) for cell in annotation.cells() if cell.entity)
    types.writerows((summary.name, column.index, column.type) for column in summary.columns if column.type)
    properties.writerows((summary.name, pair.subject, pair.object, pair.predicate) for pair in summary.relations)


def _write_json(annotation: Readable, explain: bool, file: IO[str]) -> None:
    """One line for the table, with its cells written as they come."""
    head = {name: value for name, value in vars(annotation.summary()).items() if name != "cells"}
    file.write(as_json(head).removesuffix("}") + ', "cells": [')
    for count, cell in enumerate(annotation.cells(explain)):
        record = {name: value for name, value in vars(cell).items() if name != "candidates" or value}
        file.write((", " if count else "") + as_json(record))
    file.write("]}\n")


def show_table(annotated: AnnotatedTable, cells: Iterable[CellLink], out: "Console") -> None:
    shown: list[CellLink] = []
    rows = total = linked = 0
    for _, row in groupby(cells, lambda cell: cell.row):
        own = list(row)
        rows, total, linked = rows + 1, total + len(own), linked + sum(cell.entity is not None for cell in own)
        shown += own if rows <= SHOWN_ROWS else ()
    out.print(
        f"{one_line(annotated.name)}: {linked:,} of {counted(total, 'cell')} linked to {annotated.kb}\n", style="bold"
    )
    out.print(table(["Column", "Header", "Holds", "Role"], _column_rows(annotated)))
    out.print()
    if not total:
        out.print("No column names entities of this knowledge base. --subject COLUMN makes sameas search one anyway.\n")
        return
    out.print(
        table(["Row", "Column", "Cell", "Entity", "Score", "IRI"], map(_cell_row, shown), ["Row", "Column", "Score"])
    )
    if rows > SHOWN_ROWS:
        out.print(f"… and {counted(rows - SHOWN_ROWS, 'more row')}. --out FILE.csv or FILE.xlsx writes them all.")
    out.print()
    for cell in shown:
        if cell.candidates:
            show_candidates(cell, out)


def _column_rows(annotated: AnnotatedTable) -> Iterator[tuple[object, ...]]:
    for column in annotated.columns:
        roles = ["subject"] if column.index == annotated.subject else []
        for relation in annotated.relations:
            if relation.object == column.index:
                evidence = f"{relation.score:.0%} agreement" if relation.score else "by its header"
                subject = annotated.columns[relation.subject].header or f"column {relation.subject}"
                roles.append(f"{relation.name} of {subject} ({evidence})")
        holds = column.type_name or ("entities" if column.holds_entities else column.kind)
        yield column.index, column.header, holds, "; ".join(roles)


def _cell_row(cell: CellLink) -> tuple[object, ...]:
    score = "person" if cell.confirmed else f"{cell.score:.2f}" if cell.entity else ""
    score = f"LLM {score}".strip() if cell.review else score
    return cell.row, cell.column, cell.text, cell.name or "(not in the knowledge base)", score, cell.entity


def show_candidates(cell: CellLink, out: "Console") -> None:
    out.print(f"Why “{one_line(cell.text)}” in row {cell.row}:", style="bold")
    for candidate in cell.candidates:
        chosen = candidate.entity == cell.entity
        parts = ", ".join(f"{part} {value:.2f}" for part, value in candidate.parts.items())
        about = candidate.description or candidate.entity
        line = f"{'>' if chosen else ' '} {candidate.score:.2f}  {candidate.name}: {about[:70]} ({parts})"
        out.print(one_line(line), style="cyan" if chosen else None)
        for reason in candidate.reasons:
            out.print(f"        {one_line(reason)}", style="dim")
    if cell.review:
        out.print(one_line(f"  Decided by {cell.review}"))
    out.print()


def show_check(checked: CheckedTable, sheet_form: str | None, file: IO[str]) -> None:
    if not checked.checked:
        warn(
            "No cell could be checked: no column matches a property. `sameas table annotate` shows what was understood."
        )
    rows = [
        (wrong.row, wrong.header or wrong.column, wrong.subject_name, wrong.value, "; ".join(wrong.expected[:5]))
        for wrong in checked.disagreements
    ]
    headings = ["Row", "Column", "About", "The table says", "The knowledge base says"]
    out = console(sys.stderr if sheet_form else file)
    if sheet_form:
        write_rows(headings, rows, sheet_form, file)
    elif rows:
        out.print(table(headings, rows, ["Row"]))
        out.print()
    verb = "disagrees" if len(rows) == 1 else "disagree"
    out.print(f"{one_line(checked.name)}: {len(rows):,} of {counted(checked.checked, 'checked cell')} {verb}.")


def show_stored(tables: Sequence[StoredTable]) -> None:
    if not tables:
        note("No table is stored. `sameas table annotate FILE` annotates and stores one.")
        return
    rows = [(t.name, ", ".join(t.kbs), f"{t.cells:,}", f"{t.links:,}", t.source) for t in tables]
    console().print(table(["Table", "Linked to", "Cells", "Links", "File"], rows, ["Cells", "Links"]))
