"""Work that goes on after its request has been answered. What a job stores is in Neo4j; the job itself is not."""

import logging
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Literal
from urllib.parse import quote

from fastapi import HTTPException, Response

from sameas.errors import NotFound
from sameas.util.progress import Advance, tracked_by
from sameas.web import errors, limits
from sameas.web.errors import Problem
from sameas.web.uploads import without_folders

WORKERS = 2
KEPT_SECONDS = 3_600
KEPT_JOBS = 200
KEPT_BYTES = 500_000_000
KEPT_MESSAGES = 50
MESSAGES_IN_HEADERS, HEADER_CHARACTERS = 5, 400

Work = Callable[[], Response]
State = Literal["waiting", "running", "done", "failed", "cancelled"]
_log = logging.getLogger(__name__)
_messages: ContextVar[list[str] | None] = ContextVar("messages", default=None)


@dataclass
class Step:
    label: str
    done: int
    total: int | None


@dataclass(frozen=True)
class JobStatus:
    id: str
    state: State
    progress: Step | None
    messages: list[str]
    """The notes and warnings that the command would print."""
    error: Problem | None


class _Cancelled(Exception):
    pass


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        messages = _messages.get()
        if messages is not None and len(messages) < KEPT_MESSAGES and not record.exc_info:
            message = errors.in_terms_of_the_api(without_folders(record.getMessage()))
            if message not in messages:
                messages.append(message)


_HANDLER = _Messages()


def at_once(work: Work) -> Response:
    """With no job to hold its messages, they come as headers."""
    messages: list[str] = []
    token = _messages.set(messages)
    try:
        response = work()
    finally:
        _messages.reset(token)
    for message in messages[:MESSAGES_IN_HEADERS]:
        response.headers.append(
            "Sameas-Message", quote(message[:HEADER_CHARACTERS], safe=" ,:;'()/#", errors="replace")
        )
    return response


@dataclass
class Job:
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    state: State = "waiting"
    steps: list[Step] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)
    error: Problem | None = None
    response: Response | None = None
    cancelled: bool = False
    stopping: bool = False
    """From then on its steps run, since they clear away what it had begun."""
    ended_at: float | None = None

    def status(self) -> JobStatus:
        steps = list(self.steps)  # Its own thread changes them meanwhile.
        return JobStatus(self.id, self.state, replace(steps[-1]) if steps else None, list(self.messages), self.error)

    def run(self, work: Work) -> None:
        self.state = "running"
        _messages.set(self.messages)
        state: State
        try:
            self._stop_if_cancelled()
            with tracked_by(self._track):
                self.response, state = work(), "done"
        except _Cancelled:
            self.response, state = errors.refusal(409, "The job was cancelled."), "cancelled"
        except Exception as error:
            if not isinstance(error, errors.EXPECTED):
                _log.exception("A job failed.")
            status, message = errors.explained(error)
            self.error, self.response, state = (
                errors.problem(status, message),
                errors.refusal(status, message),
                "failed",
            )
        self.state, self.ended_at = state, time.monotonic()

    def _stop_if_cancelled(self) -> None:
        if self.cancelled and not self.stopping:
            self.stopping = True
            raise _Cancelled

    @contextmanager
    def _track(self, label: str, total: int | None) -> Iterator[Advance]:
        step = Step(label, 0, total)

        def advance(steps: int = 1) -> None:
            step.done += steps
            self._stop_if_cancelled()

        self._stop_if_cancelled()
        self.steps.append(step)
        try:
            yield advance
        finally:
            self.steps.pop()


class Jobs:
    def __init__(self) -> None:
        self._jobs: dict[str, Job] = {}
        self._lock = threading.Lock()
        self._workers = ThreadPoolExecutor(WORKERS, "job")
        logging.getLogger("sameas").addHandler(_HANDLER)

    def start(self, work: Work) -> Job:
        job = Job()
        with self._lock:
            self._forget_old()
            if sum(each.ended_at is None for each in self._jobs.values()) >= limits.UNFINISHED_JOBS:
                message = f"{limits.UNFINISHED_JOBS} jobs are waiting or running. Try again when one has ended."
                raise HTTPException(429, message, {"Retry-After": "5"})
            self._jobs[job.id] = job
        self._workers.submit(job.run, work)
        return job

    def get(self, id: str) -> Job:
        if (job := self._jobs.get(id)) is None:
            raise NotFound(f"There is no job {id!r}. A job is kept for an hour at most, and not across a restart.")
        return job

    def close(self) -> None:
        with self._lock:
            for job in self._jobs.values():
                job.cancelled = True
        self._workers.shutdown(wait=False, cancel_futures=True)

    def _forget_old(self) -> None:
        ended = sorted(((job.ended_at, job.id) for job in self._jobs.values() if job.ended_at), reverse=True)
        size = 0
        for newer, (ended_at, id) in enumerate(ended):
            response = self._jobs[id].response
            size += len(response.body) if response else 0
            if newer >= KEPT_JOBS or (newer and size > KEPT_BYTES) or time.monotonic() - ended_at > KEPT_SECONDS:
                del self._jobs[id]
