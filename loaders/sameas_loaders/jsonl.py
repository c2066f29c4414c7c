"""JSON Lines, and the JSON files that people save under that name."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_text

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
            yield from _spread_objects("".join(chain([line], (rest for _, rest in numbered))), number, source)
            return
        try:
            value = json.loads(stripped)
        except (ValueError, RecursionError) as error:
            raise _not_json(source, error, number) from None
        yield number, _as_object(value, source, number)


def _spread_objects(text: str, first_line: int, source: Path | str) -> Iterator[tuple[int, dict[str, Any]]]:
    """Objects that are indented over several lines, or stand in one array."""
    decoder = json.JSONDecoder()
    position, line = 0, first_line
    while position < len(text):
        if text[position] in " \t\r\n,[]":
            end = position + 1
        else:
            try:
                value, end = decoder.raw_decode(text, position)
            except (ValueError, RecursionError) as error:
                raise _not_json(source, error, first_line + getattr(error, "lineno", 1) - 1) from None
            yield line, _as_object(value, source, line)
        line += text.count("\n", position, end)
        position = end


def _not_json(source: Path | str, error: Exception, line: int) -> InputError:
    reason = error.msg.lower() if isinstance(error, json.JSONDecodeError) else "it is too deep or too long"
    return InputError(source, f"this is not JSON ({reason})", _CURE, f"line {line}")


def _as_object(value: object, source: Path | str, line: int) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(source, "this is JSON but not an object", _CURE, f"line {line}")
    return value
