"""Loader jobs, for the commands and Python programs."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from sameas.errors import NotFound
from sameas.graph import connect
from sameas.graph.client import Busy
from sameas.jobs import store
from sameas.jobs.plan import read_plan
from sameas.jobs.results import JobRun
from sameas.kb.api import FilePath


def run_jobs(jobs_file: FilePath, only: Sequence[str] = (), *, force: bool = False) -> list[JobRun]:
    """Run the file's jobs, or `only` these and those that they need. Two runs of one file cannot overlap."""
    from sameas.jobs.running import run_job

    plan = read_plan(Path(jobs_file))
    jobs = plan.in_order([only] if isinstance(only, str) else only)
    graph = connect()
    runs: dict[str, JobRun] = {}
    with graph.lock(store.lock_name(plan.path), wait=False):
        store.mark_interrupted(graph, str(plan.path))
        for job in jobs:
            now = datetime.now(UTC).isoformat(timespec="milliseconds")
            run = runs[job.name] = JobRun(job=job.name, jobs_file=str(plan.path), started_at=now)
            # A knowledge base that failed to load is as it was, so only `after` holds a job back.
            if failed := [name for name in job.after if not runs[name].succeeded]:
                run.status, run.errors = "blocked", [f"It runs after {', '.join(failed)}, which did not succeed."]
                store.record(graph, run)
            else:
                run_job(graph, job, run, force)
    return list(runs.values())


def job_status(jobs_file: FilePath | None = None, *, latest: int = 1) -> list[JobRun]:
    """The `latest` runs of each job, of one jobs file or of all."""
    graph, path = connect(), None if jobs_file is None else str(Path(jobs_file).resolve())
    for unfinished in {run.jobs_file for run in store.runs(graph, path, latest) if run.status == "running"}:
        with suppress(Busy), graph.lock(store.lock_name(unfinished), wait=False):
            store.mark_interrupted(graph, unfinished)
    return store.runs(graph, path, latest)


def forget_jobs(jobs_file: FilePath) -> None:
    """Remove the record of a file's jobs. What they stored stays."""
    graph, path = connect(), str(Path(jobs_file).resolve())
    with graph.lock(store.lock_name(path), wait=False):
        if not store.forget(graph, path):
            raise NotFound(f"No job of {path} has run.")
