"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree.ElementTree import ParseError

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_binary
from sameas_loaders.messages import some, warn
from sameas_loaders.tables.cells import cell_text
from sameas_loaders.tables.shown import Shown, cell_name, column_number, formatted, shown_in

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

MAX_WORKBOOK_BYTES = 300_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_SHEET_CELLS = 50_000_000

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'[<:]c [^<>]*?\br="([A-Z]{1,7})(\d{1,12})"[^<>]*(?<!/)>')
_SAVE_AS_CSV = "Save the sheet as CSV, which may be of any length."


@dataclass(frozen=True)
class Sheet:
    name: str
    others: tuple[str, ...]
    grid: "CalamineSheet"
    shown: Shown

    def rows(self) -> Iterator[list[str]]:
        if self.grid.start is None:
            return
        # The grid is padded above its first filled cell, but not to the left of it.
        margin: list[object] = [""] * self.grid.start[1]
        held: dict[int, tuple[str, int]] = {}
        for number, stored in enumerate(self.grid.iter_rows()):
            values = [*margin, *stored]
            cells = [cell_text(value) for value in values]
            for column, patterns in self.shown.formats.items():
                if number in patterns and column < len(cells):
                    cells[column] = formatted(values[column], patterns[number])
            # A merged cell holds for every row that it covers, but does not make a row of a blank one.
            for column, (text, last) in held.items():
                if number <= last and any(stored):
                    cells[column] = text
            for column, last in self.shown.merged_down.get(number, ()):
                if column < len(cells):
                    held[column] = cells[column], last
            yield cells


def is_workbook(path: Path) -> bool:
    """Judged by content: many a `.xls` is tab-separated text, and many a `.csv` a workbook."""
    with open_binary(path) as stream:
        return stream.read(4) in (_ZIP, _OLD_OFFICE)


def read_sheet(path: Path, wanted: str | int | None) -> Sheet:
    """The sheet with this name or number (from 1); by default the first visible one that holds a table."""
    with _opened(path) as (workbook, content):
        visible = _visible(workbook)
        names = [_named_sheet(path, workbook.sheet_names, wanted)] if wanted is not None else visible
        grid = _first_with_a_table(workbook.get_sheet_by_name(name) for name in names)
        if grid is None:
            raise InputError(path, "the workbook has no visible sheet", "Name a hidden one with --sheet.")
        return _sheet(path, content, grid, visible)


def read_sheets(path: Path) -> list[Sheet]:
    """The visible sheets that are not empty."""
    with _opened(path) as (workbook, content):
        visible = _visible(workbook)
        grids = [grid for grid in map(workbook.get_sheet_by_name, _worksheets(workbook)) if grid.height]
        if hidden := [grid.name for grid in grids if grid.name not in visible]:
            warn(f"{path}: skipping the hidden sheets {some(hidden)}. Unhide any that should be read.")
        return [_sheet(path, content, grid, visible) for grid in grids if grid.name in visible]


def sheet_names(path: Path) -> list[str]:
    with _opened(path) as (workbook, _):
        return workbook.sheet_names


@contextmanager
def _opened(path: Path) -> Iterator[tuple["CalamineWorkbook", bytes]]:
    from python_calamine import CalamineError, CalamineWorkbook

    with open_binary(path) as stream:
        content = stream.read(MAX_WORKBOOK_BYTES + 1)
    if len(content) > MAX_WORKBOOK_BYTES:
        raise InputError(path, f"the workbook is over {MAX_WORKBOOK_BYTES:,} bytes", _SAVE_AS_CSV)
    try:
        if content.startswith(_ZIP):
            _check_expansion(path, content)
        yield CalamineWorkbook.from_filelike(io.BytesIO(content)), content
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        cure = "If it is damaged or has a password, open it and save it again as xlsx, ods or CSV."
        raise InputError(path, f"this is not a workbook that can be read ({error})", cure) from error


def _worksheets(workbook: "CalamineWorkbook") -> list[str]:
    from python_calamine import SheetTypeEnum

    return [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]


def _visible(workbook: "CalamineWorkbook") -> list[str]:
    from python_calamine import SheetVisibleEnum

    hidden = {sheet.name for sheet in workbook.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}
    return [name for name in _worksheets(workbook) if name not in hidden]


def _sheet(path: Path, content: bytes, grid: "CalamineSheet", visible: list[str]) -> Sheet:
    shown = Shown()
    if content.startswith(_ZIP):
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                shown = shown_in(archive, grid.name)
        except (ParseError, KeyError, ValueError):
            warn(f"{path}: its formats cannot be read, so numbers may lack leading zeros. Save it again to mend that.")
    for (top, left), (bottom, _) in grid.merged_cell_ranges or ():
        if bottom > top:
            shown.merged_down[top].append((left, bottom))
    if shown.uncalculated:
        cells = some((cell_name(*place) for place in shown.uncalculated[:5]), len(shown.uncalculated))
        warn(
            f"{path}, sheet {grid.name}: the formulas in {cells} were never calculated, so they are read as empty "
            "or 0. Open the workbook in Excel or LibreOffice, and save it again."
        )
    return Sheet(grid.name, tuple(name for name in visible if name != grid.name), grid, shown)


def _first_with_a_table(grids: Iterator["CalamineSheet"]) -> "CalamineSheet | None":
    """A cover sheet of notes has one column; it is taken only if no sheet has more."""
    fallback = None
    for grid in grids:
        if grid.height > 1 and grid.width > 1:
            return grid
        if fallback is None or grid.height > fallback.height:
            fallback = grid
    return fallback


def _named_sheet(path: Path, names: list[str], wanted: str | int) -> str:
    text = str(wanted).strip()
    for name in names:
        if name.strip().casefold() == text.casefold():
            return name
    if text.isdecimal() and 1 <= int(text) <= len(names):
        return names[int(text) - 1]
    raise InputError(path, f"there is no sheet {text!r}", f"Its sheets are: {', '.join(names)}.")


def _check_expansion(path: Path, content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(path, f"the workbook unpacks to over {MAX_UNPACKED_BYTES:,} bytes", _SAVE_AS_CSV)
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml") and _spanned_cells(archive, name) > MAX_SHEET_CELLS:
                cure = f"Delete stray cells far from the table. {_SAVE_AS_CSV}"
                raise InputError(path, f"a sheet spans over {MAX_SHEET_CELLS:,} cells", cure)


def _spanned_cells(archive: zipfile.ZipFile, name: str) -> int:
    """A sheet is unpacked into a dense grid, so one cell in the far corner would exhaust the memory."""
    height, columns, tail = 0, set(), b""
    with archive.open(name) as member:
        while chunk := member.read(1 << 22):
            for letters, row in _FILLED_CELL.findall(tail + chunk):
                columns.add(letters)
                height = max(height, int(row))
            tail = chunk[-200:]
    return height * max(map(column_number, columns), default=0)
