"""Running the trials, and the table."""

from collections.abc import Collection, Iterator
from pathlib import Path

from scoreboard import cache, left_out, lists, mentions, papers, records, tables, text, topics
from scoreboard.trials import SURE, WHOLE, Job, Result, Trial

JOBS = {
    "text": text.JOB,
    "mentions": mentions.JOB,
    "topics": topics.JOB,
    "tables": tables.JOB,
    "lists": lists.JOB,
    "records": records.JOB,
    "papers": papers.JOB,
}
SHAPES = list(dict.fromkeys([WHOLE, *(shape for job in JOBS.values() for shape in job.reshapes)]))
COLUMNS = ["Job", "Set", "Shape", "Measure", "sameas", "Peer", *(f"Right at {least}" for least in SURE), "Also"]


def rows(data: Path, jobs: Collection[str], sets: Collection[str], shapes: Collection[str]) -> Iterator[list[str]]:
    """Where `jobs`, `sets` or `shapes` is empty, all are run."""
    with cache.remembered_embeddings():
        for name, job in JOBS.items():
            for folder in job.sets(data) if name in (jobs or JOBS) else ():
                for trial in cache.trials(job, folder, shapes or SHAPES) if not sets or folder.name in sets else ():
                    yield [name, trial.name, trial.shape, *_figures(job, trial)]


def _figures(job: Job, trial: Trial) -> list[str]:
    with left_out.weights_without(trial.name):
        ours = cache.result(job.ours, trial, *cache.PRODUCT)
    peer = cache.result(job.peer, trial, cache.HERE / "tfidf.py", cache.HERE / "kbs.py")
    measure = next(name for name in job.measures if name in ours.figures)
    others = ", ".join(f"{name} {_short(value)}" for name, value in ours.figures.items() if name != measure)
    return [measure, _short(ours.figures[measure]), _short(peer.figures[measure]), *_sure(ours), others]


def _sure(result: Result) -> list[str]:
    return [f"{_short(right / all_)} of {all_:,}" if all_ else "" for right, all_ in result.sure] or [""] * len(SURE)


def _short(figure: float) -> str:
    return f"{figure:.3f}".removeprefix("0")
