"""`sameas match`, on lists made of the record sets. The peer takes the nearest whole row if it is near enough.

The reference list has one record each of 70% of the things, and the table has other records.
"""

import random
from functools import cache
from pathlib import Path

from sameas.evaluation.counts import Tally
from scoreboard import record_shapes, tfidf
from scoreboard.tables import IN_THE_LIST
from scoreboard.trials import SEED, WHOLE, Job, Result, Trial, read_rows, sameas, sure_counts, write_rows

LISTED_SHARE, LISTED_ROWS, MATCHED_ROWS, OF_ONE_THING = 0.7, 3_000, 600, 5
JOINED = 2


@cache
def split(folder: Path) -> tuple[list[list[str]], list[list[str]], list[set[str]]]:
    """The list, the table without its ids, and for each of the table's rows the id of its match, if it has one."""
    records = record_shapes.read_records(folder)
    rows = {(source, row[0]): row for source, own in records.tables.items() for row in own[1:]}
    listing, *others = sorted(records.tables, key=lambda source: -len(records.tables[source]))
    asking, chance = others[0] if others else listing, random.Random(SEED)
    listed, asked = [], []
    for members in sorted(records.clusters(), key=lambda members: len(members) == 1):
        first = next((ref for ref in members if ref[0] == listing), None)
        is_listed = first and chance.random() < LISTED_SHARE and len(listed) < LISTED_ROWS
        listed += [rows[first]] if is_listed else []
        own = [ref for ref in members if ref[0] == asking and (ref != first or (len(members) == 1 and not is_listed))]
        if len(asked) < MATCHED_ROWS:
            asked += [(rows[ref][1:], {first[1]} if is_listed else set()) for ref in own[:OF_ONE_THING]]
    table = [records.tables[asking][0][1:], *(row for row, _ in asked)]
    return [records.tables[listing][0], *listed], table, [right for _, right in asked]


def parts(trial: Trial) -> tuple[list[list[str]], list[list[str]], list[set[str]]]:
    """As `split`, in the trial's shape: the main columns alone, or the table's with its next texts in one cell."""
    listed, table, right = split(trial.folder)
    if trial.shape == WHOLE:
        return listed, table, right
    main = record_shapes.main_column([["", *row] for row in table])
    if trial.shape == "main-column":
        return record_shapes.main_column(listed), [row[1:] for row in main], right
    others = (
        [cell for cell in row if cell != name and " " in cell][:JOINED]
        for row, (_, name) in zip(table, main, strict=True)
    )
    return listed, [[", ".join([name, *more])] for (_, name), more in zip(main, others, strict=True)], right


def gold(trial: Trial) -> dict[int, set[str]]:
    return dict(enumerate(parts(trial)[2], 1))


def match(trial: Trial, out: Path) -> list[list[str]]:
    listed, table, _ = parts(trial)
    files = write_rows(out / "table.csv", table), write_rows(out / "list.csv", listed)
    kb = f"list.{trial.name}" + ".names" * (trial.shape == "main-column")
    sameas("match", *files, "--kb", kb, "--no-save", "--out", out / "matched.csv")
    return read_rows(out / "matched.csv")


def scored(trial: Trial, said: dict[int, tuple[str, float]]) -> Result:
    right = gold(trial)
    answers = [(score, key in right[row]) for row, (key, score) in said.items()]
    tally = Tally(sum(is_right for _, is_right in answers), len(answers), sum(map(bool, right.values())))
    return Result({"f1": tally.f1, "precision": tally.precision}, sure_counts(answers))


def ours(trial: Trial, out: Path) -> Result:
    header, *rows = match(trial, out)
    key = header.index("match_id")
    return scored(trial, {number: (row[key], float(row[-1])) for number, row in enumerate(rows, 1) if row[-1]})


def peer(trial: Trial, _: Path) -> Result:
    listed, table, _ = parts(trial)
    texts = [" ".join(row) for row in table[1:]]
    found = tfidf.nearest_names(texts, {" ".join(row[1:]): row[0] for row in listed[1:]})
    return scored(trial, {number: found[text] for number, text in enumerate(texts, 1) if found[text][1] >= IN_THE_LIST})


def takes(folder: Path) -> bool:
    clusters = [row[2] for row in read_rows(folder / "gold.csv")]
    return len(set(clusters)) < len(clusters)


def link_if_wide(folder: Path, out: Path) -> bool:
    """The shape is given when the files are written, so a reshaped set is the set itself."""
    for file in folder.iterdir():
        (out / file.name).symlink_to(file.resolve())
    return len(split(folder)[1][0]) > 1


JOB = Job("records", ["f1"], takes, ours, peer, dict.fromkeys(["main-column", "one-column"], link_if_wide))
