"""Typed values as the text that a clean CSV file would have."""

import datetime
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from sameas_loaders.tables.cells import cell_text, clean_text

Values = Iterator[Sequence[object]]
"""The columns' names, and then each row."""
BATCH_ROWS = 2_000


def text_rows(values: Iterable[Sequence[object]]) -> Iterator[list[str]]:
    rows = iter(values)
    # A row of empty names would be taken for a blank one, and the first record for the header.
    yield [value_text(name) or f"column {number}" for number, name in enumerate(next(rows), 1)]
    for row in rows:
        yield [value_text(value) for value in row]


def value_text(value: object) -> str:
    if type(value) is str:
        return clean_text(value) if value.isascii() else clean_text(value.encode(errors="replace").decode())
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if type(value) in (int, float, bool, datetime.date, datetime.datetime):
        return cell_text(value)
    if isinstance(value, Decimal):
        return format(value, "f") if value.is_finite() else ""
    if isinstance(value, bytes | bytearray | memoryview):
        try:
            return clean_text(bytes(value).decode())
        except UnicodeError:
            return value.hex()
    if isinstance(value, Mapping):
        return json.dumps({str(key): item for key, item in value.items()}, ensure_ascii=False, default=value_text)
    if isinstance(value, list | tuple | set | frozenset):
        texts = list(filter(None, map(value_text, value)))
        return "; ".join(texts if isinstance(value, list | tuple) else sorted(texts))
    return value_text(_from_numpy(value)) if type(value).__module__ == "numpy" else cell_text(value)


def _from_numpy(value: Any) -> object:
    kind = type(value).__name__
    if kind.startswith("float"):
        return float(str(value))  # Widened, a float32's 0.1 would be 0.10000000149.
    plain = value.astype("datetime64[us]") if kind == "datetime64" else value
    return plain.tolist()
