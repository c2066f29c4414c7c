"""A set of tables, and its other shapes: with less in its knowledge base, with one column, and with few rows."""

import random
from functools import partial
from pathlib import Path

from sameas.evaluation import scores
from scoreboard import kbs
from scoreboard.trials import SEED, read_rows, write_rows

SAMPLED_CELLS = 2_500
JOINED_CELLS = 2
FEW_ROWS, SHORT_TABLES = 4, 80
Place = tuple[str, int, int]


def gold(folder: Path) -> dict[Place, set[str]]:
    """Each judged cell's right entities, which are none if the knowledge base lacks its own."""
    rows = [[*row, scores.NIL] for row in read_rows(folder / "gold/nil.csv")] + read_rows(folder / "gold/cea.csv")
    return {(name, int(row), int(column)): set(iris.split()) - {scores.NIL} for name, row, column, iris in rows}


def texts(folder: Path) -> dict[Place, str]:
    tables = {file.stem: read_rows(file) for file in folder.glob("tables/*.csv")}
    return {(name, row, column): tables[name][row][column] for name, row, column in gold(folder)}


def _sampled(folder: Path) -> tuple[dict[str, list[list[str]]], dict[Place, set[str]]]:
    right, names = gold(folder), sorted(file.stem for file in folder.glob("tables/*.csv"))
    names = random.Random(SEED).sample(names, max(1, round(len(names) * min(1, SAMPLED_CELLS / len(right)))))
    tables = {name: read_rows(folder / f"tables/{name}.csv") for name in names}
    return tables, {place: iris for place, iris in right.items() if place[0] in tables}


def _write(folder: Path, out: Path, tables: dict, right: dict[Place, set[str]], moved=lambda place: place) -> None:
    for name, rows in tables.items():
        write_rows(out / f"tables/{name}.csv", rows)
    # A cell that the set's own gold leaves out of precision stays out of it.
    targets = {(name, int(row), int(column)) for name, row, column, _ in read_rows(folder / "gold/cea.csv")}
    judged = ([*moved(place), " ".join(sorted(own)) or scores.NIL] for place, own in right.items() if place in targets)
    write_rows(out / "gold/cea.csv", judged)
    write_rows(out / "gold/nil.csv", (moved(place) for place, own in right.items() if not own))


def reshape_kb(shape: str, folder: Path, out: Path) -> bool:
    tables, right = _sampled(folder)
    cells = {cell for rows in tables.values() for row in rows for cell in row}
    removed = kbs.reshape(folder, out, shape, set().union(*right.values()), cells)
    _write(folder, out, tables, {place: iris - (removed or set()) for place, iris in right.items()})
    return removed is not None


def without_columns(folder: Path, out: Path) -> bool:
    """Every second table has lost all its entities, so that only their namesakes are left."""
    tables, right = _sampled(folder)
    if len(tables) < 2:
        return False
    emptied = sorted(tables)[::2]
    removed = set().union(*(iris for place, iris in right.items() if place[0] in emptied))
    cells = {cell for rows in tables.values() for row in rows for cell in row}
    kbs.reshape(folder, out, "columns-missing", set().union(*right.values()), cells, removed)
    _write(folder, out, tables, {place: iris - removed for place, iris in right.items()})
    return True


def one_column(is_joined: bool, folder: Path, out: Path) -> bool:
    """Each table's first judged column: alone, or with the row's other texts after it in one cell."""
    tables, right = _sampled(folder)
    if all(len(rows[0]) == 1 for rows in tables.values()):
        return False
    first = {name: min((column for table, _, column in right if table == name), default=0) for name in tables}

    def cell(row: list[str], own: int) -> str:
        others = [text for index, text in enumerate(row) if index != own and is_joined and text[:1].isalpha()]
        return ", ".join([*row[own : own + 1], *others[:JOINED_CELLS]])

    cut = {name: [[cell(row, first[name])] for row in rows] for name, rows in tables.items()}
    _write(folder, out, cut, {at: iris for at, iris in right.items() if at[2] == first[at[0]]}, lambda at: (*at[:2], 0))
    (out / "kb.nt.gz").symlink_to(kbs.kb_file(folder).resolve())
    return True


def few_rows(folder: Path, out: Path) -> bool:
    """Many short tables, cut from the long ones."""
    tables, right = _sampled(folder)
    pieces = [(name, start) for name, rows in tables.items() for start in range(1, len(rows), FEW_ROWS)]
    pieces = set(random.Random(SEED).sample(pieces, min(len(pieces), SHORT_TABLES)))

    def piece(place: Place) -> tuple[str, int]:
        return place[0], place[1] - (place[1] - 1) % FEW_ROWS

    def moved(place: Place) -> Place:
        return "{}-{}".format(*piece(place)), (place[1] - 1) % FEW_ROWS + 1, place[2]

    cut = {f"{name}-{start}": [tables[name][0], *tables[name][start : start + FEW_ROWS]] for name, start in pieces}
    _write(folder, out, cut, {place: iris for place, iris in right.items() if piece(place) in pieces}, moved)
    (out / "kb.nt.gz").symlink_to(kbs.kb_file(folder).resolve())
    return True


RESHAPES = {shape: partial(reshape_kb, shape) for shape in kbs.SHAPES} | {
    "columns-missing": without_columns,
    "main-column": partial(one_column, False),
    "one-column": partial(one_column, True),
    "4-rows": few_rows,
}
