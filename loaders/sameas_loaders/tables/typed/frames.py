"""Data frames, Arrow tables and lists of dicts. Their libraries are never imported: each is known by its module."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib.util import find_spec
from typing import Any

from sameas_loaders.errors import InputError
from sameas_loaders.tables.typed.text import BATCH_ROWS, Values

_CURE = "Give a file, a database address, a pandas or Polars frame, an Arrow table, a list of dicts or a list of rows."


def is_of(value: object, library: str, *kinds: str) -> bool:
    return any(cls.__module__.partition(".")[0] == library and cls.__name__ in kinds for cls in type(value).__mro__)


def is_frame(value: object) -> bool:
    return (
        is_of(value, "pandas", "DataFrame")
        or is_of(value, "polars", "DataFrame", "LazyFrame")
        or is_of(value, "pyarrow", "Table", "RecordBatch")
    )


def held(source: Any) -> Any:
    """The data in a form that can be read many times, and that later changes to the user's own do not reorder."""
    if is_of(source, "pandas", "Series", "Index") or is_of(source, "polars", "Series"):
        return held(source.to_frame(source.name or "name"))
    if is_of(source, "pandas", "DataFrame"):
        return source.copy(deep=False)
    if is_of(source, "polars", "DataFrame", "LazyFrame"):
        return source.lazy().collect()
    if is_of(source, "pyarrow", "Array", "ChunkedArray"):
        return held(source.to_pylist())
    if (hasattr(source, "__arrow_c_stream__") or is_of(source, "pyarrow", "RecordBatch")) and find_spec("pyarrow"):
        import pyarrow

        return pyarrow.table(source)
    if isinstance(source, Mapping | bytes | str) or hasattr(source, "read") or not isinstance(source, Iterable):
        raise InputError("The table", f"a value of type {type(source).__name__} is no table", _CURE)
    return _held_rows(list(source))


def _held_rows(rows: list[Any]) -> list[Any]:
    if rows and all(isinstance(row, Mapping) for row in rows):
        return [dict(row) for row in rows]
    for number, row in enumerate(rows, 1):
        if isinstance(row, Mapping | str | bytes) or is_frame(row) or not isinstance(row, Iterable):
            problem = f"it is of type {type(row).__name__}, but the rows must be all lists or all dicts"
            raise InputError("The table", problem, 'For one column, write [{"name": x} for x in xs].', f"row {number}")
    return [list(row) for row in rows]


def has_named_columns(data: Any) -> bool:
    """Of what `held` gives, all but rows of cells."""
    return not isinstance(data, list) or (bool(data) and isinstance(data[0], dict))


def frame_values(data: Any) -> Values:
    values = _values(data)
    if not (names := next(values)):
        raise InputError("The table", "it has no columns", "Check that this is the right frame.")
    yield names
    yield from values


def _values(data: Any) -> Values:
    if isinstance(data, list):
        names = list(dict.fromkeys(name for row in data for name in row))
        yield names
        yield from ([row.get(name) for name in names] for row in data)
    elif is_of(data, "pandas", "DataFrame"):
        yield from _pandas_values(data)
    elif is_of(data, "polars", "DataFrame"):
        yield data.columns
        for part in data.iter_slices(BATCH_ROWS):
            columns = (c.cast(str).cast(float) if str(c.dtype) == "Float32" else c for c in part.get_columns())
            yield from zip(*(column.to_list() for column in columns), strict=True)
    else:
        yield data.schema.names
        yield from arrow_rows(data.to_batches(BATCH_ROWS))


def _pandas_values(frame: Any) -> Values:
    """An index that has a name is data too. It comes last, as in the frame's Parquet file."""
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    names = (" ".join(filter(None, map(str, name))) if isinstance(name, tuple) else name for name in frame.columns)
    yield [*names, *levels]
    for start in range(0, len(frame), BATCH_ROWS):
        part = frame.iloc[start : start + BATCH_ROWS]
        columns = [*(column for _, column in part.items()), *map(part.index.get_level_values, levels)]
        yield from zip(*(c.array if str(c.dtype).lower() == "float32" else c.tolist() for c in columns), strict=True)


def arrow_rows(batches: Iterable[Any]) -> Iterator[Sequence[object]]:
    for batch in batches:
        yield from zip(*map(_arrow_values, batch.columns), strict=True)


def _arrow_values(column: Any) -> list[object]:
    kind = str(column.type)
    if kind == "float":
        column = column.cast("string").cast("double")  # Widened at once, 0.1 would be 0.10000000149.
    elif kind.startswith("timestamp[ns"):
        import pyarrow

        column = column.cast(pyarrow.timestamp("us", column.type.tz), safe=False)  # Python has no nanoseconds.
    return list(column.to_pylist())
