"""Choosing the reader for each document."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from sameas_loaders.documents.document import MAX_CHARACTERS, Document, checked_document
from sameas_loaders.documents.markup import html_text, markdown_text
from sameas_loaders.errors import InputError
from sameas_loaders.files import detect_encoding, open_text, plain_indents, plain_line_ends, plain_suffix, read_text
from sameas_loaders.folders import TABLE_SUFFIXES, files_in
from sameas_loaders.jsonl import parse_objects
from sameas_loaders.messages import note
from sameas_loaders.tables.typed import snapshots

MARKDOWN, HTML = (".md", ".markdown"), (".html", ".htm", ".xhtml")
JSON_LINES, NIF = (".jsonl", ".ndjson", ".json"), (".ttl", ".nif")
SUFFIXES = (".txt", ".text", ".pdf", ".docx", *MARKDOWN, *HTML, *JSON_LINES, *NIF)
MAX_MARKUP_CHARACTERS = 10 * MAX_CHARACTERS
_DELIMITED = (".csv", ".tsv", ".tab")
_STANDARD_INPUT = "standard input"


def document_files(path: Path) -> list[Path]:
    return files_in(path, SUFFIXES)


def holds_several(path: Path) -> bool:
    return plain_suffix(path) in (*JSON_LINES, *NIF)


def read_documents(path: Path, encoding: str | None = None) -> Iterator[Document]:
    for file in document_files(path):
        suffix, source = plain_suffix(file), str(file.resolve())
        if suffix in JSON_LINES:
            with open_text(file, encoding) as lines:
                yield from _from_objects(parse_objects(lines, file), source)
        elif suffix in NIF:
            from sameas_loaders.documents.nif import parse_nif

            yield from parse_nif(read_text(file, encoding), source)
        else:
            yield checked_document(_running_text(file, suffix, encoding), file.name, source=source)


def read_bytes(data: bytes, encoding: str | None = None) -> list[Document]:
    """What came on standard input: JSON Lines if it begins like them, else one text."""
    try:
        text = data.decode(encoding or detect_encoding(data, _STANDARD_INPUT))
    except (UnicodeError, LookupError):
        raise InputError(_STANDARD_INPUT, "the text cannot be decoded", "Send UTF-8, or give --encoding.") from None
    if _begins_with_document(text):
        return list(_from_objects(parse_objects(text.split("\n"), _STANDARD_INPUT), None))
    return [checked_document(_plain_text(text))]


def _begins_with_document(text: str) -> bool:
    try:
        first = json.loads(text.lstrip().partition("\n")[0])
    except (ValueError, RecursionError):
        return False
    return isinstance(first, dict) and "text" in first


def _running_text(file: Path, suffix: str, encoding: str | None) -> str:
    if suffix == ".pdf":
        from sameas_loaders.pdf import read_pdf_text

        return read_pdf_text(file)
    if suffix in (".docx", ".docm"):
        from sameas_loaders.word import read_paragraphs

        return "\n\n".join(paragraph.text for paragraph in read_paragraphs(file))
    if suffix in (".doc", ".odt", ".rtf"):
        raise InputError(file, "this word processor's format is not read", "Save it as .docx, PDF or plain text.")
    if (suffix in TABLE_SUFFIXES and suffix not in _DELIMITED) or suffix == snapshots.SUFFIX:
        raise InputError(file, "this is a table", "Say which of its columns holds the texts, with --column.")
    if suffix in _DELIMITED:
        note(f"{file} is read as one text. --column makes a document of each row.")
    text = _plain_text(read_text(file, encoding, MAX_MARKUP_CHARACTERS))
    return markdown_text(plain_indents(text)) if suffix in MARKDOWN else html_text(text) if suffix in HTML else text


def _plain_text(text: str) -> str:
    return plain_line_ends(text).rstrip("\x1a")


def _from_objects(objects: Iterable[tuple[int, dict[str, Any]]], source: str | None) -> Iterator[Document]:
    where = source or _STANDARD_INPUT
    lines_by_id: dict[str, int] = {}
    for count, (line, record) in enumerate(objects, 1):
        place = f"line {line}"
        text, mentions = record.get("text"), record.get("mentions")
        if not isinstance(text, str):
            raise InputError(where, 'the object has no "text"', 'Write {"id": "a", "text": "..."}.', place)
        if mentions is not None and not (isinstance(mentions, list) and all(isinstance(m, dict) for m in mentions)):
            raise InputError(where, '"mentions" is not a list of objects', 'Write [{"start": 0, "end": 5}].', place)
        spans = None if mentions is None else [(_offset(m.get("start")), _offset(m.get("end"))) for m in mentions]
        name = str(record["id"]) if record.get("id") is not None else str(count) if source else None
        if name is not None and lines_by_id.setdefault(name, line) != line:
            raise InputError(where, f"line {lines_by_id[name]} has the id {name!r} too", "Make the ids differ.", place)
        yield checked_document(text, name, spans, source, place)


def _offset(value: Any) -> Any:
    """A data frame writes 5 as 5.0, and some exports as "5"."""
    whole = (isinstance(value, float) and value.is_integer()) or (isinstance(value, str) and value.isdecimal())
    return int(value) if whole else value
