"""What the LLM is asked to do, each with a worked example and with easy questions that show whether it can.

The paper's text never enters these instructions.
"""

from collections.abc import Callable

from sameas.language.words import word_set
from sameas.models.replies import BOOLEAN, INTEGER, Unusable, list_of, object_of, one_of, text_of
from sameas.models.tasks import Answer, Question, Task
from sameas.papers.relations.frames import PREDICATES

_LONGEST_TERM = 8  # Words.
_ONLY_IN_CLAUSES = word_set("is are was were has have had can we it they")

Marked = tuple[Question, Callable[[Answer], bool]]


def is_term(text: str, sentence: str) -> bool:
    """Whether the words stand in the sentence, and are a phrase of it and not a clause."""
    words = text.lower().split()
    is_phrase = 0 < len(words) <= _LONGEST_TERM and _ONLY_IN_CLAUSES.isdisjoint(words) and not text.endswith(".")
    return is_phrase and text.lower() in sentence.lower() and (len(words) < 4 or len(text) < 0.7 * len(sentence))


def _adds_terms(question: Question, answer: Answer) -> None:
    wrong = [text for text in answer["add"] if not is_term(text, question.data["sentence"])]
    if len(wrong) > len(answer["add"]) / 2:
        raise Unusable(f"most of what it adds is no term of the text, such as {wrong[0][:60]!r}")


def _describes(question: Question, answer: Answer) -> None:
    said = answer["description"].lower()
    copied = question.data["sentence"].replace("[[", "").replace("]]", "").lower()
    if len(said.split()) < 2 or said.strip(".") in (question.data["term"].lower(), copied.strip(".")):
        raise Unusable(f"{answer['description'][:60]!r} only repeats the question")


def is_stated(relation: Answer, question: Question) -> bool:
    ends = {str(relation["subject"]), str(relation["object"])}
    is_quoted = relation["words"].lower() in question.data["sentence"].lower()
    return len(ends) == 2 and ends <= question.data["entities"].keys() and is_quoted


def _relates_entities(question: Question, answer: Answer) -> None:
    if sum(not is_stated(relation, question) for relation in answer["relations"]) > len(answer["relations"]) / 2:
        raise Unusable("most of its relations have ends or words that are not in the sentence")


def _terms(sentence: str, *found: str) -> Question:
    return Question({"sentence": sentence, "found": found})


def _changes(add: set[str], drop: set[str]) -> Callable[[Answer], bool]:
    def is_right(answer: Answer) -> bool:
        return {text.lower() for text in answer["add"]} == add and {text.lower() for text in answer["drop"]} == drop

    return is_right


MENTIONS = Task(
    "checking mentions",
    """Each question is a sentence of a research paper, and the terms that were found in it. A term names a method, \
task, material, measure, organism or the like. Under "add", copy the terms that were missed, without articles. Under \
"drop", copy those found that are no terms. Most lists are right already.""",
    object_of(add=list_of(text_of(80), 4), drop=list_of(text_of(80), 4)),
    example=[
        (
            _terms("In this way we train a random forest on satellite images.", "way", "random forest"),
            {"add": ["satellite images"], "drop": ["way"]},
        ),
        (_terms("Insulin lowers blood glucose.", "Insulin", "blood glucose"), {"add": [], "drop": []}),
    ],
    exam=[
        (
            _terms("We apply logistic regression to spam filtering.", "spam filtering"),
            _changes({"logistic regression"}, set()),
        ),
        (_terms("Graphene conducts heat better than copper.", "Graphene", "heat", "copper"), _changes(set(), set())),
        (_terms("In fact, aspirin inhibits thrombosis.", "fact", "aspirin", "thrombosis"), _changes(set(), {"fact"})),
        (_terms("Mass spectrometry revealed cholesterol.", "Mass spectrometry"), _changes({"cholesterol"}, set())),
        (_terms("As shown below, BERT needs a GPU.", "BERT", "GPU"), _changes(set(), set())),
    ],
    answer_tokens=25,
    check=_adds_terms,
)


def _knows(term: str, known: bool) -> Marked:
    return Question({"term": term}), lambda answer: answer["known"] == known


KNOWLEDGE = Task(
    "checking what it knows",
    """Each question is a term from a research paper, with no context. Say whether you could explain it from your own \
knowledge. Answer "known": false if it is new to you, or if it has several meanings and only the paper could tell \
which is meant.""",
    object_of(known=BOOLEAN),
    example=[(Question({"term": "enzyme"}), {"known": True}), (Question({"term": "TideNet-B"}), {"known": False})],
    exam=[
        _knows("photosynthesis", True),
        _knows("QXR-Flomp", False),
        _knows("Zarvel index", False),
        _knows("DNA", True),
    ],
    batch_size=100,
    answer_tokens=10,
)


def _term_in(term: str, sentence: str, **context: str) -> Question:
    return Question({"term": term, "sentence": sentence}, context)


def _says(*words: str) -> Callable[[Answer], bool]:
    return lambda answer: any(word in answer["description"].lower() for word in words)


GENERAL_DESCRIPTION = Task(
    "describing known terms",
    """Each question is a term and a sentence that uses it. Define the term in one short sentence, as a glossary \
would. Use the sentence only to choose the right meaning, and say nothing that holds for that paper alone.""",
    object_of(description=text_of(300)),
    example=[(_term_in("cell", "Each [[cell]] was stained."), {"description": "The smallest unit of a living thing."})],
    exam=[
        (_term_in("Python", "The scripts are in [[Python]]."), _says("language")),
        (_term_in("Mercury", "[[Mercury]] was found in the fish."), _says("metal", "element")),
    ],
    batch_size=35,
    check=_describes,
)

_PUMPS = "We built AquaLift, a solar pump. It ran for a year. Sand wore out the Z4 valve, so we replaced this part."
DETAILED_DESCRIPTION = Task(
    "describing the paper's own terms",
    """The context is a research paper's front matter and a part of one section. Each question is an expression from \
that part, with its sentence, in which it is marked [[like this]]. Say in one short sentence exactly which thing it \
stands for in this paper. If it is a pronoun or a vague phrase, begin with the name of that thing.""",
    object_of(description=text_of(300)),
    example=[
        (
            _term_in("It", "[[It]] is fast.", section_text="We present Quill, a parser of contracts. It is fast."),
            {"description": "Quill, the paper's parser of contracts."},
        )
    ],
    exam=[
        (_term_in("It", "[[It]] ran for a year.", section_text=_PUMPS), _says("aqualift")),
        (_term_in("part", "so we replaced this [[part]].", section_text=_PUMPS), _says("valve")),
    ],
    batch_size=35,
    check=_describes,
)


def _pair(one: str, other: str) -> Question:
    """Each is a passage with the expression in [[brackets]]."""
    sides = ({"term": passage.split("[[")[1].split("]]")[0], "passage": passage} for passage in (one, other))
    return Question(dict(zip("ab", sides, strict=True)))


def _is(same: bool, one: str, other: str) -> Marked:
    return _pair(one, other), lambda answer: answer["same"] == same


DOUBLE_CHECK = Task(
    "judging pairs",
    """Each question is a pair of expressions from research papers, each with the passage in which it is marked \
[[like this]]. Decide whether the two stand for one and the same thing. Things that are merely alike, a kind and an \
example of it, a whole and its part, and two versions or numbers of something are not the same. Give a reason in a \
few words, and then the verdict.""",
    object_of(reason=text_of(200), same=BOOLEAN),
    example=[
        (_pair("We built a [[road graph]].", "The [[road network]] is large."), {"reason": "Synonyms.", "same": True}),
        (_pair("[[Layer 2]] is wide.", "[[Layer 3]] is deep."), {"reason": "Two layers.", "same": False}),
    ],
    exam=[
        _is(False, "We gave [[vitamin C]].", "We gave [[vitamin D]]."),
        _is(True, "He had a [[heart attack]].", "The [[myocardial infarction]] was mild."),
        _is(True, "We present [[Quill]].", "We present Quill. [[It]] is fast."),
        _is(False, "We tested [[rodents]].", "The [[mice]] did better than the rats."),
        _is(False, "The [[training set]] is large.", "The [[test set]] is small."),
        _is(True, "Add [[table salt]].", "The [[sodium chloride]] dissolves."),
        _is(False, "[[Slate]] is old.", "Unlike Slate, Quill is new, and [[it]] is fast."),
    ],
    batch_size=10,
    answer_tokens=30,
)


def _cast(sentence: str, *entities: str) -> Question:
    return Question({"sentence": sentence, "entities": {str(number): text for number, text in enumerate(entities, 1)}})


def _states(*allowed: tuple[int, str, int]) -> Callable[[Answer], bool]:
    """One of these and nothing else; with none, nothing."""

    def is_right(answer: Answer) -> bool:
        said = {(relation["subject"], relation["predicate"], relation["object"]) for relation in answer["relations"]}
        return said <= set(allowed) and bool(said) == bool(allowed)

    return is_right


RELATIONS = Task(
    "finding relations",
    f"""Each question is a sentence of a research paper and the numbered entities that it mentions. List the relations \
between these entities that the sentence itself states, if any. Give the subject and the object by their numbers, the \
predicate, and the few words of the sentence that say it. The predicates are: {", ".join(PREDICATES)}.""",
    object_of(
        relations=list_of(
            object_of(subject=INTEGER, predicate=one_of(*PREDICATES), object=INTEGER, words=text_of(60)), 8
        )
    ),
    example=[
        (
            _cast("Quill builds on BERT and beats Slate.", "Quill", "BERT", "Slate"),
            {
                "relations": [
                    {"subject": 1, "predicate": "uses", "object": 2, "words": "builds on"},
                    {"subject": 1, "predicate": "compared with", "object": 3, "words": "beats"},
                ]
            },
        ),
        (_cast("We thank the makers of NumPy and SciPy.", "NumPy", "SciPy"), {"relations": []}),
    ],
    exam=[
        (_cast("We studied metals such as zinc.", "metals", "zinc"), _states((2, "is a", 1))),
        (_cast("ResNet was tested on ImageNet.", "ResNet", "ImageNet"), _states((1, "evaluated on", 2))),
        (_cast("Neither rainfall nor wind was recorded.", "rainfall", "wind"), _states()),
        (_cast("The engine contains a turbine.", "engine", "turbine"), _states((2, "part of", 1))),
        (_cast("We detect faces with a CNN.", "faces", "CNN"), _states((2, "used for", 1), (1, "uses", 2))),
    ],
    answer_tokens=70,
    check=_relates_entities,
)

TASKS = (MENTIONS, KNOWLEDGE, GENERAL_DESCRIPTION, DETAILED_DESCRIPTION, DOUBLE_CHECK, RELATIONS)
