"""What a workbook shows but does not store in its cells: merged cells, leading zeros and percentages."""

import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from sameas_loaders.tables.cells import cell_text

PERCENT = "%"
_BUILT_IN = {"9": PERCENT, "10": PERCENT}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')
_CODE_OF_DIGITS = re.compile(r'(?:0|"[^"0]*"|\\[^0]|[-/ ()+])+')
_CHUNK_BYTES = 1 << 22
_PLACE = rb'<(?:\w+:)?c (?=[^<>]*?\br="([A-Z]{1,3})(\d{1,7})")'
_FORMULA = rb'(?![^<>]*\bt="str")[^<>]*><(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</[\w:]+>)'
_NO_VALUE = rb"</|<(?:\w+:)?v ?/>|<(?:\w+:)?v></"
_OF_NOTE_IN_ODS = re.compile(rb'rows-spanned="(?!1")|:p>0\d|"percentage"|:formula=')


@dataclass
class Shown:
    """Rows and columns count from 0."""

    merged_down: dict[int, list[tuple[int, int]]] = field(default_factory=lambda: defaultdict(list))
    """For a row, each merged cell that begins in it: its column and its last row."""
    formats: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    """By column and row: PERCENT, or a pattern with a 0 for each digit."""
    uncalculated: list[tuple[int, int]] = field(default_factory=list)


def formatted(value: object, pattern: str) -> str:
    """No digit is rounded away: a number that its pattern cannot hold stays as it is."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return cell_text(value)
    if pattern == PERCENT:
        return cell_text(value * 100.0) + PERCENT
    digits = cell_text(value).zfill(pattern.count("0"))
    if not digits.isdecimal():
        return cell_text(value)
    excess = len(digits) - pattern.count("0")
    places = iter([digits[: excess + 1], *digits[excess + 1 :]])
    return re.sub("0", lambda _: next(places), pattern).strip()


def column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def cell_name(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{row + 1}"


def shown_in(archive: zipfile.ZipFile, sheet: str) -> Shown:
    if "xl/workbook.xml" in archive.namelist():
        return _in_xlsx(archive, sheet)
    if "content.xml" in archive.namelist() and any(map(_OF_NOTE_IN_ODS.search, _pieces(archive, "content.xml"))):
        return _in_ods(archive, sheet)
    return Shown()


def _in_xlsx(archive: zipfile.ZipFile, sheet: str) -> Shown:
    """By patterns, since parsing a large sheet again would take several times as long as reading it did."""
    shown, patterns = Shown(), _style_patterns(archive)
    styled = re.compile(_PLACE + rb'[^<>]*?\bs="(%s)"' % b"|".join(patterns))
    # Some programs store 0 for every formula, and ask for the workbook to be calculated when it is opened.
    zero = rb"|<v>0</" if re.search(rb'fullCalcOnLoad="(?:1|true)"', archive.read("xl/workbook.xml")) else b""
    uncalculated = re.compile(_PLACE + _FORMULA + rb"(?:%s%s)" % (_NO_VALUE, zero))
    for piece in _pieces(archive, _sheet_member(archive, sheet)):
        for letters, row, style in styled.findall(piece) if patterns else ():
            shown.formats[column_number(letters) - 1][int(row) - 1] = patterns[style]
        for letters, row in uncalculated.findall(piece) if re.search(rb"[<:]f[ >]", piece) else ():
            shown.uncalculated.append((int(row) - 1, column_number(letters) - 1))
    return shown


def _pieces(archive: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    """A member in pieces that end with a row."""
    rest = b""
    with archive.open(member) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            piece, end, rest = (rest[-_CHUNK_BYTES:] + chunk).rpartition(b"row>")
            yield piece + end
    yield rest


def _sheet_member(archive: zipfile.ZipFile, sheet: str) -> str:
    sheets = _elements(archive, "xl/workbook.xml", "sheet")
    link = {each.get("name"): _attributes(each).get("id") for each in sheets}[sheet]
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    target = {each.get("Id"): each.attrib["Target"] for each in links}[link]
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _style_patterns(archive: zipfile.ZipFile) -> dict[bytes, str]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    own = (each for listed in _elements(archive, "xl/styles.xml", "numFmts") for each in listed)
    patterns = _BUILT_IN | {each.get("numFmtId", ""): _pattern(each.get("formatCode", "")) for each in own}
    styles = (each for listed in _elements(archive, "xl/styles.xml", "cellXfs") for each in listed)
    found = {b"%d" % index: patterns.get(style.get("numFmtId", "")) for index, style in enumerate(styles)}
    return {style: pattern for style, pattern in found.items() if pattern}


def _pattern(code: str) -> str:
    """Only formats that change what a number says are heeded: `00000`, `000-00-0000`, `"ID"000` and `0.0%`."""
    code = code.partition(";")[0]
    if PERCENT in _LITERAL.sub("", code):
        return PERCENT
    if _CODE_OF_DIGITS.fullmatch(code) and code.count("0") > 1:
        return _LITERAL.sub(lambda found: found[1] or found[2] or "", code)
    return ""


def _elements(archive: zipfile.ZipFile, member: str, tag: str) -> list[Element]:
    return list(ElementTree.fromstring(archive.read(member)).iterfind(f".//{{*}}{tag}"))


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _in_ods(archive: zipfile.ZipFile, sheet: str) -> Shown:
    shown, row, is_wanted = Shown(), 0, False
    with archive.open("content.xml") as stream:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            if event == "start" and element.tag.endswith("}table"):
                is_wanted = _attributes(element).get("name") == sheet
            elif event == "end" and element.tag.endswith("}table-row"):
                rows = range(row, row + int(_attributes(element).get("number-rows-repeated", 1)))
                if is_wanted:
                    _note_ods_row(element, rows, shown)
                    row = rows.stop
                element.clear()
    return shown


def _note_ods_row(element: Element, rows: range, shown: Shown) -> None:
    column = 0
    for cell in element:
        said, text = _attributes(cell), "".join(cell.itertext()).strip()
        columns = range(column, column + int(said.get("number-columns-repeated", 1)))
        column = columns.stop
        if (height := int(said.get("number-rows-spanned", 1))) > 1:
            shown.merged_down[rows.start].append((columns.start, rows.start + height - 1))
        if "formula" in said and "value-type" not in said and not len(cell):
            shown.uncalculated.append((rows.start, columns.start))
        is_padded = said.get("value-type") == "float" and re.fullmatch(r"0[\d/ -]*\d", text)
        if is_padded or said.get("value-type") == "percentage":
            for index in columns:
                shown.formats[index] |= dict.fromkeys(rows, re.sub(r"\d", "0", text) if is_padded else PERCENT)
