"""Table annotation: accuracy beside rapidfuzz over all labels, the paper's ablation, and speed."""

import csv
import gzip
import statistics
import tempfile
import time
from itertools import islice
from pathlib import Path
from unittest import mock

from measuring import COST_COLUMNS, Part, apart, kb_of, main, measured
from pyoxigraph import RdfFormat, parse
from rapidfuzz import fuzz, process

import sameas
from sameas.cli.show.tables import annotation_writer
from sameas.evaluation import scores
from sameas.names.normalise import fold
from sameas.tables.api import annotate_each
from sameas.tables.cea import candidates, disambiguation
from sameas.tables.pipeline import Options
from sameas_loaders.tables import read_table

SETS = ("t2dv2", "toughtables", "geoplaces")
FIGURES = ("cea_f1", "cta_f1", "cpa_f1", "nil_left_unlinked")
ABLATIONS = {
    "no row score": (disambiguation, "row_scores", lambda row, index, _: dict.fromkeys(row.cells[index].candidates, 0)),
    "no column score": (disambiguation.Profile, "coherence", lambda *_: 0.0),
    "no popularity": (disambiguation, "POPULARITY", 0.0),
    "no fuzzy search": (candidates, "search_fuzzily", candidates.search_exactly),
}


def sets(data: Path) -> list[Path]:
    return [data / "tables" / name for name in SETS]


def kb_folder(folder: Path) -> Path:
    """A set with no knowledge base of its own uses t2dv2's."""
    return folder if (folder / "kb.nt.gz").exists() else folder.with_name("t2dv2")


def annotate_all(folder: Path, out: Path, save: bool) -> None:
    files, kb = sorted((folder / "tables").glob("*.csv")), kb_folder(folder).name
    with annotation_writer("semtab", out, files, explain=False) as write:
        annotate_each(map(read_table, files), kb, Options(), write, save=save)


def by_rapidfuzz(folder: Path, out: Path) -> None:
    """The baseline: for each target cell, the closest of all labels and aliases. It is told which cells to link."""
    named = {}
    with gzip.open(kb_folder(folder) / "kb.nt.gz") as triples:
        for subject, predicate, value, _ in parse(triples, RdfFormat.N_TRIPLES, lenient=True):
            if predicate.value.endswith("#label"):
                named[fold(value.value)] = subject.value
            elif predicate.value.endswith("#altLabel"):
                named.setdefault(fold(value.value), subject.value)
    tables = {file.stem: list(read_table(file).all_rows()) for file in (folder / "tables").glob("*.csv")}
    targets = [row[:3] for row in csv.reader((folder / "gold/cea.csv").read_text(encoding="utf-8").splitlines())]
    texts = [fold(tables[name][int(row)].cells[int(column)]) for name, row, column in targets]
    names = list(named)
    closest = {text: process.extractOne(text, names, scorer=fuzz.ratio)[0] for text in set(texts) - named.keys()}
    with (out / "cea.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [*at, named[closest.get(text, text)]] for at, text in zip(targets, texts, strict=True)
        )


def measure(folder: Path, annotate) -> list[object]:
    kb_of(kb_folder(folder))
    with tempfile.TemporaryDirectory() as out:
        with measured() as cost:
            annotate(Path(out))
        figures = scores.tables(folder, Path(out))
        linked = len(Path(out, "cea.csv").read_text(encoding="utf-8").splitlines())
    return [*(figures.get(name, "") for name in FIGURES), f"{linked / cost.seconds:,.0f}", *cost.cells()]


def warm_the_server(folder: Path) -> None:
    measure(folder, lambda out: annotate_all(folder, out, save=False))


def accuracy(data: Path):
    apart(warm_the_server, sets(data)[0])
    for folder in sets(data):
        yield [folder.name, *measure(folder, lambda out, folder=folder: annotate_all(folder, out, save=True))]


def baseline(data: Path):
    for folder in sets(data):
        cea, _, _, _, *costs = measure(folder, lambda out, folder=folder: by_rapidfuzz(folder, out))
        yield [folder.name, cea, *costs]


def ablations(data: Path):
    for name, patch in ABLATIONS.items():
        with mock.patch.object(*patch):
            yield [name, *(measure(f, lambda out, f=f: annotate_all(f, out, save=False))[0] for f in sets(data))]


def latency(data: Path):
    """The first 20 rows of each of t2dv2's tables that has so many, one after another."""
    kb, seconds = kb_of(data / "tables/t2dv2"), []
    for file in sorted((data / "tables/t2dv2/tables").glob("*.csv")):
        if len(rows := [row.cells for row in islice(read_table(file).all_rows(), 21)]) == 21:
            began = time.perf_counter()
            sameas.annotate_table(rows, kb, name="twenty rows")
            seconds.append(time.perf_counter() - began)
    yield [len(seconds), statistics.median(seconds), statistics.quantiles(seconds, n=10)[-1]]


SPEED = ["Linked cells/s", *COST_COLUMNS]
PARTS = {
    "accuracy": Part("Links stored", ["Set", "CEA", "CTA", "CPA", "NIL left unlinked", *SPEED], accuracy),
    "baseline": Part("rapidfuzz over all labels", ["Set", "CEA", *SPEED], baseline),
    "ablations": Part("Ablations: CEA", ["Method", *SETS], ablations),
    "latency": Part("Tables of 20 rows, stored", ["Tables", "Median s", "90th percentile s"], latency),
}

if __name__ == "__main__":
    main(__doc__, PARTS)
