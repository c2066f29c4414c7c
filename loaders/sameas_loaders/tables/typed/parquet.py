"""Parquet files, a few rows at a time."""

import json
import re
from pathlib import Path
from typing import Any

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_binary
from sameas_loaders.tables.typed.frames import arrow_rows
from sameas_loaders.tables.typed.text import BATCH_ROWS, Values

INSTALL = "In the checkout, run: pip install '.[parquet]'"
_UNNAMED_INDEX = re.compile(r"__index_level_\d+__")


def parquet_values(path: Path) -> Values:
    try:
        import pyarrow.parquet
    except ImportError:
        raise InputError(path, "reading Parquet needs pyarrow", INSTALL) from None
    read = None
    try:
        with open_binary(path) as stream:
            file = pyarrow.parquet.ParquetFile(stream, buffer_size=1 << 20, pre_buffer=False)
            names = file.schema_arrow.names
            kept = [index for index, name in enumerate(names) if not _UNNAMED_INDEX.fullmatch(name)]
            counters = _counted_indexes(file)
            yield [*(names[index] for index in kept), *counters]
            read = 0
            for row in arrow_rows(batch.select(kept) for batch in file.iter_batches(BATCH_ROWS, use_threads=False)):
                yield (*row, *(numbers[read] for numbers in counters.values())) if counters else row
                read += 1
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
        place = "its footer" if read is None else f"after row {read + 1:,}"
        problem = f"the Parquet file is damaged or cut short ({str(error).strip().splitlines()[0].rstrip('.')})"
        raise InputError(path, problem, "Fetch or export it again.", place) from error


def unpacked_size(path: Path) -> int:
    """About the least that it would take as CSV. A few bytes of Parquet can hold a billion rows that are alike."""
    try:
        import pyarrow.parquet

        with open_binary(path) as stream:
            about = pyarrow.parquet.read_metadata(stream)
    except (ImportError, OSError, ValueError):  # The reader will say what is wrong.
        return 0
    packed = sum(about.row_group(number).total_byte_size for number in range(about.num_row_groups))
    return int(max(packed, 2 * about.num_rows * about.num_columns))


def _counted_indexes(file: Any) -> dict[str, range]:
    """pandas writes an index such as id = 1, 2, 3 as a note, and not as a column."""
    noted = json.loads((file.schema_arrow.metadata or {}).get(b"pandas", "{}")).get("index_columns", ())
    ranges = {i["name"]: range(i["start"], i["stop"], i["step"]) for i in noted if isinstance(i, dict) and i["name"]}
    return {name: numbers for name, numbers in ranges.items() if len(numbers) == file.metadata.num_rows}
