"""Asking a large language model many small questions: batched, concurrent, bounded, checked and cached."""

import hashlib
import json
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from typing import Any, Self

from sameas.errors import LimitError, UsageError
from sameas.graph import Graph
from sameas.models import store
from sameas.models.endpoint import TIMEOUT_VARIABLE, Endpoint, LLMError, Reply, destination
from sameas.models.replies import Unusable, conformed, find_answers, without_thoughts
from sameas.models.tasks import Answer, Grade, Question, Task, prompt, reply_schema
from sameas.util.progress import Advance, note, progress, warn

CONCURRENCY = 4
TOLERATED_SHARE = 0.25  # Of a task's questions, this share may get a useless answer.
HEARTBEAT_SECONDS = 60.0

_BATCH_CHARACTERS = 10_000  # With its answers, a batch fits a context of 8,000 tokens.
_CHARACTERS_A_TOKEN = 4
_ROOM = 3  # A reply may be so many times its typical length.
_WRAPPING_TOKENS = 64
_REASONING_TOKENS = (0, 4_096, 16_384, 32_768)
_HOPELESS_AFTER = 8  # Calls in a row with nothing usable.


class PoorAnswers(LLMError):
    """The server works, but the model is not up to this task."""


@dataclass(frozen=True)
class Usage:
    """What the model cost; in a dry run, what it would cost."""

    calls: int = 0
    prompt_tokens: int = 0
    completion_tokens: int = 0
    cached: int = 0  # Questions answered from the graph.
    unanswered: int = 0  # Questions that were refused, or to which no usable answer came.

    def plus(self, other: "Usage", times: int = 1) -> "Usage":
        return Usage(*(own + times * more for own, more in zip(vars(self).values(), vars(other).values(), strict=True)))


Batch = dict[str, Question]  # By cache key.


def exam_owner(model: str) -> str:
    """The name under which a model's answers to the questions with known answers are cached."""
    return f"exam:{model}"


class LLM:
    """One run's use of one model. A dry run sends nothing: it tallies, and answers only from the cache.

    Without a graph there is no cache.
    """

    def __init__(
        self, graph: Graph | None, model: str, *, max_calls: int | None = None, dry_run: bool = False, save: bool = True
    ) -> None:
        if not model.strip():
            raise UsageError("The model's name is empty. Give one that your server has, such as llama3.1.")
        self.model, self.dry_run, self.usage = model, dry_run, Usage()
        self._graph, self._max_calls, self._save = graph, max_calls, save
        self._endpoint: Endpoint | None = None
        self._lock = threading.Lock()
        self._stopping = threading.Event()
        self._at_once = 0  # Calls. Unknown until one has been timed.
        self._reasoning = 0  # A place in _REASONING_TOKENS.
        self._fruitless_calls = 0
        self._last_problem = ""
        self._refusals: dict[str, str] = {}
        self._grades: dict[str, Grade] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._endpoint:
            self._endpoint.close()

    def ask(self, task: Task, questions: Sequence[Question], owner: str) -> list[Answer | None]:
        """An answer in the task's schema for each question, or None for those that got no usable one.

        Answers are cached under `owner` until `store.forget_answers`. Too many useless ones raise PoorAnswers.
        """
        keys = self._keys(task, questions, owner)
        answers = self._answers(task, dict(zip(keys, questions, strict=True)), owner, insist=True)
        if not self.dry_run:
            self._account_for(task, set(keys), set(keys) - answers.keys())
        return [answers.get(key) for key in keys]

    def grade(self, task: Task) -> Grade:
        """How the model does on the task's questions with known answers. A dry run takes it that it does well."""
        if task.name not in self._grades:
            questions, owner = [question for question, _ in task.exam], exam_owner(self.model)
            keys = self._keys(task, questions, owner)
            try:
                answers = self._answers(task, dict(zip(keys, questions, strict=True)), owner, insist=False)
            except PoorAnswers:
                answers = {}
            marks = (
                is_right(answers[k]) if k in answers else self.dry_run
                for k, (_, is_right) in zip(keys, task.exam, strict=True)
            )
            self._grades[task.name] = Grade(sum(marks), len(keys))
        return self._grades[task.name]

    def is_up_to(self, task: Task) -> bool:
        """Whether the model passes the task's easy questions. If not, that is said once."""
        is_new = task.name not in self._grades
        grade = self.grade(task)
        if is_new and not grade.passes:
            warn(
                f"{self.model} answered only {grade.right} of {grade.asked} easy questions rightly, so it is not used "
                f"for {task.name}. `sameas doctor --llm {self.model}` tries it afresh."
            )
        return grade.passes

    def affordable(self, task: Task, questions: Sequence[Question], owner: str) -> int:
        """How many of the questions, from the first, are cached or fit the calls that are left."""
        if self._max_calls is None:
            return len(questions)
        keys = self._keys(task, questions, owner)
        cached = store.cached_answers(self._graph, keys) if self._graph else {}
        new = {key: question for key, question in zip(keys, questions, strict=True) if key not in cached}
        too_many = list(_batches(task, new))[max(0, self._max_calls - self.usage.calls) :]
        return keys.index(next(iter(too_many[0]))) if too_many else len(keys)

    def _keys(self, task: Task, questions: Sequence[Question], owner: str) -> list[str]:
        shared = [owner, self.model, task.instructions, task.answer, [answer for _, answer in task.example]]
        parts = (json.dumps([*shared, question.context, question.data], sort_keys=True) for question in questions)
        return [hashlib.sha256(part.encode()).hexdigest() for part in parts]

    def _answers(self, task: Task, questions: Batch, owner: str, insist: bool) -> dict[str, Answer]:
        answers = store.cached_answers(self._graph, list(questions)) if self._graph else {}
        self._tally(Usage(cached=len(answers)))
        batches = list(_batches(task, {key: question for key, question in questions.items() if key not in answers}))
        if self.dry_run:
            for batch in batches:
                self._tally(_estimate(task, batch))
        elif batches:
            with progress(f"Asking {self.model}: {task.name}", sum(map(len, batches))) as advance:
                answers |= self._ask_all(task, batches, owner, insist, advance)
        return answers

    def _ask_all(
        self, task: Task, batches: list[Batch], owner: str, insist: bool, advance: Advance
    ) -> dict[str, Answer]:
        if self._endpoint is None:
            self._endpoint = Endpoint(self.model)
            note(f"Sending text to {self.model} at {destination()}. It leaves this machine, unless that is here.")
        timeout = self._endpoint.timeout
        answers: dict[str, Answer] = {}
        self._stopping.clear()
        self._fruitless_calls = 0
        pool = ThreadPoolExecutor(CONCURRENCY)
        running: dict[Future[dict[str, Answer]], tuple[int, float]] = {}  # Its questions, and when it began.
        try:
            while batches or running:
                # The first call goes alone, to learn what the server accepts and how fast it is.
                while batches and len(running) < (self._at_once or 1):
                    batch = batches.pop(0)
                    running[pool.submit(self._settle, task, batch, owner, insist)] = len(batch), time.monotonic()
                done, _ = wait(running, HEARTBEAT_SECONDS, FIRST_COMPLETED)
                waited = time.monotonic() - min(started for _, started in running.values())
                if not done:
                    note(
                        f"Waiting for {self.model}: {waited:.0f} s. A call may take {timeout:g} s ({TIMEOUT_VARIABLE})."
                    )
                for future in done:
                    answers |= future.result()
                    advance(running.pop(future)[0])
                    # A slow server may take calls in turn, and those that wait would run out of time.
                    self._at_once = 1 if 2 * CONCURRENCY * waited > timeout else self._at_once or CONCURRENCY
        finally:
            # Calls under way are paid for, so they finish and are cached; no new one starts.
            self._stopping.set()
            pool.shutdown()
        return answers

    def _settle(self, task: Task, batch: Batch, owner: str, insist: bool) -> dict[str, Answer]:
        """Ask, then ask again in halves for whatever was left out, cut off, malformed or refused."""
        if self._stopping.is_set():
            return {}
        reasoning = self._reasoning
        reply = self._call(
            task, batch, _ROOM * task.answer_tokens * len(batch) + _WRAPPING_TOKENS + _REASONING_TOKENS[reasoning]
        )
        spent_on_reasoning = reply.cut_short and not (reply.too_long or reply.refusal or without_thoughts(reply.text))
        if spent_on_reasoning and reasoning + 1 < len(_REASONING_TOKENS):
            self._reasoning = max(self._reasoning, reasoning + 1)
            return self._settle(task, batch, owner, insist)
        answers, senseless = self._usable_answers(task, batch, reply)
        if answers and self._save and self._graph:
            store.keep_answers(self._graph, answers, owner, self.model, task.name)
        if not reply.refusal:
            self._note_outcome(task, usable=bool(answers))
        elif len(batch) == 1:
            self._refusals |= dict.fromkeys(batch, reply.refusal)
        rest = [
            (key, question)
            for key, question in batch.items()
            if key not in answers and (insist or key not in senseless)
        ]
        for half in filter(None, (rest[: len(rest) // 2], rest[len(rest) // 2 :]) if len(batch) > 1 else ()):
            answers |= self._settle(task, dict(half), owner, insist)
        return answers

    def _call(self, task: Task, batch: Batch, token_limit: int) -> Reply:
        assert self._endpoint is not None
        reply = None
        while reply is None:
            with self._lock:
                if self._max_calls is not None and self.usage.calls >= self._max_calls:
                    kept = " The answers so far are kept: run it again to go on from there." if self._save else ""
                    raise LimitError(f"Stopped at the limit of {self._max_calls} LLM calls (--max-calls).{kept}")
                self.usage = replace(self.usage, calls=self.usage.calls + 1)
            reply = self._endpoint.complete(
                prompt(task, list(batch.values())), reply_schema(task, len(batch)), token_limit
            )
        self._tally(Usage(prompt_tokens=reply.prompt_tokens, completion_tokens=reply.completion_tokens))
        return reply

    def _usable_answers(self, task: Task, batch: Batch, reply: Reply) -> tuple[dict[str, Answer], set[str]]:
        """And the keys of those that came, but in the wrong shape or without sense."""
        found = {str(answer["id"]): answer for answer in find_answers(reply.text)}
        answers, senseless = {}, set()
        for number, (key, question) in enumerate(batch.items(), 1):
            if str(number) not in found:
                self._last_problem = _why_missing(reply)
                continue
            try:
                answer = conformed(found[str(number)], task.answer)
                if task.check:
                    task.check(question, answer)
                answers[key] = answer
            except Unusable as problem:
                self._last_problem = str(problem)
                senseless.add(key)
        return answers, senseless

    def _note_outcome(self, task: Task, usable: bool) -> None:
        with self._lock:
            self._fruitless_calls = 0 if usable else self._fruitless_calls + 1
            if self._fruitless_calls >= _HOPELESS_AFTER:
                raise self._poor(f"{_HOPELESS_AFTER} calls in a row", task)

    def _account_for(self, task: Task, asked: set[str], missing: set[str]) -> None:
        self._tally(Usage(unanswered=len(missing)))
        if refused := sorted(missing & self._refusals.keys()):
            reason = self._refusals[refused[0]]
            warn(f"{self.model} declined {len(refused)} of {len(asked)} questions ({task.name}), saying {reason!r}.")
        useless = len(missing) - len(refused)
        if useless > TOLERATED_SHARE * len(asked):
            raise self._poor(f"{useless} of {len(asked)} questions", task)
        if useless:
            warn(f"{self.model} gave no usable answer to {useless} of {len(asked)} questions ({task.name}).")

    def _poor(self, extent: str, task: Task) -> PoorAnswers:
        return PoorAnswers(
            f"{self.model} gave no usable answer to {extent} ({task.name}): {self._last_problem}. "
            "A more capable model, or a longer context, may do better."
        )

    def _tally(self, more: Usage) -> None:
        with self._lock:
            self.usage = self.usage.plus(more)


def _batches(task: Task, questions: Batch) -> Iterator[Batch]:
    batch: Batch = {}
    context: Mapping[str, Any] = {}
    size = 0
    for key, question in questions.items():
        length = len(json.dumps(question.data, ensure_ascii=False))
        if batch and (
            question.context != context or len(batch) == task.batch_size or size + length > _BATCH_CHARACTERS
        ):
            yield batch
            batch, size = {}, 0
        batch[key], context, size = question, question.context, size + length
    if batch:
        yield batch


def _estimate(task: Task, batch: Batch) -> Usage:
    characters = sum(len(content) for _, content in prompt(task, list(batch.values())))
    return Usage(1, characters // _CHARACTERS_A_TOKEN, task.answer_tokens * len(batch))


def _why_missing(reply: Reply) -> str:
    if reply.cut_short:
        return "the prompt is too long for its context" if reply.too_long else "it ran out of tokens"
    return f"it replied {reply.text.strip()[:80]!r}" if reply.text.strip() else "its reply was empty"
