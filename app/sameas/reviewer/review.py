"""One run's review: gathering the cases, asking within the budget, and deciding whether to listen."""

import hashlib
import heapq
import logging
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from sameas.errors import LimitError, UsageError
from sameas.graph import connect
from sameas.models.llm import LLM, PoorAnswers, Usage
from sameas.models.tasks import Answer, Grade
from sameas.reviewer.agenda import FIRST_CONTROLS, Control, Doubt, agenda
from sameas.reviewer.cases import DOUBTFUL, MAX_OPTIONS, SURE, Case, Describe, Verdict, verdict_on
from sameas.reviewer.prompts import CHOOSING
from sameas.util.progress import warn

DEFAULT_CASES = 200
MOST_CASES = 10_000

_CALLS_A_ROUND = (2, 4)  # At first and later. The model is marked after each round.
_current: ContextVar["Reviewer | None"] = ContextVar("reviewer", default=None)


class Estimated(Exception):
    """Ends a dry run, before the job has stored or written anything."""


@dataclass
class Reviewer:
    llm: LLM
    max_calls: int | None
    verdicts: dict[Hashable, Verdict] = field(default_factory=dict)
    changed: int = 0
    grade: Grade = field(default_factory=lambda: Grade(0, 0))
    _doubtful: dict[Hashable, Case] = field(default_factory=dict)
    _sure: dict[Hashable, Case] = field(default_factory=dict)
    _source: tuple[str, Describe | None] = ("", None)
    _is_gathering: bool = False
    _has_asked: bool = False

    @property
    def usage(self) -> Usage:
        return self.llm.usage

    def review(self, cases: Iterable[Case], owner: str, describe: Describe | None = None) -> Mapping[Hashable, Verdict]:
        """The verdicts by the cases' keys. No case may be one that a person decided. `owner` keys the cache."""
        if not self._has_asked:
            self._source = owner, describe
            self._gather(cases)
            if not self._is_gathering:
                self._ask()
        return self.verdicts

    def refuse_workers(self, workers: int | None, scheduler: str | None) -> None:
        if workers is not None or scheduler is not None:
            raise UsageError("--llm needs all the cases in one process. Leave out --workers and --scheduler.")

    @contextmanager
    def first_pass(self) -> Iterator[None]:
        """For work that comes in parts: it is done once in here without storing, to find the most doubtful of all."""

        def is_told(_: logging.LogRecord) -> bool:
            return False  # The second pass says the same.

        log, self._is_gathering = logging.getLogger("sameas"), True
        log.addFilter(is_told)
        try:
            yield
        finally:
            log.removeFilter(is_told)
        self._ask()

    def _gather(self, cases: Iterable[Case]) -> None:
        for case in cases:
            if case.options and (case.chance < DOUBTFUL or case.chance >= SURE):
                (self._doubtful if case.chance < DOUBTFUL else self._sure).setdefault(case.key, case)
            if len(self._doubtful) + len(self._sure) > 4 * MOST_CASES:
                self._doubtful, self._sure = ({c.key: c for c in kept} for kept in self._foremost(MOST_CASES))

    def _foremost(self, count: int) -> tuple[list[Case], list[Case]]:
        """The most doubtful, and a sample of the sure that is the same in every run."""

        def drawn(case: Case) -> bytes:
            return hashlib.sha256(ascii(case.item).encode()).digest()

        doubtful = heapq.nsmallest(
            count, self._doubtful.values(), key=lambda case: (round(case.chance, 4), drawn(case))
        )
        found, none = ([case for case in self._sure.values() if bool(case.ours) == wanted] for wanted in (True, False))
        return doubtful, [
            case for sort in (found, none) for case in heapq.nsmallest(count // 10 + FIRST_CONTROLS, sort, key=drawn)
        ]

    def _ask(self) -> None:
        self._has_asked = True
        waiting, rounds = self._agenda(), iter(_CALLS_A_ROUND)
        answered: list[tuple[Doubt | Control, Answer]] = []
        while waiting and self.grade.passes:
            size = next(rounds, _CALLS_A_ROUND[-1]) * CHOOSING.batch_size
            # Cached answers are free, so a run with --max-calls goes on from where the last one stopped.
            fitting = self.llm.affordable(CHOOSING, [each.question for each in waiting[:size]], self._source[0])
            asked, waiting = waiting[:fitting], waiting[size:] if fitting == size else []
            try:
                answers = self.llm.ask(CHOOSING, [each.question for each in asked], self._source[0])
            except LimitError:
                warn(f"Asking again for missing answers used up --max-calls, so {self.llm.model} was asked less.")
                break
            except PoorAnswers as error:
                warn(f"{error} None of its verdicts is used.")
                return
            answered += [(each, answer) for each, answer in zip(asked, answers, strict=True) if answer]
            marks = [each.is_right(answer) for each, answer in answered if isinstance(each, Control)]
            self.grade = Grade(sum(marks), len(marks))
        if self.llm.dry_run:
            raise Estimated
        if answered and not (self.grade.passes and self.grade.asked):
            warn(
                f"{self.llm.model} got only {self.grade.right} of {self.grade.asked} sure cases right, so it was asked "
                "no more, and none of its verdicts is used."
            )
            return
        for doubt, answer in ((each, answer) for each, answer in answered if isinstance(each, Doubt)):
            choice = doubt.ids[answer["choice"] - 1] if answer["choice"] else None
            self.verdicts[doubt.case.key] = verdict_on(doubt.case, choice, self.llm.model, answer["reason"])
            self.changed += choice != doubt.case.ours

    def _agenda(self) -> Sequence[Doubt | Control]:
        describe = self._source[1]
        doubtful, sure = self._foremost(DEFAULT_CASES if self.max_calls is None else MOST_CASES)
        ids = sorted({option.id for case in (*doubtful, *sure) for option in case.options[:MAX_OPTIONS]})
        return list(agenda(doubtful, sure, describe(ids) if describe else {})) if doubtful else []


def current() -> Reviewer | None:
    return _current.get()


@contextmanager
def reviewing(model: str, max_calls: int | None = None, dry_run: bool = False, save: bool = True) -> Iterator[Reviewer]:
    """The job that runs in here is reviewed by this model. A dry run ends in Estimated."""
    with LLM(connect(), model, max_calls=max_calls, dry_run=dry_run, save=save) as llm:
        token = _current.set(reviewer := Reviewer(llm, max_calls))
        try:
            yield reviewer
        finally:
            _current.reset(token)
