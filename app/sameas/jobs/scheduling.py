"""Running jobs on their cron expressions, by APScheduler."""

import logging
from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from apscheduler.executors.pool import ThreadPoolExecutor
from apscheduler.schedulers.blocking import BlockingScheduler
from apscheduler.triggers.base import BaseTrigger
from cronsim import CronSim

from sameas.errors import SameasError
from sameas.jobs.api import run_jobs
from sameas.jobs.plan import read_plan
from sameas.jobs.results import JobRun
from sameas.util.progress import note, warn
from sameas_loaders.errors import InputError


class Cron(BaseTrigger):  # type: ignore[misc]
    """Cron's own meaning. APScheduler's CronTrigger takes day 0 for Monday, where cron has Sunday."""

    def __init__(self, expression: str) -> None:
        self.expression = expression

    def get_next_fire_time(self, previous: datetime | None, now: datetime) -> datetime | None:
        return next(CronSim(self.expression, previous or now), None)


def build_scheduler(jobs_file: Path, report: Callable[[Sequence[JobRun]], None]) -> Any:
    """Its `start` blocks. Runs go one at a time, and those that were missed meanwhile are made up for once."""
    by_schedule: dict[str, list[str]] = {}
    for job in read_plan(jobs_file).jobs.values():
        if job.schedule:
            by_schedule.setdefault(job.schedule, []).append(job.name)
    if not by_schedule:
        raise InputError(jobs_file, "no job has a schedule", 'Add a line like schedule = "30 2 * * *" to one.')

    def run(names: list[str]) -> None:
        try:
            report(run_jobs(jobs_file, names))
        except (SameasError, InputError) as error:  # The next time may go better.
            warn(str(error))

    logging.getLogger("apscheduler").setLevel(logging.ERROR)
    defaults = {"coalesce": True, "misfire_grace_time": None}
    scheduler = BlockingScheduler(executors={"default": ThreadPoolExecutor(1)}, job_defaults=defaults)
    for expression, names in by_schedule.items():
        trigger = Cron(expression)
        scheduler.add_job(run, trigger, [names])
        first = trigger.get_next_fire_time(None, datetime.now(scheduler.timezone))
        note(f"{', '.join(names)}: {expression}, first " + (f"at {first:%Y-%m-%d %H:%M %Z}" if first else "never"))
    return scheduler
