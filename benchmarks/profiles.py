"""Resolving records: accuracy and cost beside Splink, and the gain from review."""

import csv
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np
from measuring import COST_COLUMNS, Part, apart, main, measured

from sameas.evaluation import files, scores
from sameas.profiles import api, pipeline
from sameas.profiles.incremental import reloads
from sameas.profiles.loading import ReadOptions, load
from sameas.profiles.settings import Settings
from scoreboard import left_out
from scoreboard.trials import read_rows, write_rows

REVIEWED, ADDED = 50, 20
TIMED, ROUNDS = "historical_50k", 3
COLLECTION = "benchmark"
WITH_SPLINK = ("abt_buy", "chicago_sites", "dblp_acm", "febrl3", "historical_50k", "patstat", "senzing_demo")


class RecordSet:
    def __init__(self, folder: Path) -> None:
        self.folder, self.name = folder, folder.name
        self.files = [file for file in sorted(folder.glob("*.csv*")) if file.name != "gold.csv"]
        self.gold = {":".join(record): cluster for record, cluster in files.clusters(folder / "gold.csv").items()}
        sources = sorted({ref.partition(":")[0] for ref in self.gold})
        self.is_linkage = len(sources) == 2

    def score(self, clusters: Mapping[str, object]) -> list[float]:
        """Pairwise precision, recall and F1."""
        with tempfile.TemporaryDirectory() as scratch:
            with Path(scratch, "clusters.csv").open("w", encoding="utf-8", newline="") as file:
                rows = ([*ref.split(":", 1), cluster] for ref, cluster in clusters.items())
                csv.writer(file).writerows([["source", "id", "cluster"], *rows])
            return list(scores.records(self.folder, Path(file.name)).values())

    def stored_score(self) -> list[float]:
        return self.score({each.ref: each.cluster for each in api.list_profiles(collection=COLLECTION)})

    def resolve(self):
        return api.resolve_profiles(*self.files, collection=COLLECTION)

    def in_memory(self, **settings: object) -> tuple[float, float]:
        """F1, and the share of the true pairs that blocking finds."""
        profiles = load(self.files, ReadOptions()).profiles
        resolved = pipeline.resolve_profiles(profiles, Settings(**settings), {})
        refs, verdicts = [profile.ref for profile in resolved.profiles], resolved.verdicts
        gold = np.array([self.gold[ref] for ref in refs])
        sizes = np.unique(gold, return_counts=True)[1]
        blocked = (gold[verdicts.left] == gold[verdicts.right]).sum() / max((sizes * (sizes - 1) // 2).sum(), 1)
        return self.score(dict(zip(refs, verdicts.clusters.tolist(), strict=True)))[2], blocked


def sets(data: Path) -> list[RecordSet]:
    """Those that have duplicates."""
    every = (RecordSet(path.parent) for path in sorted(data.glob("records/*/gold.csv")))
    return [records for records in every if len(set(records.gold.values())) < len(records.gold)]


def start_empty() -> None:
    if any(found.name == COLLECTION for found in api.list_collections()):
        api.remove_collection(COLLECTION)


def by_sameas(records: RecordSet) -> list[object]:
    start_empty()
    with measured() as cost:
        resolution = records.resolve()
    figures, seconds = records.stored_score(), []
    for stored in resolution.profiles[:ADDED]:
        copy, began = replace(stored.profile, source="added"), time.perf_counter()
        api.add_profiles([copy], collection=COLLECTION)
        seconds.append(time.perf_counter() - began)
        api.delete_profiles([copy.ref], collection=COLLECTION)
    api.remove_collection(COLLECTION)
    return [records.name, *figures, statistics.median(seconds), *cost.cells()]


def by_splink(records: RecordSet) -> list[object]:
    import splink_peer

    with measured() as cost:
        clusters = splink_peer.clusters(records.name, records.files, across_only=records.is_linkage)
    return [records.name, *records.score(clusters), *cost.cells()]


def commands(data: Path):
    """Whole processes in turns, against a running server. The first round warms that up, and is not counted."""
    folder, seconds = data / "records" / TIMED, defaultdict(list)
    [file] = RecordSet(folder).files
    with tempfile.TemporaryDirectory() as scratch:
        copy, out, rows = Path(scratch, "people.csv"), Path(scratch, "clusters.csv"), read_rows(file)
        resolve = [sys.executable, "-m", "sameas", "profiles", "resolve", copy, "-c", COLLECTION, "--out", out]
        turns = {
            "Splink": (rows, [sys.executable, Path(__file__).with_name("splink_peer.py"), TIMED, copy, out]),
            "Not stored": (rows, [*resolve, "--no-save"]),
            "Stored": (rows, resolve),
            "Again, with 1% changed": (with_slips(rows), resolve),
        }
        for _ in range(1 + ROUNDS):
            start_empty()
            for title, (own, command) in turns.items():
                write_rows(copy, own)
                before = sum(os.times()[2:4])
                with measured() as cost:
                    done = subprocess.run(command, check=False, capture_output=True, text=True)
                if done.returncode:
                    raise SystemExit(f"{title} failed:\n{done.stderr}")
                seconds[title].append((cost.seconds, sum(os.times()[2:4]) - before, cost.jvm_cpu))
    start_empty()
    for title, own in seconds.items():
        ratios = [peer[0] / ours[0] for peer, ours in zip(seconds["Splink"][1:], own[1:], strict=True)]
        spread = f"{statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
        yield [title, *(f"{each:.1f}" for each in np.median(own[1:], axis=0)), spread, f"{own[0][0]:.1f}"]


def with_slips(rows: list[list[str]]) -> list[list[str]]:
    """Every hundredth record loses the last letter of its first value."""
    return [[row[0], row[1][:-1], *row[2:]] if number % 100 == 1 else row for number, row in enumerate(rows)]


def grown(data: Path):
    """Each set of one file is resolved without a twentieth of its rows, which then come in three reloads."""
    for records in (each for each in sets(data) if len(each.files) == 1):
        [file] = records.files
        header, *rows = read_rows(file)
        random.Random(0).shuffle(rows)
        start_empty()
        with (
            tempfile.TemporaryDirectory() as scratch,
            left_out.weights_without(records.name),
            mock.patch.object(reloads, "FEWEST_PROFILES", 0),
        ):
            copy = Path(scratch, file.name.removesuffix(".gz"))
            for share in (0.955, 0.97, 0.985, 1):
                write_rows(copy, [header, *rows[: int(share * len(rows))]])
                api.resolve_profiles(copy, collection=COLLECTION)
            yield [records.name, records.stored_score()[2], records.in_memory()[0]]
    start_empty()


def review(data: Path):
    for records in sets(data):
        with left_out.weights_without(records.name):
            start_empty()
            records.resolve()
            figures = [records.stored_score()[2]]
            asked = api.review_queue(collection=COLLECTION, limit=REVIEWED)
            for pair in asked:
                same = records.gold[pair.left.ref] == records.gold[pair.right.ref]
                api.decide_pair(pair.left.ref, pair.right.ref, same, collection=COLLECTION, by="gold")
            figures.append(records.stored_score()[2])
            api.learn_rules(collection=COLLECTION)
            yield [records.name, len(asked), *figures, records.stored_score()[2]]
            api.remove_collection(COLLECTION)


def variants(data: Path):
    for records in sets(data):
        free = records.in_memory(infer_unique=False)[0] if records.is_linkage else ""
        yield [records.name, records.in_memory()[1], records.in_memory(information="sigmoid")[0], free]


SCORES = ["Set", "Precision", "Recall", "F1"]
PARTS = {
    "accuracy": Part(
        "Resolved and stored",
        [*SCORES, "One more record, s", *COST_COLUMNS],
        lambda data: (apart(by_sameas, records) for records in sets(data)),
    ),
    "splink": Part(
        "Splink",
        [*SCORES, *COST_COLUMNS],
        lambda data: (apart(by_splink, each) for each in sets(data) if each.name in WITH_SPLINK),
    ),
    "commands": Part(
        f"{TIMED} as whole commands",
        ["Command", "Wall s", "Its CPU s", "JVM CPU s", "Splink's time / this", "First round s"],
        commands,
    ),
    "grown": Part("Changes scored in place", ["Set", "F1", "F1 of a whole run"], grown),
    "review": Part("Pairs answered from the gold", ["Set", "Pairs", "F1", "Reviewed", "Then learnt"], review),
    "variants": Part("Variants", ["Set", "Blocking recall", "F1 with sigmoid", "F1 with --unique none"], variants),
}

if __name__ == "__main__":
    main(__doc__, PARTS)
