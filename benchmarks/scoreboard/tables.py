"""Linking cells. The peer takes the nearest name if it is near enough, and is told which cells to link."""

from pathlib import Path

from sameas.evaluation import scores
from scoreboard import kbs, tfidf
from scoreboard.table_shapes import RESHAPES, gold, texts
from scoreboard.trials import Job, Result, Trial, read_lines, sameas, sure_counts, write_rows

IN_THE_LIST = 0.7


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


JOB = Job("tables", ["f1"], lambda folder: (folder / "gold/cea.csv").exists(), ours, peer, RESHAPES)
