"""Jobs, the inputs that they have seen, and their runs, in the graph."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from sameas.graph import Graph
from sameas.jobs.results import JobRun

KEPT_RUNS = 50
KEPT_ERRORS = 100


@dataclass(frozen=True)
class Seen:
    digest: str
    results: list[str]


def lock_name(jobs_file: Path | str) -> str:
    return f"the jobs of {jobs_file}"


def _key(run: JobRun) -> str:
    return f"{run.jobs_file}#{run.job}"


def record(graph: Graph, run: JobRun) -> None:
    properties = asdict(run) | {"errors": run.errors[:KEPT_ERRORS]}
    graph.write("jobs/record_run", {"key": _key(run), "run": properties, "kept": KEPT_RUNS})


def mark_interrupted(graph: Graph, jobs_file: str) -> None:
    """The caller holds the lock, so a run that says it is running has been killed."""
    graph.write("jobs/mark_interrupted", {"file": jobs_file})


def runs(graph: Graph, jobs_file: str | None, latest: int) -> list[JobRun]:
    return [JobRun(**row["run"]) for row in graph.read("jobs/runs", {"file": jobs_file, "latest": latest})]


def inputs(graph: Graph, run: JobRun) -> dict[str, Seen]:
    return {row["path"]: Seen(row["digest"], row["results"]) for row in graph.read("jobs/inputs", {"key": _key(run)})}


def remember(graph: Graph, run: JobRun, seen: dict[str, Seen], gone: Sequence[str] = ()) -> None:
    listed = [{"path": path, **asdict(input_)} for path, input_ in seen.items()]
    graph.write("jobs/remember", {"key": _key(run), "inputs": listed, "gone": list(gone)})


def forget(graph: Graph, jobs_file: str) -> int:
    forgotten: int = graph.write("jobs/forget", {"file": jobs_file})[0]["jobs"]
    return forgotten
