"""The right answers to the easy questions, by a word that tells each, so that a stand-in can pass them."""

import json

from sameas.papers.judges import prompts
from sameas.reviewer.prompts import CHOOSING


def _relation(subject, predicate, target, words):
    return {"relations": [{"subject": subject, "predicate": predicate, "object": target, "words": words}]}


ANSWERS = {
    '{"name": "table salt"}': {"choice": 1, "reason": "the same"},
    "logistic": {"add": ["logistic regression"], "drop": []},
    "aspirin": {"add": [], "drop": ["fact"]},
    "cholesterol": {"add": ["cholesterol"], "drop": []},
    '"found"': {"add": [], "drop": []},
    "scripts": {"description": "A programming language."},
    "Mercury": {"description": "A liquid metal."},
    "for a year": {"description": "AquaLift, the pump."},
    "replaced": {"description": "The Z4 valve."},
    "zinc": _relation(2, "is a", 1, "such as"),
    "ResNet": _relation(1, "evaluated on", 2, "tested on"),
    "turbine": _relation(2, "part of", 1, "contains"),
    "CNN": _relation(2, "used for", 1, "with"),
    "rainfall": {"relations": []},
    **{word: {"same": True, "reason": "one thing"} for word in ("heart attack", "Quill. [[It]]", "table salt")},
    **{
        word: {"choice": n, "reason": "the same"} for word, n in {"IBM": 2, "Munich": 1, "Smythe": 3, "Acme": 2}.items()
    },
    '"candidates"': {"choice": 0, "reason": "none is"},
    '"passage"': {"same": False, "reason": "two things"},
    **{word: {"known": True} for word in ("photosynthesis", "DNA")},
    '"term"': {"known": False},
}
EASY = {json.dumps(question.data) for task in (*prompts.TASKS, CHOOSING) for question, _ in task.exam}


def passing(play):
    """A model that gets the easy questions right, and answers the others as `play` does."""

    def answer(question, request):
        written = json.dumps({key: value for key, value in question.items() if key != "id"})
        if written in EASY:
            return next(answer for word, answer in ANSWERS.items() if word in written)
        return play(question, request)

    return answer
