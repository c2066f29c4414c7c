"""A set of records in other shapes: fewer duplicates, fewer columns, no telling headers, and fewer rows."""

import random
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from scoreboard.trials import SEED, read_rows, write_rows

SAMPLED_ROWS = 3_000
Ref = tuple[str, str]


@dataclass(frozen=True)
class Records:
    tables: dict[str, list[list[str]]]
    """By source, its header and its rows. The first column is the id."""
    gold: dict[Ref, str]

    def clusters(self) -> list[list[Ref]]:
        """In an order that is random and fixed, as is that of each one's members."""
        found, refs = defaultdict(list), sorted(self.gold)
        random.Random(SEED).shuffle(refs)
        for ref in refs:
            found[self.gold[ref]].append(ref)
        return random.Random(SEED).sample([found[name] for name in sorted(found)], len(found))

    def only(self, refs: Sequence[Ref]) -> "Records":
        gold = {ref: self.gold[ref] for ref in sorted(refs)}
        tables = {s: [rows[0], *(row for row in rows[1:] if (s, row[0]) in gold)] for s, rows in self.tables.items()}
        return Records({source: rows for source, rows in tables.items() if rows[1:]}, gold)


def record_files(folder: Path) -> list[Path]:
    return [file for file in sorted(folder.glob("*.csv*")) if file.name != "gold.csv"]


def read_records(folder: Path) -> Records:
    tables = {file.name.partition(".")[0]: read_rows(file) for file in record_files(folder)}
    return Records(tables, {(source, key): cluster for source, key, cluster in read_rows(folder / "gold.csv")[1:]})


def sample(rows: int, records: Records) -> Records:
    """Whole clusters, but for those that would be over a fifth of the sample."""
    if len(records.gold) <= rows:
        return records
    return records.only([ref for members in records.clusters() for ref in members[: rows // 5]][:rows])


def thinned(share: float, records: Records) -> Records:
    """One record of each thing, and a second of so many things that these are that share of the rows."""
    clusters, across = records.clusters()[:SAMPLED_ROWS], len(records.tables) == 2
    seconds = [ref for first, *rest in clusters for ref in [r for r in rest if not across or r[0] != first[0]][:1]]
    wanted = max(1, round(len(clusters) * share / (1 - share)))
    return records.only([members[0] for members in clusters] + seconds[:wanted]) if len(seconds) > wanted else records


def main_column(rows: list[list[str]]) -> list[list[str]]:
    """Of the columns that are called a name or a title, or else of all, the one with the most different values."""
    others = range(1, len(rows[0]))
    named = [index for index in others if re.search("name|title", rows[0][index], re.IGNORECASE)]
    main = max(named or others, key=lambda index: len({row[index] for row in rows}))
    return [[row[0], row[main]] for row in rows]


def meaningless_headers(rows: list[list[str]]) -> list[list[str]]:
    return [[rows[0][0], *(f"f{index}" for index in range(1, len(rows[0])))], *rows[1:]]


def one_column(rows: list[list[str]]) -> list[list[str]]:
    if len(rows[0]) == 2:
        return rows
    return [[rows[0][0], "record"], *([row[0], " ".join(filter(None, row[1:]))] for row in rows[1:])]


def each_table(change: Callable[[list[list[str]]], list[list[str]]], records: Records) -> Records:
    sampled = sample(SAMPLED_ROWS, records)
    tables = {source: change(rows) for source, rows in sampled.tables.items()}
    return records if tables == sampled.tables else replace(sampled, tables=tables)


def reshape(change: Callable[[Records], Records], folder: Path, out: Path) -> bool:
    whole = read_records(folder)
    changed = change(whole)
    for source, rows in changed.tables.items():
        write_rows(out / f"{source}.csv", rows)
    write_rows(out / "gold.csv", [["source", "id", "cluster"], *([*ref, name] for ref, name in changed.gold.items())])
    return changed is not whole


CHANGES = {
    "1%-duplicates": partial(thinned, 0.01),
    "10%-duplicates": partial(thinned, 0.1),
    "main-column": partial(each_table, main_column),
    "no-headers": partial(each_table, meaningless_headers),
    "one-column": partial(each_table, one_column),
    "40-rows": partial(sample, 40),
    "400-rows": partial(sample, 400),
}
RESHAPES = {shape: partial(reshape, change) for shape, change in CHANGES.items()}
