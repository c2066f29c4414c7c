"""The paragraphs of a Word file, as they read with all tracked changes accepted."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_binary

MAX_UNPACKED_BYTES = 100_000_000
_SAVE_AGAIN = "Open it in Word or LibreOffice, and save it as .docx with no password."
_MARKS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Deleted and moved text, formatting, the second copy of each text box, and the reading aids above a word.
_UNSEEN = {"del", "moveFrom", "pPr", "rPr", "Fallback", "rt"}


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str
    """In lower case and in English, whatever the language of Word: `title`, `heading 1`, `caption`."""
    is_aside: bool
    """In a table, a text box or a note."""


def read_paragraphs(path: Path) -> list[Paragraph]:
    """The body, and then the footnotes and endnotes."""
    part = None
    try:
        with open_binary(path) as stream, zipfile.ZipFile(stream) as archive:
            parts = {}
            for part in archive.namelist():
                if wanted := re.fullmatch(r"word/(document|styles|footnotes|endnotes)\d*\.xml", part):
                    if archive.getinfo(part).file_size > MAX_UNPACKED_BYTES:
                        raise InputError(path, f"it unpacks to over {MAX_UNPACKED_BYTES:,} bytes", "Split it.", part)
                    parts[wanted[1]] = fromstring(archive.read(part))
        if "document" not in parts:
            raise InputError(path, "this is no Word file, since it lacks word/document.xml", _SAVE_AGAIN)
        styles = dict(_styles(parts["styles"])) if "styles" in parts else {}
        present = (name for name in ("document", "footnotes", "endnotes") if name in parts)
        return [found for name in present for found in _paragraphs(parts[name], styles, name != "document")]
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ParseError, DefusedXmlException) as error:
        raise InputError(path, f"the Word file is damaged, locked or too old ({error})", _SAVE_AGAIN, part) from error


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _value(element: Element | None, attribute: str = "val") -> str:
    attributes = {} if element is None else element.attrib
    return next((value for name, value in attributes.items() if name.endswith("}" + attribute)), "")


def _is_outlined(element: Element) -> bool:
    return _value(element.find("{*}pPr/{*}outlineLvl")) not in ("", "9")


def _styles(root: Element) -> Iterator[tuple[str, str]]:
    for style in root.iterfind("{*}style"):
        name = _value(style.find("{*}name")).lower()
        is_heading = _is_outlined(style) or _value(style.find("{*}basedOn")).startswith("Heading")
        yield _value(style, "styleId"), "heading" if is_heading and "title" not in name else name


def _paragraphs(parent: Element, styles: dict[str, str], is_aside: bool) -> Iterator[Paragraph]:
    for element in parent:
        tag = _tag(element)
        if tag == "p" and (text := "".join(_pieces(element)).strip()):
            style = _value(element.find("{*}pPr/{*}pStyle"))
            yield Paragraph(text, styles.get(style, "heading" if _is_outlined(element) else style.lower()), is_aside)
        if tag not in _UNSEEN:
            yield from _paragraphs(element, styles, is_aside or tag in ("tbl", "txbxContent"))


def _pieces(parent: Element) -> Iterator[str]:
    for element in parent:
        tag = _tag(element)
        if tag == "t" or tag in _MARKS:
            yield _MARKS.get(tag, element.text or "")
        elif tag not in _UNSEEN and tag != "txbxContent":
            yield from _pieces(element)
