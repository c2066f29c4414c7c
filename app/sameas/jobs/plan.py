"""The jobs file."""

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from sameas.errors import UsageError
from sameas_loaders.errors import InputError
from sameas_loaders.settings_files import read_toml

_READING = {"sheet": str, "header": bool, "separator": str, "encoding": str}
OPTIONS: dict[str, dict[str, type]] = {
    "kb": {"kb": str, "settings": Path, "skip_bad": bool, "encoding": str, "labels": list, "id_property": str},
    "text": {
        "kb": str,
        "method": str,
        "centrality": str,
        "min_score": float,
        "words": Path,
        "ner": str,
        "embedder": str,
        "language": str,
        "column": str,
        "id_column": str,
        "sheet": str,
        "encoding": str,
    },
    "table": {"kb": str, "subject": str, "multi_subject": bool, "min_score": float, **_READING},
    "profiles": {
        "kb": str,
        "collection": str,
        "unique": list,
        "config": Path,
        "id_column": str,
        "labels": list,
        "query": str,
        "write": bool,
        **_READING,
    },
    "paper": {"kb": str, "llm": str, "threshold": float, "max_calls": int},
}
_COMMON: dict[str, type] = {"kind": str, "files": list, "after": list, "schedule": str}
_WORDS = {
    str: "a text",
    Path: "a file's name",
    bool: "true or false",
    float: "a number",
    int: "a whole number",
    list: "a list of texts",
}


@dataclass(frozen=True)
class Job:
    name: str
    kind: str
    files: tuple[str, ...] = field(repr=False)  # An address may have a password.
    """Files, folders and patterns, relative to the jobs file, and databases' addresses."""
    options: Mapping[str, Any]
    after: tuple[str, ...]
    schedule: str | None


@dataclass(frozen=True)
class Plan:
    path: Path
    jobs: Mapping[str, Job]

    def in_order(self, names: Sequence[str] = ()) -> list[Job]:
        """These jobs, or all, each after those that it needs."""
        for name in names:
            if name not in self.jobs:
                raise UsageError(f"{self.path} has no job {name!r}. It has: {', '.join(self.jobs)}.")
        needs: dict[str, list[str]] = {}
        waiting = list(names or self.jobs)
        while waiting:
            if (name := waiting.pop(0)) not in needs:
                needs[name] = self.needs(self.jobs[name])
                waiting += needs[name]
        try:
            return [self.jobs[name] for name in TopologicalSorter(needs).static_order()]
        except CycleError as error:
            circle = " → ".join(error.args[1])
            raise InputError(
                self.path, f"these jobs wait for each other: {circle}", "Take one out of `after`."
            ) from None

    def needs(self, job: Job) -> list[str]:
        """Those that it is to run after, and the one that loads its knowledge base."""
        may_guess = job.kind in ("text", "table") and "kb" not in job.options
        loaders = (other for other in self.jobs.values() if other.kind == "kb" and job.kind != "kb")
        return [
            *job.after,
            *(other.name for other in loaders if may_guess or other.options["kb"] == job.options.get("kb")),
        ]


def read_plan(path: Path) -> Plan:
    stated = read_toml(path, "See docs/jobs.md.")
    if not stated:
        raise InputError(path, "it declares no job", 'Write a section like [news], with kind = "text" and files.')
    plan = Plan(path.resolve(), {name: _job(path, name, section) for name, section in stated.items()})
    for job in plan.jobs.values():
        for name in set(job.after) - plan.jobs.keys():
            raise InputError(path, f"there is no job {name!r} to run after", "Check its name.", f"[{job.name}]")
    plan.in_order()
    return plan


def _job(path: Path, name: str, section: object) -> Job:
    place = f"[{name}]"
    if not isinstance(section, dict) or not isinstance(section.get("kind"), str) or section["kind"] not in OPTIONS:
        raise InputError(path, "the job has no known kind", f"Give it kind = one of: {', '.join(OPTIONS)}.", place)
    allowed = _COMMON | OPTIONS[section["kind"]]
    values = {}
    for written, value in section.items():
        key = written.replace("-", "_")
        if key not in allowed:
            likely = difflib.get_close_matches(key, allowed, 1)
            cure = f"Did you mean {likely[0]}?" if likely else f"It may have: {', '.join(allowed)}."
            raise InputError(path, f"a {section['kind']} job has no setting {written}", cure, place)
        values[key] = _checked(value, allowed[key], path)
        if values[key] is None:
            raise InputError(path, f"{written} must be {_WORDS[allowed[key]]}", "", place)
    if not any(map(values.get, ("files", "labels", "query"))):
        instead = ', or labels = ["Person"]' if "labels" in allowed else ""
        raise InputError(path, "the job has no files", f'Write files = ["folder", "more/*.csv"]{instead}.', place)
    if "schedule" in values:
        _check_schedule(values["schedule"], path, place)
    kind, files, after, schedule = (values.pop(key, None) for key in _COMMON)
    own_name = {"kb": {"kb": name}, "profiles": {"collection": name}}.get(kind, {})
    return Job(name, kind, files or (), own_name | values, after or (), schedule)


def _checked(value: object, wanted: type, path: Path) -> Any:
    """The value as the job takes it, or None if it is of the wrong type."""
    if wanted is list:
        listed = [value] if isinstance(value, str) else value
        return tuple(listed) if isinstance(listed, list) and all(isinstance(item, str) for item in listed) else None
    if wanted is Path:
        return path.resolve().parent / Path(value).expanduser() if isinstance(value, str) else None
    if type(value) is int and wanted in (float, str):
        return wanted(value)
    return value if type(value) is wanted else None


def _check_schedule(expression: str, path: Path, place: str) -> None:
    from datetime import datetime

    from cronsim import CronSim, CronSimError

    try:
        CronSim(expression, datetime.now())
    except CronSimError as error:
        raise InputError(
            path, f"the schedule is no cron expression ({error})", 'Write it like "30 2 * * *".', place
        ) from None
