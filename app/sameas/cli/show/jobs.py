"""Runs of jobs, for people."""

from collections.abc import Sequence
from itertools import groupby

from sameas.cli.output import console, one_line, table
from sameas.jobs.results import JobRun
from sameas.util.progress import note

NUMBERS = ["Seconds", "Processed", "Unchanged", "Removed", "Errors"]


def show_runs(runs: Sequence[JobRun], with_errors: bool = False) -> None:
    if not runs:
        note("No job has run yet. `sameas jobs run jobs.toml` runs some.")
    out = console()
    for jobs_file, own in groupby(runs, lambda run: run.jobs_file):
        out.print(one_line(jobs_file), style="bold", soft_wrap=True)
        rows = [
            (
                r.job,
                r.status,
                r.started_at[:19].replace("T", " "),
                r.seconds,
                r.processed,
                r.unchanged,
                r.removed,
                len(r.errors),
            )
            for r in own
        ]
        out.print(table(["Job", "Status", "Started (UTC)", *NUMBERS], rows, NUMBERS))
    for run in runs:
        for error in run.errors if with_errors or run.status == "blocked" else ():
            out.print(one_line(f"{run.job}: {error}"), soft_wrap=True)
