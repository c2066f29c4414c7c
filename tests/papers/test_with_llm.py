import json

import pytest

from llm_server import completion, questions_in, serving
from sameas.errors import LimitError, NotFound
from sameas.models.endpoint import LLMError
from sameas.papers.api import build_papers, explain_concept, get_paper

TEXT = "We propose Quill. The Quill parser reads contracts. It beats the Quill tagger. Contracts are long."
MENTIONS = [
    (1, "Quill", "named"),
    (2, "Quill parser", "general"),
    (2, "contracts", "general"),
    (3, "It", "other"),
    (3, "Quill tagger", "general"),
    (9, "Contracts", "general"),
    (1, "unicorns", "general"),
]


def play(question, request):
    if "sentences" in question:
        return {"mentions": [{"sentence": n, "text": t, "types": ["tool"], "kind": k} for n, t, k in MENTIONS]}
    if "a" in question:
        # The tagger is like the parser, which is like Quill, but Quill is not the tagger.
        terms = {question["a"]["term"], question["b"]["term"]}
        return {"same": "Quill tagger" not in terms or "Quill parser" in terms, "reason": "as the text says"}
    if "entities" in question:
        return {"relations": [{"subject": 1, "predicate": "Meets", "object": n} for n in (2, 99)]}
    if "sentence" in question:
        quill = "Quill is a program that analyses the grammar of legal documents quickly and without labelled data."
        return {"description": "An agreement." if question["term"] == "contracts" else quill}
    return {"known": question["term"] == "contracts"}


@pytest.fixture
def model(monkeypatch):
    with serving(play, monkeypatch) as served:
        yield served


def asked(model, words):
    return [request for request in model.requests if words in request["messages"][0]["content"]]


def test_every_step_of_the_method(model, marked, merged):
    record = marked(TEXT) | {"title": "On Quill", "authors": ["Ann Lee"]}
    [paper] = build_papers(record, llm="small").papers
    assert merged(paper) == [["Quill", "Quill parser", "It"], ["contracts", "Contracts"]]
    assert "unicorns" not in [mention.text for mention in paper.mentions]
    quill, contracts, tagger = paper.concepts
    assert (quill.label, quill.kind, quill.aliases, quill.types) == ("Quill", "named", ("Quill parser",), ("tool",))
    assert (contracts.description, paper.mode, paper.llm) == ("An agreement.", "llm", "small")
    assert [(r.subject, r.predicate, r.object) for r in paper.relations] == [
        (quill.iri, "meets", contracts.iri),
        (quill.iri, "meets", tagger.iri),
    ]

    [knowledge], [general], [detailed] = (
        asked(model, words) for words in ("own knowledge", "glossary", "front matter")
    )
    assert all(question.keys() == {"id", "term", "types"} for question in questions_in(knowledge))
    assert [question["term"] for question in questions_in(general)] == ["contracts"]
    assert "On Quill" not in general["messages"][1]["content"]
    assert json.loads(detailed["messages"][1]["content"])["context"]["authors"] == ["Ann Lee"]
    assert "[[It]] beats the Quill tagger." in [question["sentence"] for question in questions_in(detailed)]

    steps = {(step.second, step.outcome, step.judge) for step in explain_concept(paper.id, "Quill").steps}
    assert {("Quill tagger", "refused", "small"), ("Quill tagger", "outside the clique", "small")} <= steps


def test_nothing_is_sent_without_a_model_or_in_a_dry_run(model, marked):
    record = marked(TEXT)
    estimate = build_papers(record, llm="small", dry_run=True)
    assert (estimate.papers, estimate.usage.calls > 2) == ((), True)
    with pytest.raises(NotFound):
        get_paper(record["id"])
    build_papers(record)
    assert model.requests == []


def test_an_interrupted_build_stores_no_paper_resumes_and_then_costs_nothing(model, marked):
    record = marked(TEXT)
    with pytest.raises(LimitError):
        build_papers(record, llm="small", max_calls=3)
    with pytest.raises(NotFound):
        get_paper(record["id"])
    resumed = build_papers(record, llm="small")
    assert (resumed.usage.calls, len(model.requests)) == (3, 6)
    assert build_papers(record, llm="small", max_calls=0).papers == resumed.papers
    assert build_papers(record, llm="small", dry_run=True).usage.calls == 0


def test_unusable_answers_leave_the_stored_paper_as_it_was(model, marked, cli, tmp_path):
    record = marked(TEXT)
    [before] = build_papers(record).papers
    (tmp_path / "a.jsonl").write_text(json.dumps(record))
    model.deliver = lambda request, content: completion("Sure, happy to help!")
    result = cli("paper", "build", tmp_path / "a.jsonl", "--llm", "small")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "no usable answer" in result.stderr
    assert get_paper(record["id"]) == before


@pytest.mark.parametrize("mentions", [[], [{"sentence": 1, "text": "unicorns", "types": [], "kind": "named"}]])
def test_a_model_that_finds_nothing_real_is_no_success(model, marked, mentions):
    model.answer = lambda question, request: {"mentions": mentions}
    with pytest.raises(LLMError):
        build_papers(marked("Quill reads long contracts. " * 30), llm="small")


def test_two_hundred_identical_pronouns_are_not_compared_each_with_each(model, marked):
    text = "[Quill] is new. " + " ".join(f"[It] passes test {number}." for number in range(200))
    built = build_papers(marked(text), llm="small", save=False)
    assert len(built.papers[0].concepts) == 1
    assert built.usage.calls < 40
