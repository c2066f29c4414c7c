"""JSON Lines, and the JSON files that people save under that name."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_text

_BETWEEN_OBJECTS = re.compile(r"[ \t\r\n,\[\]\x1a]*")
_LINES_AT_ONCE = 20_000
_CURE = "Write one JSON object on each line."


def read_objects(path: Path) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each object with the number of the line on which it begins."""
    with open_text(path) as lines:
        yield from parse_objects(lines, path)


def parse_objects(lines: Iterable[str], source: Path | str) -> Iterator[tuple[int, dict[str, Any]]]:
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        stripped = line.strip().strip("\ufeff\x1a")
        if not stripped:
            continue
        if stripped == "{" or stripped.startswith("["):
            yield from _spread_objects(chain([line], (rest for _, rest in numbered)), number, source)
            return
        try:
            value = json.loads(stripped)
        except (ValueError, RecursionError) as error:
            raise _not_json(source, error, number) from None
        yield number, _as_object(value, source, number)


def _spread_objects(lines: Iterator[str], line: int, source: Path | str) -> Iterator[tuple[int, dict[str, Any]]]:
    """Objects that are indented over several lines, or stand in one array. Only a stretch of lines is in memory."""
    decoder, text, position = json.JSONDecoder(), "", 0
    while True:
        start = _BETWEEN_OBJECTS.match(text, position).end()  # type: ignore[union-attr]
        line += text.count("\n", position, start)
        try:
            value, position = decoder.raw_decode(text, start)
        except (ValueError, RecursionError) as error:
            # A stretch ends with a line, so an object that it cuts short fails at its very end.
            is_cut = isinstance(error, json.JSONDecodeError) and not text[error.pos :].strip()
            more = "".join(islice(lines, _LINES_AT_ONCE + text.count("\n", start))) if is_cut else ""
            if not more and start == len(text):
                return
            if not more:
                raise _not_json(source, error, line + text.count("\n", start, getattr(error, "pos", start))) from None
            text, position = text[start:] + more, 0
            continue
        yield line, _as_object(value, source, line)
        line += text.count("\n", start, position)


def _not_json(source: Path | str, error: Exception, line: int) -> InputError:
    reason = error.msg.lower() if isinstance(error, json.JSONDecodeError) else "it is too deep or too long"
    return InputError(source, f"this is not JSON ({reason})", _CURE, f"line {line}")


def _as_object(value: object, source: Path | str, line: int) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(source, "this is JSON but not an object", _CURE, f"line {line}")
    return value
