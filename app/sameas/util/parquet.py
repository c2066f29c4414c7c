"""Writing rows as Parquet, in bounded memory."""

import pickle
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import IO, Any

from sameas.errors import SameasError
from sameas.util.frames import distinct_names
from sameas_loaders.files import open_binary
from sameas_loaders.tables.typed.parquet import INSTALL

GROUP_ROWS = 20_000
Cells = Sequence[object]


def arrow() -> Any:
    try:
        import pyarrow.parquet
    except ImportError:
        raise SameasError(f"Writing Parquet needs pyarrow. {INSTALL}") from None
    return pyarrow


def write_parquet(
    header: Sequence[str],
    rows: Iterable[Cells],
    file: IO[bytes],
    original: Path | None = None,
    is_kept: Callable[[int], bool] = lambda _: False,
) -> None:
    """Empty text is a missing value. A column that `is_kept` is taken, with its type, from the Parquet `original`."""
    pa, names = arrow(), distinct_names(header)
    with tempfile.TemporaryFile() as spool:
        types = _spool(rows, len(names), spool)
        spooled = _spooled(spool)

        def group(batch: Any, count: int) -> Any:
            cells = list(islice(spooled, count))
            columns = [
                batch[name]
                if batch is not None and is_kept(index) and batch.schema.names.count(name) == 1
                else _array([row[index] for row in cells], types[index])
                for index, name in enumerate(names)
            ]
            return pa.table(columns, names=names)

        groups = (group(batch, len(batch)) for batch in _batches(original)) if original else None
        first = next(groups, None) if groups else None
        first = group(None, GROUP_ROWS) if first is None else first
        with pa.parquet.ParquetWriter(file, first.schema) as writer:
            while first is not None and len(first):
                writer.write_table(first)
                first = next(groups, None) if groups else group(None, GROUP_ROWS)


def _spool(rows: Iterable[Cells], width: int, spool: IO[bytes]) -> list[set[type]]:
    """A column's type is known only after its last row."""
    types: list[set[type]] = [set() for _ in range(width)]
    remaining = iter(rows)
    while batch := [[None if cell == "" else cell for cell in row] for row in islice(remaining, GROUP_ROWS)]:
        for seen, column in zip(types, zip(*batch, strict=True), strict=True):
            seen.update(map(type, column))
        pickle.dump(batch, spool)
    spool.seek(0)
    return [seen - {type(None)} for seen in types]


def _spooled(spool: Any) -> Iterator[Cells]:
    while spool.peek(1):
        yield from pickle.load(spool)


def _batches(path: Path) -> Iterator[Any]:
    with open_binary(path) as stream:
        yield from arrow().parquet.ParquetFile(stream, buffer_size=1 << 20, pre_buffer=False).iter_batches(GROUP_ROWS)


def _array(cells: Cells, types: set[type]) -> Any:
    for name, allowed in (("bool", {bool}), ("int64", {int}), ("double", {int, float})):
        if types and types <= allowed:
            return arrow().array(cells, name)
    return arrow().array([None if cell is None else str(cell) for cell in cells], "string")
