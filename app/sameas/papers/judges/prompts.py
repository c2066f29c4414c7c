"""What the LLM is asked to do. The paper's text never enters these instructions."""

from sameas.models.llm import Answer, Question, Task
from sameas.models.replies import BOOLEAN, INTEGER, STRING, Unusable, list_of, object_of, one_of


def _mostly_in_text(question: Question, answer: Answer) -> None:
    passage = " ".join(question.data["sentences"].values()).lower()
    missing = [mention["text"] for mention in answer["mentions"] if mention["text"].lower() not in passage]
    if len(missing) > len(answer["mentions"]) / 2:
        raise Unusable(f"most of its mentions are not in the text, such as {missing[0][:60]!r}")


def _not_blank(_: Question, answer: Answer) -> None:
    if not answer["description"]:
        raise Unusable("its description is empty")


MENTIONS = Task(
    "finding mentions",
    """Each question is a passage of a research paper, as numbered sentences. List the expressions in it that refer to \
something the paper discusses: methods, tasks, materials, measures, organisms, organisations and so on. Leave out \
citations and references to figures. For each, give the number of its sentence, its text copied letter for letter \
without a leading article, one or two short types such as "data set", and its kind:
- "named": a proper name, such as "BERT" or "Escherichia coli";
- "general": a term that has a meaning of its own, such as "language model";
- "other": words that mean something only in their context, such as "it" or "this approach".""",
    object_of(
        mentions=list_of(
            object_of(sentence=INTEGER, text=STRING, types=list_of(STRING), kind=one_of("named", "general", "other"))
        )
    ),
    batch_size=2,
    answer_tokens=1_000,
    check=_mostly_in_text,
)

KNOWLEDGE = Task(
    "checking what it knows",
    """Each question is a term from a research paper, with its types and no context. Say whether you could explain it \
from your own knowledge. Answer "known": false if it is new to you, or if it has several meanings and only the paper \
could tell which is meant.""",
    object_of(known=BOOLEAN),
    batch_size=100,
    answer_tokens=10,
)

GENERAL_DESCRIPTION = Task(
    "describing known terms",
    """Each question is a term, its types and a sentence that uses it. Define the term in one sentence, as a glossary \
would. Use the sentence only to choose the right meaning, and say nothing that holds for that paper alone.""",
    object_of(description=STRING),
    batch_size=35,
    check=_not_blank,
)

DETAILED_DESCRIPTION = Task(
    "describing the paper's own terms",
    """The context is a research paper's front matter and a part of one section. Each question is an expression from \
that part, with its types and its sentence, in which it is marked [[like this]]. Say in one sentence exactly which \
thing it stands for in this paper. If it is a pronoun or a vague phrase, begin with the name of that thing.""",
    object_of(description=STRING),
    batch_size=35,
    check=_not_blank,
)

DOUBLE_CHECK = Task(
    "judging pairs",
    """The context is a research paper's title and abstract. Each question is a pair of expressions from that paper, \
each with its types, a description and the passage in which it is marked [[like this]]. Decide whether the two stand \
for one and the same thing. Things that are merely alike, a kind and an example of it, a whole and its part, and two \
versions or numbers of something are not the same. Give a brief reason first, and then the verdict.""",
    object_of(reason=STRING, same=BOOLEAN),
    batch_size=10,
)

RELATIONS = Task(
    "finding relations",
    """Each question is a sentence of a research paper and the numbered entities that it mentions. List the relations \
between these entities that the sentence itself states, if any. Give the subject and the object by their numbers, and \
the predicate as a few lower-case words, such as "is a", "is trained on" or "does not inhibit".""",
    object_of(relations=list_of(object_of(subject=INTEGER, predicate=STRING, object=INTEGER))),
    batch_size=20,
    answer_tokens=60,
)
