"""Moving a model's weights towards a user's answers, and judging that by cross-validation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sameas.scoring import Model, Values
from sameas.scoring.fitting import FEW_VOTES, VOTES_OF_A_SET, Choice, examples, fit

FOLDS = 5
PULL = 1.0
"""The cost, in answers' log-likelihood, of a weight's squared distance from the shipped one."""


@dataclass(frozen=True)
class Answer:
    source: str
    """Its document or table. Those of one source are left out together."""
    rivals: Sequence[Values]
    right: Sequence[bool]
    """For each rival, and last for NIL. All are false where the right entity was no candidate."""
    times: int = 1
    is_decided: bool = True
    """People correct only what is wrong. So that this does not teach the opposite of what the model knows, the links
    that they left alone in the same document or table count as right."""


def shifts_for(shipped: Model, answers: Sequence[Answer]) -> dict[str, float]:
    choices = [Choice(a.rivals, [a.times * right / sum(a.right) for right in a.right]) for a in answers if any(a.right)]
    found = examples(shipped, choices)
    if not len(found.sizes):
        return {}
    each_once = replace(found, share=max(found.votes.sum(), FEW_VOTES) / VOTES_OF_A_SET)
    # A sign keeps a weight sound on other data. This data is the user's own, and may turn it round.
    free = Model(shipped.name, tuple(replace(feature, sign=0) for feature in shipped.features), shipped.weights)
    fitted = fit(free, [each_once], PULL, towards=shipped.weights)
    return {name: shift for name, weight in fitted.items() if (shift := round(weight - shipped.weights[name], 2))}


def right_share(model: Model, answers: Sequence[Answer]) -> float:
    return _right(model, answers) / sum(answer.times for answer in answers)


def cross_validated(shipped: Model, answers: Sequence[Answer]) -> float:
    sources = {source: number for number, source in enumerate(sorted({answer.source for answer in answers}))}
    folds = [(sources[a.source] if len(sources) >= FOLDS else number) % FOLDS for number, a in enumerate(answers)]
    right = 0.0
    for fold in range(FOLDS):
        taught = [answer for answer, own in zip(answers, folds, strict=True) if own != fold]
        judged = [answer for answer, own in zip(answers, folds, strict=True) if own == fold]
        right += _right(shipped.moved(shifts_for(shipped, taught)), judged)
    return right / sum(answer.times for answer in answers)


def _right(model: Model, answers: Sequence[Answer]) -> float:
    def is_right(answer: Answer) -> bool:
        odds = [*map(model.log_odds, answer.rivals), 0.0]
        return answer.right[odds.index(max(odds))]

    return sum(answer.times for answer in answers if is_right(answer))
