"""Read generated files of two sizes, to see that memory does not grow with them."""

import random
import resource
import tempfile
import time
from pathlib import Path

from measuring import Part, apart, main

from sameas_loaders.kb import Reading, read_triples
from sameas_loaders.tables import read_table

SIZES = (100_000, 1_000_000)


def write_parquet(path: Path, count: int) -> None:
    """As one row group, which is the worst case."""
    import numpy as np
    import pyarrow.parquet

    numbers = np.random.default_rng(0).integers(0, 10**9, count)
    columns = {
        "id": np.arange(count),
        "name": [f"Name {number:x}" for number in numbers],
        "zip": [f"{number % 99_999:05}" for number in numbers],
        "born": (numbers % 20_000).astype("datetime64[D]"),
        "share": pyarrow.array(numbers / 10**9, mask=numbers % 7 == 0),
    }
    pyarrow.parquet.write_table(pyarrow.table(columns), path, row_group_size=count)


def write_geonames(path: Path, count: int) -> None:
    chance = random.Random(0)
    with path.open("w", encoding="utf-8") as file:
        for number in range(1, count + 1):
            name = f"Place {chance.getrandbits(40):x}"
            place = [number, name, name, f"{name} Town,Old {name}", chance.uniform(-90, 90), chance.uniform(-180, 180)]
            rest = ["P", "PPL", "US", "", f"{number % 50:02}", number % 900, "", "", chance.randrange(10**6), "", 12]
            print(*place, *rest, "America/Chicago", "2024-01-01", sep="\t", file=file)


def read(path: Path) -> list[object]:
    began = time.process_time()
    items = read_table(path).rows() if path.suffix == ".parquet" else read_triples([path], Reading("urn:b:"))
    count = sum(1 for _ in items)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return [f"{count:,}", f"{time.process_time() - began:.1f}", f"{peak:,.0f}"]


def rows(_: Path):
    for name, write in (("table.parquet", write_parquet), ("allCountries.txt", write_geonames)):
        for count in SIZES:
            with tempfile.TemporaryDirectory() as folder:
                apart(write, path := Path(folder, name), count)
                yield [name, f"{count:,}", f"{path.stat().st_size / 2**20:,.0f}", *apart(read, path)]


PARTS = {"memory": Part("Reading", ["File", "Rows", "File MB", "Rows or triples read", "CPU s", "Peak MB"], rows)}

if __name__ == "__main__":
    main(__doc__, PARTS)
