"""sameas jobs"""

import signal
from pathlib import Path
from typing import Annotated

import typer

from sameas.cli.options import Json, group
from sameas.cli.output import as_json
from sameas.util.progress import note

JobsFile = Annotated[Path, typer.Argument(metavar="FILE", help="The jobs, in TOML.")]


def register(app: typer.Typer) -> None:
    commands = group(app, "jobs", "Run declared loader jobs, once or on a schedule.")
    for command in (run, schedule, status, forget):
        commands.command()(command)


def run(
    file: JobsFile,
    only: Annotated[list[str] | None, typer.Argument(metavar="[JOB]...", help="These, and those they need.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Take unchanged files too.")] = False,
    json: Json = False,
) -> None:
    """Bring the graph up to date with the jobs' files. Exits with 1 if any failed."""
    from sameas.cli.show.jobs import show_runs
    from sameas.jobs.api import run_jobs

    runs = run_jobs(file, only or (), force=force)
    print(as_json(runs, 2)) if json else show_runs(runs)
    if not all(each.succeeded for each in runs):
        raise typer.Exit(1)


def schedule(file: JobsFile) -> None:
    """Run the jobs on their schedules until stopped."""
    from sameas.cli.show.jobs import show_runs
    from sameas.jobs.scheduling import build_scheduler

    scheduler = build_scheduler(file, show_runs)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # How Docker and systemd ask it to stop.
    try:
        scheduler.start()
    except KeyboardInterrupt:
        note("Stopping, once any run that is under way has ended.")
        scheduler.shutdown()


def status(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="Only this file's jobs.")] = None,
    runs: Annotated[int, typer.Option(min=1, max=50, metavar="N", help="How many runs of each job.")] = 1,
    json: Json = False,
) -> None:
    """Show the jobs' latest runs."""
    from sameas.cli.show.jobs import show_runs
    from sameas.jobs.api import job_status

    found = job_status(file, latest=runs)
    print(as_json(found, 2)) if json else show_runs(found, with_errors=True)


def forget(file: JobsFile) -> None:
    """Remove the record of a file's jobs. What they stored stays."""
    from sameas.jobs.api import forget_jobs

    forget_jobs(file)
    note(f"Forgot the jobs of {file}.")
