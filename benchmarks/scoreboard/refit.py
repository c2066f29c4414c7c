"""Fit the shipped weights again, and those that leave each set out."""

import argparse
import pickle
import random
import shutil
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from sameas.scoring import Model
from sameas.scoring.fitting import Choice, Examples, examples, fit
from sameas.scoring.model import Weights, read_weights
from scoreboard import cache, choices, left_out, lists, paper_weights, records, tables, text
from scoreboard.record_weights import fitting as record_fitting
from scoreboard.server import own_server
from scoreboard.trials import SEED, WHOLE, Job, Trial, kin_of


@dataclass(frozen=True)
class Fitting:
    model: Model
    jobs: Sequence[Job]
    choices: Callable[[Trial], Iterable[Choice]]
    pull: float
    shapes: Sequence[str] = (WHOLE,)
    whole: float = 1.0
    """How much a whole set counts beside one of its reshapes."""


CELL_SHAPES = (WHOLE, "main-column", "one-column", "4-rows", "no-edges", "third-missing", "columns-missing")
CHOICES_OF_A_TRIAL = 1_500
FITTINGS = {
    fitting.model.name: fitting
    for fitting in (
        Fitting(left_out.TEXT, [text.JOB], choices.of_text, pull=0.3, shapes=(WHOLE, *text.RESHAPES), whole=2),
        Fitting(left_out.DETECTION, [text.JOB], choices.of_detection, pull=0.3),
        Fitting(left_out.TOPICS, [text.JOB], choices.of_topics, pull=3),
        Fitting(left_out.CELLS, [tables.JOB, lists.JOB], choices.of_cells, pull=0.5, shapes=CELL_SHAPES),
        Fitting(left_out.RECONCILIATION, [tables.JOB], choices.of_reconciliation, pull=0.5),
    )
}


MODELS = [*FITTINGS, "records", *paper_weights.FITTINGS]


def _sample(choices: list[Choice]) -> list[Choice]:
    return random.Random(SEED).sample(choices, min(len(choices), CHOICES_OF_A_TRIAL))


def examples_of(fitting: Fitting, trial: Trial) -> Examples:
    version = cache.digest(trial.folder, cache.source_of(fitting.choices), *cache.PRODUCT[:-1])
    kept = cache.folder() / "examples" / f"{fitting.model.name}-{trial.name}-{trial.shape}-{version}.pickle"
    if not kept.exists():
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_bytes(pickle.dumps(examples(fitting.model, _sample(list(fitting.choices(trial))))))
    return pickle.loads(kept.read_bytes())


def weighed(found: Mapping[Trial, Examples], jobs: Mapping[str, Job], whole: float) -> list[Examples]:
    """Each job's sets together count alike, and a set with reshapes by the root of their number."""
    shapes, sets = Counter(trial.name for trial in found), Counter(map(id, jobs.values()))
    shares = {name: min(sets.values()) / sets[id(job)] / shapes.get(name, 1) ** 0.5 for name, job in jobs.items()}
    return [
        replace(own, share=shares[trial.name] * (whole if trial.shape == WHOLE else 1)) for trial, own in found.items()
    ]


def refit(fitting: Fitting, data: Path, names: Sequence[str], ship: bool) -> None:
    model = fitting.model
    shipped = read_weights(model.file)
    folders = {f: job for job in fitting.jobs for f in job.sets(data) if f.name in (names or shipped.fitted_on)}
    if missing := set(names or shipped.fitted_on) - {folder.name for folder in folders}:
        raise SystemExit(f"{data} has no set {', '.join(sorted(missing))} for {model.name}. Name the sets with --set.")
    # A new feature starts at 0, so that the product can run to show its values.
    with model.using({feature.name: shipped.weights.get(feature.name, 0.0) for feature in model.features}):
        trials = [trial for folder, job in folders.items() for trial in cache.trials(job, folder, fitting.shapes)]
        found = {trial: examples_of(fitting, trial) for trial in trials}

        def without(kin: Sequence[str]) -> Weights:
            kept = [trial for trial in trials if trial.name not in kin]
            jobs = {folder.name: job for folder, job in folders.items()}
            fitted = fit(model, weighed({t: found[t] for t in kept}, jobs, fitting.whole), fitting.pull)
            return Weights(sorted({trial.name for trial in kept}), fitted)

        shutil.rmtree(left_out.FOLDER / model.name, ignore_errors=True)
        for kin in sorted({kin_of(folder.name) for folder in folders}):
            without(kin).write(left_out.file_without(model, kin[0]))
        if ship:
            without(()).write(model.file)
    print(f"Fitted {model.name} on {', '.join(folder.name for folder in folders)}.")


def refit_records(data: Path, names: Sequence[str], ship: bool) -> None:
    folders = [folder for folder in records.JOB.sets(data) if not names or folder.name in names]
    if not folders:
        raise SystemExit(f"{data} has no such set under records/. Name the sets with --set.")
    record_fitting.refit(folders, ship)


if __name__ == "__main__":
    parser = argparse.ArgumentParser("weights", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with text/, tables/, records/ and papers/")
    parser.add_argument("--model", nargs="+", default=MODELS, choices=MODELS)
    parser.add_argument("--set", nargs="+", default=(), metavar="NAME", help="by default those of the last fit")
    parser.add_argument("--left-out-only", action="store_true", help="leave the shipped weights as they are")
    asked = parser.parse_args()
    if linear := [name for name in asked.model if name in FITTINGS]:
        with own_server(), cache.remembered_embeddings():
            for name in linear:
                refit(FITTINGS[name], asked.data, asked.set, not asked.left_out_only)
    if "records" in asked.model:
        refit_records(asked.data, asked.set, not asked.left_out_only)
    if of_papers := [name for name in paper_weights.FITTINGS if name in asked.model and not asked.left_out_only]:
        with own_server(), cache.remembered_embeddings():
            for name in of_papers:
                paper_weights.refit(name, asked.data)
