"""The one mechanism, on made-up cases. Each item has a number, and so has its right candidate, if it has one."""

import random
import uuid
from dataclasses import replace
from functools import partial

import pytest

from llm_server import completion, questions_in, serving
from sameas.models.store import forget_answers
from sameas.reviewer import Case, Estimated, Option, reviewing


def case(number, chance, right=True):
    """The job takes the first option, which is the right one unless `right` is false."""
    names = [f"thing {number}", f"other {number}"][:: 1 if right else -1]
    options = [Option(name, {"name": name}, own) for name, own in zip(names, (chance, (1 - chance) / 2), strict=True)]
    return Case(number, {"text": f"thing {number}"}, options, options[0].id)


SURE = [case(number, 0.99) for number in range(1_000, 1_040)]
DOUBTFUL = [case(number, 0.5 + number / 1_000, right=False) for number in range(300)]


def knowing(question, request):
    right = (int(n) for n, shown in question["candidates"].items() if shown["name"] == question["item"]["text"])
    return {"choice": next(right, 0), "reason": "the names agree"}


@pytest.fixture
def model(monkeypatch):
    with serving(knowing, monkeypatch) as served:
        yield served


@pytest.fixture
def review(graph):
    owner = uuid.uuid4().hex

    def run(cases, **options):
        with reviewing("small", **options) as reviewer:
            reviewer.review(cases, owner)
        return reviewer

    yield run
    forget_answers(graph, owner)


def test_the_most_doubtful_are_asked_within_the_budget_and_a_rerun_goes_on(model, review):
    cases = [*SURE, case(2_000, 0.95, right=False), *DOUBTFUL[::-1]]
    first = review(cases, max_calls=3)
    assert (len(model.requests), sorted(first.verdicts), first.changed) == (3, list(range(17)), 17)
    assert (first.grade.right, first.verdicts[0].choice) == (13, "thing 0")
    assert (first.verdicts[0].text, first.verdicts[0].score) == ("small: the names agree", 0.75)
    assert review(cases, max_calls=0).verdicts == first.verdicts
    assert len(review(cases, max_calls=1).verdicts) == 26
    assert len(model.requests) == 4
    assert sorted(review(cases).verdicts) == list(range(200))


@pytest.mark.parametrize("choose", [lambda: 0, lambda: 1, partial(random.Random(0).randint, 0, 1)])
@pytest.mark.parametrize("sure", [SURE, []])
def test_a_model_that_fails_the_sure_cases_is_asked_no_more_and_not_heard(model, review, caplog, choose, sure):
    model.answer = lambda question, request: {"choice": choose(), "reason": "a guess"}
    assert (review([*sure, *DOUBTFUL]).verdicts, len(model.requests)) == ({}, 2)
    assert "none of its verdicts is used" in caplog.text


def test_a_model_that_goes_wrong_later_loses_its_earlier_verdicts_too(model, review):
    model.answer = lambda q, request: knowing(q, request) if len(model.requests) <= 2 else {"choice": 0, "reason": "no"}
    assert review([*SURE, *DOUBTFUL], max_calls=30).verdicts == {}
    assert len(model.requests) < 30


def test_long_questions_take_more_calls_and_no_paid_answer_is_lost(model, review):
    long = {f"field {number}": "word " * 80 for number in range(5)}
    reviewer = review([replace(each, item=each.item | long) for each in (*SURE, *DOUBTFUL)], max_calls=8)
    asked = sum(len(questions_in(request)) for request in model.requests)
    assert (len(model.requests), len(reviewer.verdicts) + reviewer.grade.asked) == (8, asked)


def test_useless_answers_and_a_spent_budget_end_no_run(model, review, caplog):
    model.deliver = lambda request, content: completion("Happy to help!")
    assert review([*SURE, *DOUBTFUL]).verdicts == review([*SURE, *DOUBTFUL], max_calls=2).verdicts == {}
    assert "Happy to help" in caplog.text
    assert "used up --max-calls" in caplog.text


def test_nothing_is_sent_in_a_dry_run_or_where_nothing_is_in_doubt(model, review):
    with pytest.raises(Estimated):
        review([*SURE, *DOUBTFUL], dry_run=True)
    assert (review(SURE).verdicts, model.requests) == ({}, [])


def test_a_sure_case_looks_like_any_other(model, review):
    review([*SURE, *DOUBTFUL], max_calls=2)
    assert {tuple(question) for request in model.requests for question in questions_in(request)} == {
        ("id", "item", "candidates")
    }
