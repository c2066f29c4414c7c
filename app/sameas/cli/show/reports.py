"""--out report.html, for matches and tables."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from sameas.cli.output import destination
from sameas.lists.reference import Reference
from sameas.lists.results import MatchedTable
from sameas.reports.sheets import sheet_report
from sameas.sheets.model import Sheet, as_decided, as_match, decisions_of, sheet_of
from sameas.tables.annotation import Annotation
from sameas.tables.api import with_annotation
from sameas.tables.cea.cache import Memory
from sameas.tables.pipeline import Options
from sameas.util.progress import recorded
from sameas_loaders.tables import Table

Kept = tuple[Sheet, Mapping[tuple[int, int], tuple[str | None, str | None]]]
"""With people's decisions."""


def keep_sheet(sheets: list[Kept], annotation: Annotation) -> None:
    sheets.append((sheet_of(annotation), decisions_of(annotation)))


def write_match_report(
    kept: Kept, matched: MatchedTable, listed: Reference, said: Sequence[str], out: Path, inputs: Sequence[Path]
) -> None:
    sheet = replace(as_match(kept[0], matched, listed), messages=said)
    with destination(out, inputs) as file:
        file.write(sheet_report([(sheet, as_decided(sheet, kept[1]))]))


def write_table_report(
    tables: Iterable[Table], kb: str | None, options: Options, save: bool, out: Path, inputs: Sequence[Path]
) -> None:
    sheets, stream, memory = [], iter(tables), Memory()
    with destination(out, inputs) as file:
        while True:
            with recorded() as said:  # A table's warnings come while it is opened, too.
                if (table := next(stream, None)) is None:
                    break
                sheet, decided = with_annotation(
                    table, kb, options, lambda each: (sheet_of(each), decisions_of(each)), save=save, memory=memory
                )
            sheets.append((replace(sheet, messages=said), as_decided(sheet, decided)))
        file.write(sheet_report(sheets))
