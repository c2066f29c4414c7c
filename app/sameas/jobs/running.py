"""Running one job: only for the files that have changed, and past any that are bad."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from sameas.errors import SameasError, Unavailable
from sameas.graph import Graph
from sameas.jobs import inputs, nodes, store
from sameas.jobs.kinds import KINDS, AllFiles, EachFile
from sameas.jobs.plan import Job
from sameas.jobs.results import JobRun
from sameas.jobs.store import Seen
from sameas.kb import catalog
from sameas.util.progress import progress, warn
from sameas_loaders.errors import InputError
from sameas_loaders.folders import TABLE_SUFFIXES


def run_job(graph: Graph, job: Job, run: JobRun, force: bool) -> None:
    """Do the job, and fill in and record `run`."""
    began, kind = time.monotonic(), KINDS[job.kind]
    store.record(graph, run)
    with _reported(run, None):
        suffixes = TABLE_SUFFIXES if "column" in job.options else kind.suffixes
        files = inputs.find_files(job, Path(run.jobs_file).parent, suffixes)
        settings = inputs.settings_digest(job, _kb_digest(graph, job))
        seen = store.inputs(graph, run)
        digests = {}
        for file in files:
            with _reported(run, file):
                digests[file] = f"{settings} {inputs.file_digest(file)}"
        changed = [
            file for file in digests if force or str(file) not in seen or seen[str(file)].digest != digests[file]
        ]
        has_nodes = nodes.reads_nodes(job)
        gone = sorted(seen.keys() - set(map(str, files)) - ({nodes.INPUT} if has_nodes else set()))
        run.unchanged = len(digests) - len(changed)
        if isinstance(kind, EachFile):
            _run_each(graph, job, kind, run, {file: digests[file] for file in changed}, seen, gone)
        elif has_nodes:
            now = Seen(f"{settings} {nodes.nodes_digest(graph, job)}", [nodes.results_digest(graph, job)])
            if not (force or changed or gone or _has_lost_its_kb(graph, job)) and seen.get(nodes.INPUT) == now:
                run.unchanged += 1
            elif _run_together(graph, job, kind, run, digests, gone):
                store.remember(graph, run, {nodes.INPUT: Seen(now.digest, [nodes.results_digest(graph, job)])})
                run.processed += 1
        elif changed or gone or _has_lost_its_kb(graph, job):
            _run_together(graph, job, kind, run, digests, gone)
    run.seconds = round(time.monotonic() - began, 1)
    run.status = "failed" if run.errors else "done" if run.processed or run.removed else "unchanged"
    store.record(graph, run)


def _run_each(
    graph: Graph,
    job: Job,
    kind: EachFile,
    run: JobRun,
    changed: dict[Path, str],
    seen: dict[str, Seen],
    gone: Sequence[str],
) -> None:
    for path in gone:  # First, so that a file that has only moved can take its old id again.
        for key in seen[path].results:
            kind.remove(key)
        store.remember(graph, run, {}, [path])
        run.removed += 1
    with progress(job.name, len(changed)) as advance:
        for file, digest in changed.items():
            with _reported(run, file):
                results = kind.run(file, job.options)
                for key in set(seen.get(str(file), Seen("", [])).results) - set(results):
                    kind.remove(key)
                store.remember(graph, run, {str(file): Seen(digest, results)})
                run.processed += 1
            advance()


def _run_together(
    graph: Graph, job: Job, kind: AllFiles, run: JobRun, digests: dict[Path, str], gone: Sequence[str]
) -> bool:
    """Says whether it ran."""
    good = []
    for file in digests:
        with _reported(run, file):
            if kind.check:
                kind.check(file, job.options)
            good.append(file)
    complete = not run.errors
    if not complete and not (kind.check and (good or nodes.reads_nodes(job))):
        return False
    kind.run(good, job.options, complete)
    # While a file is bad, the earlier records of those that are bad or gone stay.
    store.remember(graph, run, {str(file): Seen(digests[file], []) for file in good}, gone if complete else ())
    run.processed, run.unchanged, run.removed = len(good), 0, len(gone) if complete else 0
    return True


def _kb_digest(graph: Graph, job: Job) -> str | None:
    """A job links again when its knowledge base has changed."""
    links_to_one = job.kind in ("text", "table") or (job.kind != "kb" and "kb" in job.options)
    return catalog.find_summary(graph, job.options.get("kb"))["digest"] if links_to_one else None


def _has_lost_its_kb(graph: Graph, job: Job) -> bool:
    return job.kind == "kb" and catalog.stored_digest(graph, job.options["kb"]) is None


@contextmanager
def _reported(run: JobRun, file: Path | None) -> Iterator[None]:
    """Note a failure and go on. Without the database there is no going on."""
    try:
        yield
    except Unavailable:
        raise
    except Exception as error:
        message = str(error) if isinstance(error, SameasError | InputError) else f"{type(error).__name__}: {error}"
        run.errors.append(message if file is None or str(file) in message else f"{file}: {message}")
        warn(f"{run.job}: {run.errors[-1]}")
