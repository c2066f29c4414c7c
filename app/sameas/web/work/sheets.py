"""Matching and annotating uploads, and keeping all that is needed to go on with them later."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from sameas.errors import LimitError, NotFound, UsageError
from sameas.graph import connect
from sameas.kb import catalog
from sameas.lists.api import lacks_header, match_table
from sameas.lists.reference import open_reference
from sameas.sheets.model import Sheet, as_decided, as_match, from_stored, sheet_of
from sameas.tables import api
from sameas.tables.pipeline import Options
from sameas.tables.results import CellLink, Disagreement, FilledCell
from sameas.tables.store import saved
from sameas.util.progress import recorded, warn
from sameas.web import limits, uploads
from sameas.web.uploads import Upload
from sameas.web.work.kept import Owner, packed
from sameas_loaders.tables import Table, read_table


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What the user has said. What is None is found."""

    column: str | None = None
    on: str | None = None
    sheet: str | None = None
    header: bool | None = None


@dataclass(frozen=True, kw_only=True)
class Extras:
    choices: Choices = Choices()
    added: Sequence[str] = ()
    """Properties' IRIs, or for a match the list's headers."""
    filled: Sequence[FilledCell] | None = None
    wrong: Sequence[Disagreement] | None = None


@dataclass(frozen=True, kw_only=True)
class SheetEntry:
    table: str
    """Its key."""
    name: str
    kb: str
    cells: int
    has_file: bool
    is_match: bool


@dataclass(frozen=True)
class Opened:
    owner: Owner
    sheet: Sheet
    extras: Extras
    has_file: bool

    @cached_property
    def links(self) -> list[CellLink]:
        """With people's decisions, wherever they were made."""
        return as_decided(self.sheet, saved.decided(connect(), self.owner.kb, self.owner.key))

    def file(self) -> Upload:
        if not (found := self.owner.uploads("file")):
            raise UsageError(f"Only the linked columns of {self.sheet.name} are stored. Upload its file.")
        return found[0]

    def change(self, extras: Extras) -> None:
        self.owner.keep({"extras": packed(extras)})


def check_size(name: str, rows: int, columns: int) -> None:
    if rows > limits.TABLE_ROWS or rows * columns > limits.TABLE_CELLS:
        most = f"{limits.TABLE_ROWS:,} rows or {limits.TABLE_CELLS:,} cells"
        raise LimitError(f"{name} has over {most}. Split it, or use `sameas table`, which takes any length.")


@contextmanager
def opened_upload(file: Upload, sheet: str | None, header: bool | None, name: str | None = None) -> Iterator[Table]:
    with uploads.saved([file]) as [path]:
        table = read_table(path, sheet=sheet, header=header)
        check_size(path.name, table.first_data_row + table.row_count - 1, table.width)
        # Two sheets of a workbook are two tables.
        yield replace(table, name=name or table.name + (f"#{table.sheet}" if table.other_sheets else ""))


def by_name(table: Table) -> Table:
    """So that it is stored under its name, and not under its temporary path."""
    return replace(table, path=None)


def make(file: Upload, listed: Upload | None, kb: str | None, choices: Choices) -> Owner:
    """Match the file against the list, or else annotate it with `kb`."""
    with recorded() as said:
        sheet, choices = _matched(file, listed, kb, choices) if listed else (_annotated(file, kb, choices), choices)
    sheet = replace(sheet, messages=list(dict.fromkeys(map(uploads.without_folders, said))))
    owner = Owner("Table", sheet.name, sheet.kb)
    kept = {"file": [file], "list": [listed] if listed else [], "sheet": packed(sheet)}
    owner.keep(kept | {"extras": packed(Extras(choices=choices))})
    return owner


def _annotated(file: Upload, kb: str | None, choices: Choices) -> Sheet:
    with opened_upload(file, choices.sheet, choices.header) as table:
        return api.with_annotation(by_name(table), kb, Options(subject=choices.column), sheet_of, save=True)


def _matched(file: Upload, listed: Upload, kb: str | None, choices: Choices) -> tuple[Sheet, Choices]:
    with uploads.saved([listed]) as [path]:
        reference = open_reference(path, choices.on, None, None)
        check_size(listed.name, len(reference.listed.rows), len(reference.listed.headers))
        with opened_upload(file, choices.sheet, choices.header) as table:
            if choices.header is None and lacks_header(table, reference):
                choices = replace(choices, header=False)
        sheets: list[Sheet] = []
        with opened_upload(file, choices.sheet, choices.header) as table:
            options, source = Options(subject=choices.column), f"upload:{listed.name}"
            matched, _ = match_table(
                by_name(table), reference, source, kb, options, True, also=lambda a: sheets.append(sheet_of(a))
            )
        return as_match(sheets[-1], matched, reference), choices


def remake(opened: Opened, choices: Choices) -> Owner:
    listed = next(iter(opened.owner.uploads("list")), None)
    owner = make(opened.file(), listed, None if listed else opened.owner.kb, choices)
    if owner == opened.owner and opened.extras.added:
        again = open_sheet(owner.key, owner.kb)
        again.change(replace(again.extras, added=opened.extras.added))
    return owner


def open_sheet(table: str, kb: str | None) -> Opened:
    graph = connect()
    owner = Owner("Table", saved.find_key(graph, table), catalog.find_summary(graph, kb)["name"])
    if (version := owner.version("sheet")) is None:
        return Opened(owner, from_stored(saved.fetch(graph, owner.kb, owner.key)), Extras(), has_file=False)
    return Opened(owner, _sheet(owner, version), owner.value("extras", Extras) or Extras(), has_file=True)


@lru_cache(maxsize=3)
def _sheet(owner: Owner, _version: str) -> Sheet:
    if (sheet := owner.value("sheet", Sheet)) is None:
        raise NotFound(f"{owner.key} was replaced or removed just now. Ask again.")
    return sheet


def list_sheets() -> list[SheetEntry]:
    """A file that was given to a command, and was then uploaded, is listed once."""
    found = [SheetEntry(**row) for row in connect().read("uploads/sheets")]
    uploaded = {(each.name, each.kb, each.cells) for each in found if each.has_file}
    return [each for each in found if each.has_file or (each.name, each.kb, each.cells) not in uploaded]


def fill(opened: Opened) -> None:
    choices = opened.extras.choices
    with opened_upload(opened.file(), choices.sheet, choices.header) as table:
        found = api.fill(by_name(table), opened.owner.kb, Options(subject=choices.column), ())
    opened.change(replace(opened.extras, filled=found.cells))
    if not found.cells:
        warn(f"{opened.owner.kb} has no value for any empty cell.")


def check(opened: Opened) -> None:
    choices = opened.extras.choices
    with opened_upload(opened.file(), choices.sheet, choices.header) as table:
        found = api.check(by_name(table), opened.owner.kb, Options(subject=choices.column), 0.0)
    opened.change(replace(opened.extras, wrong=found.disagreements))
    if not found.checked:
        warn(f"{opened.owner.kb} has no fact to compare these cells with.")
