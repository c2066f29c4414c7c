"""The questions in the order in which they are asked: the most doubtful first, and sure cases among them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from sameas.models.tasks import Answer, Question
from sameas.reviewer.cases import MAX_OPTIONS, Case
from sameas.reviewer.prompts import CHOOSING, question_of, shuffled

FIRST_CONTROLS = 12
"""So many come early, that a model which guesses between two answers seldom gets past them."""
_DOUBTS_A_CONTROL = 9
_SURELY_NONE = 0.999  # A job is oftener wrong that nothing fits than that something does.

More = Mapping[str, Mapping[str, str]]


@dataclass(frozen=True)
class Doubt:
    question: Question
    case: Case
    ids: Sequence[str]
    """Of the options, as they are numbered."""


@dataclass(frozen=True)
class Control:
    question: Question
    is_right: Callable[[Answer], bool]


def agenda(doubtful: Sequence[Case], sure: Sequence[Case], more: More) -> Iterator[Doubt | Control]:
    doubts = (Doubt(_question(case, ids := _order(case), more), case, ids) for case in doubtful)
    controls = _controls(sure, more)
    for number, control in enumerate(islice(controls, FIRST_CONTROLS)):
        yield control
        yield from islice(doubts, number % 3 != 2)
    for number, doubt in enumerate(doubts, 1):
        yield doubt
        yield from islice(controls, number % _DOUBTS_A_CONTROL == 0)


def _controls(sure: Sequence[Case], more: More) -> Iterator[Control]:
    """Those whose answer is a candidate and those whose answer is none, by turns, so that no one answer passes."""
    found = [(case, _order(case)) for case in sure if case.ours]
    # Without its right candidate, a sure case has none. Where it had no other, it gets that of the next case.
    lacking = [(case, [id for id in ids if id != case.ours]) for case, ids in found[::-1] if len(ids) > 1]
    lacking += [(case, _order(case)) for case in sure if not case.ours and case.chance >= _SURELY_NONE]
    lacking += [
        (Case(case.key, case.item, other.options, None), ids)
        for (case, own), (other, ids) in pairwise(found)
        if len(own) == 1 and case.ours not in ids and case.item != other.item
    ]
    count = 0
    for pair in zip(found, lacking, strict=False):
        for case, ids in pair:
            choice = ids.index(case.ours) + 1 if case.ours in ids else 0
            yield Control(_question(case, ids, more), _choosing(choice))
            count += 1
    yield from (Control(*easy) for easy in CHOOSING.exam[: max(0, FIRST_CONTROLS - count)])


def _choosing(choice: int) -> Callable[[Answer], bool]:
    return lambda answer: bool(answer["choice"] == choice)


def _order(case: Case) -> list[str]:
    return shuffled([option.id for option in case.options[:MAX_OPTIONS]], case.item)


def _question(case: Case, ids: Sequence[str], more: More) -> Question:
    shown = {option.id: option.shown for option in case.options}
    return question_of(case.item, [{**more.get(id, {}), **shown[id]} for id in ids])
