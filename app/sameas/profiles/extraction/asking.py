"""Extraction by a large language model. What it answers is kept only where the text bears it out."""

import re
from collections.abc import Iterator

from sameas.language.sentences import sentence_spans
from sameas.models.replies import list_of, object_of, one_of, text_of
from sameas.models.tasks import Answer, Question, Task
from sameas.profiles.extraction.things import LOCATION, ORGANISATION, PERSON, Things
from sameas.profiles.values.words import plain
from sameas.util.batching import batched_by_weight
from sameas_loaders.profiles import Value

PASSAGE_CHARACTERS = 2_500
_CONTEXT_CHARACTERS = 600
_FACT = "fact"
_TEXT = text_of(200)

TASK = Task(
    "profiles",
    """List the named people, locations and organisations in each "passage", and what it states about them.
"before" is the text that precedes the passage: use it only to tell what pronouns and short names stand for.
Give each entity once, under its fullest name as written, never as a pronoun. A street address is a location.
In a statement, "subject" is an entity's name. "property" is short and in the present tense, such as lives_at,
works_for, married, birth date, email, phone or occupation. "value" is another entity's name, or words of the passage.
"start" and "end" say when it held, as YYYY, YYYY-MM or YYYY-MM-DD, or are empty. "status" is fact only if the author
asserts it; otherwise it is conditional, reported (someone says or believes it), feeling or negated.""",
    object_of(
        entities=list_of(object_of(name=_TEXT, type=one_of(PERSON, LOCATION, ORGANISATION)), 40),
        statements=list_of(
            object_of(
                subject=_TEXT,
                property=_TEXT,
                value=_TEXT,
                start=_TEXT,
                end=_TEXT,
                status=one_of(_FACT, "conditional", "reported", "feeling", "negated"),
            ),
            40,
        ),
    ),
    example=[
        (
            Question({"passage": "She has worked for Orvane Ltd since 2019.", "before": "Ann Lee is an engineer."}),
            {
                "entities": [{"name": "Ann Lee", "type": PERSON}, {"name": "Orvane Ltd", "type": ORGANISATION}],
                "statements": [
                    {
                        "subject": "Ann Lee",
                        "property": "works_for",
                        "value": "Orvane Ltd",
                        "start": "2019",
                        "end": "",
                        "status": _FACT,
                    }
                ],
            },
        )
    ],
    batch_size=1,
    answer_tokens=600,
)


def questions_about(text: str) -> Iterator[Question]:
    for spans in batched_by_weight(sentence_spans(text), lambda span: span[1] - span[0], PASSAGE_CHARACTERS):
        start, end = spans[0][0], spans[-1][1]
        yield Question({"passage": text[start:end], "before": text[max(start - _CONTEXT_CHARACTERS, 0) : start]})


def take_answer(things: Things, question: Question, answer: Answer) -> None:
    written = set(plain(f"{question.data['before']} {question.data['passage']}").split())

    def is_written(text: str) -> bool:
        # A date may have been rewritten, so only its year is looked for.
        words = [text[:4]] if re.fullmatch(r"\d{4}(-\d\d){0,2}", text) else plain(text).split()
        return bool(words) and written.issuperset(words)

    for entity in sorted(answer["entities"], key=lambda entity: -len(entity["name"])):
        if is_written(entity["name"]):
            things.named(entity["name"].strip(), entity["type"])
    for statement in answer["statements"]:
        subject, value = things.known(statement["subject"]), statement["value"].strip()
        name = "_".join(plain(statement["property"]).split())
        if statement["status"] != _FACT or not (subject and name and is_written(value)):
            continue
        limits = (("from", statement["start"]), ("to", statement["end"]))
        period = tuple((key, day) for key, day in limits if is_written(day))
        target = things.known(value)
        if target is None:
            subject.attributes.append(Value(name.replace("_", " "), value, period))
        elif target is not subject:
            subject.relations.append(Value(name, target.id, period))
