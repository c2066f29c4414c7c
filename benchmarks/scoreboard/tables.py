"""Linking cells. The peer takes the nearest name if it is near enough, and is told which cells to link."""

import random
from functools import partial
from pathlib import Path

from sameas.evaluation import scores
from scoreboard import kbs, tfidf
from scoreboard.trials import SEED, Job, Result, Trial, read_lines, read_rows, sameas, sure_counts, write_rows

IN_THE_LIST = 0.7
SAMPLED_CELLS = 2_500
Place = tuple[str, int, int]


def gold(folder: Path) -> dict[Place, set[str]]:
    """Each judged cell's right entities, which are none if the knowledge base lacks its own."""
    rows = [[*row, scores.NIL] for row in read_rows(folder / "gold/nil.csv")] + read_rows(folder / "gold/cea.csv")
    return {(name, int(row), int(column)): set(iris.split()) - {scores.NIL} for name, row, column, iris in rows}


def texts(folder: Path) -> dict[Place, str]:
    tables = {file.stem: read_rows(file) for file in folder.glob("tables/*.csv")}
    return {(name, row, column): tables[name][row][column] for name, row, column in gold(folder)}


def scored(trial: Trial, out: Path) -> dict[str, float]:
    return {name.removeprefix("cea_"): value for name, value in scores.tables(trial.folder, out).items()}


def annotate(trial: Trial, out: Path) -> list[dict]:
    said = out / "said.jsonl"
    sameas("table", "annotate", trial.folder / "tables", "--kb", kbs.loaded(trial), "--no-save", "--out", said)
    return list(read_lines(said))


def ours(trial: Trial, out: Path) -> Result:
    tables, right = annotate(trial, out), gold(trial.folder)
    links = {(t["name"], c["row"], c["column"]): c for t in tables for c in t["cells"] if c["entity"]}
    write_rows(out / "cea.csv", ([*place, cell["entity"]] for place, cell in links.items()))
    write_rows(out / "cta.csv", ([t["name"], c["index"], c["type"]] for t in tables for c in t["columns"] if c["type"]))
    pairs = ([t["name"], r["subject"], r["object"], r["predicate"]] for t in tables for r in t["relations"])
    write_rows(out / "cpa.csv", pairs)
    sure = sure_counts((c["score"], c["entity"] in right[place]) for place, c in links.items() if place in right)
    return Result(scored(trial, out), sure)


def peer(trial: Trial, out: Path) -> Result:
    cells = texts(trial.folder)
    found = tfidf.nearest_names(list(cells.values()), kbs.names(trial.folder))
    write_rows(out / "cea.csv", ([*at, found[text][0]] for at, text in cells.items() if found[text][1] >= IN_THE_LIST))
    return Result(scored(trial, out))


def reshape(shape: str, folder: Path, out: Path) -> bool:
    right, names = gold(folder), sorted(file.stem for file in folder.glob("tables/*.csv"))
    names = random.Random(SEED).sample(names, max(1, round(len(names) * min(1, SAMPLED_CELLS / len(right)))))
    right = {place: iris for place, iris in right.items() if place[0] in names}
    tables = {name: read_rows(folder / f"tables/{name}.csv") for name in names}
    cells = {cell for rows in tables.values() for row in rows for cell in row}
    removed = kbs.reshape(folder, out, shape, set().union(*right.values()), cells)
    for name, rows in tables.items():
        write_rows(out / f"tables/{name}.csv", rows)
    # A cell that the set's own gold leaves out of precision stays out of it.
    left = {place: iris - (removed or set()) for place, iris in right.items()}
    targets = {(name, int(row), int(column)) for name, row, column, _ in read_rows(folder / "gold/cea.csv")}
    write_rows(
        out / "gold/cea.csv", ([*p, " ".join(sorted(own)) or scores.NIL] for p, own in left.items() if p in targets)
    )
    write_rows(out / "gold/nil.csv", (place for place, own in left.items() if not own))
    return removed is not None


RESHAPES = {shape: partial(reshape, shape) for shape in kbs.SHAPES}
JOB = Job("tables", ["f1"], lambda folder: (folder / "gold/cea.csv").exists(), ours, peer, RESHAPES)
