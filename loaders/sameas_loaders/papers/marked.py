"""Papers as JSON Lines, whose text is kept exactly and whose mentions may be marked already."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from sameas_loaders.errors import InputError
from sameas_loaders.files import bare_stem
from sameas_loaders.jsonl import read_objects
from sameas_loaders.papers.manuscript import MAX_CHARACTERS, REFERENCES, Manuscript, Section, Span, split_list
from sameas_loaders.papers.plain import is_heading

MAX_MENTIONS = 200_000

_LONE_LINE = re.compile(r"(?:\A|(?<=\n\n)|(?<=\n\r\n))([^\r\n]{1,200})\r?\n\r?\n")
_SURROGATE = re.compile("[\ud800-\udfff]")
_SHAPE = 'A paper is {"id": "a", "text": "...", "mentions": [{"start": 0, "end": 5}]}; "mentions" may be left out.'


def read_marked(path: Path) -> Iterator[Manuscript]:
    count = 0
    for count, (line, record) in enumerate(read_objects(path), 1):
        yield from_record(record, f"{bare_stem(path)}-{count}", str(path), f"line {line}")
    if not count:
        raise InputError(path, "it holds no paper", _SHAPE)


def from_record(record: Mapping[str, Any], default_id: str, source: str, place: str | None = None) -> Manuscript:
    """Of a mention, only its offsets and its type are read."""
    text, marks = record.get("text"), record.get("mentions")
    if not isinstance(text, str):
        raise InputError(source, 'there is no "text"', _SHAPE, place)
    if len(text) > MAX_CHARACTERS:
        raise InputError(source, f"the text has over {MAX_CHARACTERS:,} characters", "Split it into parts.", place)
    if marks is not None and not isinstance(marks, list):
        raise InputError(source, '"mentions" is not a list', _SHAPE, place)
    if marks and len(marks) > MAX_MENTIONS:
        raise InputError(source, f"there are over {MAX_MENTIONS:,} mentions", "Split the paper into parts.", place)
    spans = None if marks is None else tuple(_span(mark, len(text), source, place) for mark in marks)
    text = _string(text)
    sections = _sections(text)
    abstract = next((text[part.start : part.end] for part in sections if part.title.lower() == "abstract"), "")
    return Manuscript(
        id=_string(record.get("id")) or default_id,
        text=text,
        sections=sections,
        source=source,
        title=_string(record.get("title")),
        authors=_strings(record.get("authors")),
        keywords=_strings(record.get("keywords")),
        abstract=_string(record.get("abstract")) or abstract,
        spans=spans,
    )


def _string(value: object) -> str:
    return "" if value is None else _SURROGATE.sub("\ufffd", str(value))


def _strings(value: object) -> tuple[str, ...]:
    return tuple(map(_string, value) if isinstance(value, list) else split_list(_string(value)))


def _span(mark: object, length: int, source: str, place: str | None) -> Span:
    fields = mark if isinstance(mark, dict) else {}
    start, end, type_ = _offset(fields.get("start")), _offset(fields.get("end")), fields.get("type")
    if start is None or end is None:
        raise InputError(source, 'a mention lacks a whole number for "start" or "end"', _SHAPE, place)
    if not 0 <= start < end <= length:
        problem = f"the mention {start}-{end} is empty or outside the text, which has {length} characters"
        raise InputError(source, problem, "Count offsets in code points from 0, with the end excluded.", place)
    return Span(start, end, _string(type_) if isinstance(type_, str) and type_ else None)


def _offset(value: object) -> int | None:
    digits = re.fullmatch(r"(-?[0-9]{1,12})(?:\.0)?", str(value).strip())
    return int(digits[1]) if digits else None


def _sections(text: str) -> tuple[Section, ...]:
    sections, title, start = [], "", 0
    for line in _LONE_LINE.finditer(text):
        if is_heading(line[1].strip()) and text[line.end() : line.end() + 80].strip():
            sections.append(Section(title, start, line.start()))
            title, start = line[1].strip(), line.end()
    sections.append(Section(title, start, len(text)))
    return tuple(
        part for part in sections if text[part.start : part.end].strip() and not REFERENCES.fullmatch(part.title)
    )
