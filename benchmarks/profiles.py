"""The figures in docs/profiles.md: python benchmarks/profiles.py DATA_FOLDER [SET...] [--review] [--leave-one-out]

DATA_FOLDER/records/SET holds the sources and gold.csv (source, id, cluster). Each set runs in a process of its own.
"""

import argparse
import csv
import resource
import statistics
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

from sameas.graph import connect
from sameas.profiles import api, pipeline
from sameas.profiles.loading import ReadOptions, load
from sameas.profiles.matching import chaining, weights
from sameas.profiles.settings import Settings

REVIEWED, ADDED = 50, 20
# The constants that were chosen on these sets, and the values that leaving one out chooses among.
CHOICES = {(weights, "FURTHER_AGREEMENT"): (0.55, 0.65, 0.75), (chaining, "MIN_SUPPORT"): (0.3, 0.4, 0.5)}


class RecordSet:
    def __init__(self, folder: Path) -> None:
        self.name = folder.name
        self.files = [file for file in sorted(folder.glob("*.csv*")) if file.name != "gold.csv"]
        with (folder / "gold.csv").open(encoding="utf-8", newline="") as file:
            self.gold = {f"{row['source']}:{row['id']}": row["cluster"] for row in csv.DictReader(file)}
        sources = sorted({ref.partition(":")[0] for ref in self.gold})
        self.unique = tuple(sources) if len(sources) == 2 else ()  # The two-source sets are linkage tasks.

    def score(self, clusters: dict[str, object]) -> tuple[float, float, float]:
        """Pairwise precision, recall and F1."""
        right = pairs((self.gold[ref], cluster) for ref, cluster in clusters.items())
        found, true = pairs(clusters.values()), pairs(self.gold.values())
        return right / max(found, 1), right / true, 2 * right / (found + true)

    def in_memory(self, **settings: object) -> tuple[float, float]:
        """F1, and the share of the true pairs that blocking finds."""
        profiles = load(self.files, ReadOptions()).profiles
        resolved = pipeline.resolve_profiles(profiles, replace(Settings(self.unique), **settings), {})
        refs, verdicts = [profile.ref for profile in resolved.profiles], resolved.verdicts
        gold = np.array([self.gold[ref] for ref in refs])
        blocked = (gold[verdicts.left] == gold[verdicts.right]).sum() / pairs(self.gold.values())
        return self.score(dict(zip(refs, verdicts.clusters.tolist(), strict=True)))[2], blocked


def pairs(labels) -> int:
    return sum(count * (count - 1) // 2 for count in Counter(labels).values())


def measure(records: RecordSet, review: bool) -> float:
    collection = f"benchmark {records.name}"
    connect()
    if any(found.name == collection for found in api.list_collections()):
        api.remove_collection(collection)

    def stored_score() -> tuple[float, float, float]:
        return records.score({each.ref: each.cluster for each in api.list_profiles(collection=collection)})

    started, cpu = time.perf_counter(), time.process_time()
    resolution = api.resolve_profiles(*records.files, collection=collection, unique=records.unique)
    seconds, cpu = time.perf_counter() - started, time.process_time() - cpu
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    precision, recall, f1 = stored_score()
    line = f"{records.name:15} P {precision:.3f} R {recall:.3f} F1 {f1:.3f}"
    line += f" | {seconds:.1f} s, Python {cpu:.1f} s and {megabytes:.0f} MB"
    line += f" | one more record {time_additions(resolution, collection):.2f} s"
    if review:
        for pair in api.review_queue(collection=collection, limit=REVIEWED):
            same = records.gold[pair.left.ref] == records.gold[pair.right.ref]
            api.decide_pair(pair.left.ref, pair.right.ref, same, collection=collection, by="gold")
        line += f" | {len(api.list_decisions(collection=collection))} reviewed {stored_score()[2]:.3f}"
        if api.list_decisions(collection=collection):
            line += f", {len(api.learn_rules(collection=collection).rules)} rules learnt {stored_score()[2]:.3f}"
        line += f" | blocking recall {records.in_memory()[1]:.3f}"
    print(line, flush=True)
    api.remove_collection(collection)
    return f1


def time_additions(resolution, collection: str) -> float:
    """The median time to add a copy of a stored record."""
    times = []
    for stored in resolution.profiles[:ADDED]:
        copy = replace(stored.profile, source="added")
        started = time.perf_counter()
        api.add_profiles([copy], collection=collection)
        times.append(time.perf_counter() - started)
        api.delete_profiles([copy.ref], collection=collection)
    return statistics.median(times)


def leave_one_out(sets: list[RecordSet]) -> None:
    """Each set's F1 with the constants that are best on the other sets."""
    scores = {}
    for values in product(*CHOICES.values()):
        for (module, name), value in zip(CHOICES, values, strict=True):
            setattr(module, name, value)
        scores[values] = np.array([records.in_memory()[0] for records in sets])
        print(values, scores[values].round(3), flush=True)
    held_out = []
    for place, records in enumerate(sets):
        best = max(scores, key=lambda values: np.delete(scores[values], place).sum())
        held_out.append(scores[best][place])
        print(f"{records.name:15} {held_out[-1]:.3f} with {best}")
    print(f"{'mean':15} {statistics.mean(held_out):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("sets", nargs="*")
    parser.add_argument("--review", action="store_true", help="Also answer 50 pairs from the gold, then learn.")
    parser.add_argument("--leave-one-out", action="store_true", help="Choose the constants without each set in turn.")
    parser.add_argument("--variants", action="store_true", help="Without --unique, and with --information sigmoid.")
    arguments = parser.parse_args()
    folders = [folder for folder in sorted((arguments.data / "records").iterdir()) if folder.is_dir()]
    sets = [RecordSet(folder) for folder in folders if not arguments.sets or folder.name in arguments.sets]
    if arguments.leave_one_out:
        leave_one_out(sets)
    elif arguments.variants:
        for records in sets:
            free = f", without --unique {records.in_memory(unique=())[0]:.3f}" if records.unique else ""
            print(f"{records.name:15} sigmoid {records.in_memory(information='sigmoid')[0]:.3f}{free}", flush=True)
    else:
        with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
            scores = list(pool.map(measure, sets, [arguments.review] * len(sets)))
        print(f"{'mean':15} F1 {statistics.mean(scores):.3f}")


if __name__ == "__main__":
    main()
