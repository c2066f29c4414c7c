"""The one question that the reviewer asks: which of these candidates is it, if any?"""

import hashlib
from collections.abc import Callable, Mapping, Sequence

from sameas.models.replies import INTEGER, Unusable, object_of, text_of
from sameas.models.tasks import Answer, Question, Task

_LONGEST_VALUE = 400
_MOST_FIELDS = 20

Shown = Mapping[str, str]


def question_of(item: Shown, candidates: Sequence[Shown]) -> Question:
    return Question({"item": _cut(item), "candidates": {str(n): _cut(each) for n, each in enumerate(candidates, 1)}})


def shuffled(ids: Sequence[str], item: Shown) -> list[str]:
    """So that a model cannot pass by always taking the first. The order is the same in every run, for the cache."""
    return sorted(ids, key=lambda id: hashlib.sha256(ascii((id, sorted(item.items()))).encode()).digest())


def _cut(shown: Shown) -> dict[str, str]:
    filled = [(name[:80], " ".join(value[:_LONGEST_VALUE].split())) for name, value in shown.items() if value.strip()]
    return dict(filled[:_MOST_FIELDS])


def _is_offered(question: Question, answer: Answer) -> None:
    if not 0 <= answer["choice"] <= len(question.data["candidates"]):
        raise Unusable(f"it chose {answer['choice']}, which was not offered")


def _easy(text: str, choice: int, *names: str) -> tuple[Question, Callable[[Answer], bool]]:
    return question_of({"text": text}, [{"name": name} for name in names]), lambda answer: answer["choice"] == choice


CHOOSING = Task(
    "reviewing doubtful cases",
    """Each question has an "item" from someone's data, with its context, and numbered "candidates". Choose the \
candidate that is the very same thing as the item, however it is spelt or shortened. Choose 0 if none is: a namesake, \
a relative, a part, a branch or another version is not the same. Give a reason in a few words, and then the choice.""",
    object_of(reason=text_of(200), choice=INTEGER),
    example=[
        (
            question_of(
                {"text": "Cambridge", "context": "She moved from Boston to [[Cambridge]]."},
                [{"name": "Cambridge", "in": "England"}, {"name": "Cambridge", "in": "Massachusetts"}],
            ),
            {"reason": "It is next to Boston.", "choice": 2},
        ),
        (
            question_of({"text": "Orvane Pump X2"}, [{"name": "Orvane Pump X3"}]),
            {"reason": "Another model.", "choice": 0},
        ),
    ],
    exam=[
        _easy("Intl. Business Machines Corp", 2, "Intel", "IBM"),
        _easy("Henry VII", 0, "Henry VIII", "Henry V"),
        _easy("München", 1, "Munich", "Münster"),
        _easy("University of York", 0, "New York University"),
        _easy("Smith, Robert J.", 3, "Roberta Smith", "Robert Smythe", "Robert J. Smith"),
        _easy("sodium chloride", 1, "table salt"),
        _easy("Austria", 0, "Australia"),
        _easy("Acme Widgets Ltd.", 2, "Acme Foods Limited", "Acme Widgets Limited"),
    ],
    batch_size=10,
    answer_tokens=30,
    check=_is_offered,
)
