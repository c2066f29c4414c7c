"""The lines of type on a PDF's pages, with their places and fonts."""

import ctypes
import math
import re
import threading
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2  # type: ignore[import-untyped, unused-ignore]
import pypdfium2.raw as pdfium  # type: ignore[import-untyped, unused-ignore]

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_binary

MAX_PAGES = 2_000
MAX_BYTES = 500_000_000

_PDFIUM = threading.Lock()  # PDFium is not thread-safe, even across documents.
_BOLD = re.compile(r"bold|medi|black|demi|heavy|cmbx|sfbx|[-.]b\b", re.IGNORECASE)
_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
_LOOSE_ACCENTS = {"´": "\u0301", "¨": "\u0308", "ˆ": "\u0302", "˜": "\u0303", "ˇ": "\u030c"}
_LOOSE_ACCENT = re.compile(f"([{''.join(_LOOSE_ACCENTS)}])([A-Za-z])")
_LINE_END_HYPHENS = (0x02, 0xAD, 0xFFFE)
_LINE_NUMBER_STEPS = (1, 2, 5, 10)
_PROSE_GLYPHS = 30


@dataclass(frozen=True)
class Line:
    text: str
    page: int
    left: float
    right: float
    baseline: float  # From the foot of the page.
    size: float
    bold: bool
    cells: tuple[str, ...]  # The text, cut where it has a wide space.
    lead: str  # Its first words, if they are bold and the rest is not.


class _Glyph(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float
    size: float
    bold: bool
    after_space: bool


def read_pages(path: Path) -> list[list[Line]]:
    """Each page's lines in the order in which they were drawn."""
    with open_binary(path) as stream:
        content = stream.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise InputError(path, f"it is larger than {MAX_BYTES // 1_000_000} MB", "Split it into smaller files.")
    with _PDFIUM:
        try:
            document = pypdfium2.PdfDocument(content)
            try:
                if len(document) > MAX_PAGES:
                    raise InputError(path, f"it has over {MAX_PAGES:,} pages", "Split it into smaller files.")
                return [_page_lines(page, number) for number, page in enumerate(document)]
            finally:
                document.close()
        except pypdfium2.PdfiumError as error:
            if "password" in str(error).lower():
                raise InputError(path, "the PDF is locked with a password", "Save a copy without one.") from None
            raise InputError(path, "this is not a PDF, or it is damaged", "Fetch or export it again.") from None


def _page_lines(page: Any, number: int) -> list[Line]:
    text_page = page.get_textpage()
    rows: list[list[_Glyph]] = []
    for glyph in _glyphs(text_page, math.radians(page.get_rotation())):
        if rows and _continues(rows[-1][-1], glyph):
            rows[-1].append(glyph)
        else:
            rows.append([glyph])
    text_page.close()
    page.close()
    return [_line(row, number) for row in _without_line_numbers(rows)]


def _without_line_numbers(rows: list[list[_Glyph]]) -> list[list[_Glyph]]:
    """A manuscript's line numbers count evenly down a strip of the page in which there is no prose."""
    numbers = [digits for row in rows for digits in _numbers_at_ends(row)]
    dropped: set[_Glyph] = set()
    while numbers:
        x, reach = numbers[0][-1].left, 2 * numbers[0][0].size
        strip = [digits for digits in numbers if abs(digits[-1].left - x) <= reach]
        numbers = [digits for digits in numbers if abs(digits[-1].left - x) > reach]
        glyphs = {glyph for digits in strip for glyph in digits}
        if _count_evenly(strip):
            prose = [kept for row in rows if len(kept := [each for each in row if each not in glyphs]) > _PROSE_GLYPHS]
            # The row numbers of a table, and the numbers of headings, stand within the width of the text.
            if sum(row[0].left < x + reach / 4 and x < row[-1].right for row in prose) < len(prose) / 5:
                dropped |= glyphs
    return [kept for row in rows if (kept := [glyph for glyph in row if glyph not in dropped])] if dropped else rows


def _numbers_at_ends(row: list[_Glyph]) -> Iterator[list[_Glyph]]:
    """The row if it is a number, or else the numbers that a gap sets off from its beginning and its end."""

    def gap_before(index: int) -> bool:
        return index in (0, len(row)) or row[index].left - row[index - 1].right > 0.5 * row[index].size

    def are_digits(start: int, end: int) -> bool:
        return end > start and all(glyph.text.isdecimal() for glyph in row[start:end])

    end = next(index for index in range(1, len(row) + 1) if gap_before(index) or index > 5)
    if gap_before(end) and are_digits(0, end):
        yield row[:end]
    start = next(index for index in range(len(row) - 1, -1, -1) if gap_before(index) or index < len(row) - 5)
    if start and gap_before(start) and are_digits(start, len(row)):
        yield row[start:]


def _count_evenly(numbers: list[list[_Glyph]]) -> bool:
    downwards = sorted(numbers, key=lambda digits: -digits[0].baseline)
    values = [int("".join(glyph.text for glyph in digits)) for digits in downwards]
    steps = Counter(later - earlier for earlier, later in pairwise(values))
    return max(steps[step] for step in _LINE_NUMBER_STEPS) >= max(2, 0.7 * steps.total())


def _glyphs(text_page: Any, rotation: float) -> Iterator[_Glyph]:
    handle, matrix, box = text_page.raw, pdfium.FS_MATRIX(), pdfium.FS_RECTF()
    x, y, font = ctypes.c_double(), ctypes.c_double(), ctypes.create_string_buffer(128)
    cos, sin = math.cos(rotation), math.sin(rotation)
    after_space = bold = False
    last_y = 0.0
    for index in range(text_page.count_chars()):
        code = pdfium.FPDFText_GetUnicode(handle, index)
        text = "-" if code in _LINE_END_HYPHENS else chr(min(code, 0x10FFFF))
        if text.isspace() or unicodedata.category(text) in ("Cc", "Co", "Cs", "Cn"):
            after_space = after_space or text.isspace()
            continue
        pdfium.FPDFText_GetMatrix(handle, index, matrix)
        along, across = matrix.a * cos + matrix.b * sin, matrix.b * cos - matrix.a * sin
        if abs(across) > 0.2 * along:
            continue  # Stamps in the margin and the labels of axes.
        pdfium.FPDFText_GetCharOrigin(handle, index, x, y)
        pdfium.FPDFText_GetLooseCharBox(handle, index, box)
        if after_space or index == 0 or abs(y.value - last_y) > 1:
            pdfium.FPDFText_GetFontInfo(handle, index, font, len(font), None)
            bold = bool(_BOLD.search(font.value.decode("latin-1")))
        size = pdfium.FPDFText_GetFontSize(handle, index) * math.hypot(matrix.c, matrix.d)
        left = x.value * cos + y.value * sin
        width = abs((box.right - box.left) * cos + (box.top - box.bottom) * sin)
        yield _Glyph(text, left, left + width, y.value * cos - x.value * sin, round(abs(size), 1), bold, after_space)
        after_space, last_y = False, y.value


def _continues(last: _Glyph, glyph: _Glyph) -> bool:
    size = max(last.size, glyph.size)
    return abs(glyph.baseline - last.baseline) < 0.7 * size and -2 * size < glyph.left - last.right < 1.6 * size


def _line(row: list[_Glyph], page: int) -> Line:
    size = Counter(glyph.size for glyph in row).most_common(1)[0][0]
    baseline = next(glyph.baseline for glyph in row if glyph.size == size)
    text, lead, right = "", None, row[0].left
    for glyph in row:
        raised = glyph.size < 0.85 * size and glyph.baseline > baseline + 0.2 * size
        # A raised sign after a word or a stop points to a note; after a symbol it is a power or a charge.
        if raised and not glyph.text.isalpha() and re.search(r"(?:[^\W\d]{3}|[.,;:)”])$", text[-3:]):
            continue
        if lead is None and not glyph.bold and glyph.text.isalpha():
            lead = text
        if text and glyph.left - right > 0.8 * size:
            text += "\t"
        elif text and glyph.after_space:
            text += " "
        text, right = text + glyph.text, glyph.right
    text = _LOOSE_ACCENT.sub(lambda match: match[2] + _LOOSE_ACCENTS[match[1]], text.translate(_LIGATURES))
    bold = sum(glyph.bold for glyph in row) > 0.9 * len(row)
    cells = tuple(unicodedata.normalize("NFC", text).split("\t"))
    return Line(
        " ".join(cells), page, row[0].left, row[-1].right, baseline, size, bold, cells, " ".join((lead or "").split())
    )
