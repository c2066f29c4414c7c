import json
import re
import uuid

import pytest

from easy_answers import passing
from llm_server import completion, questions_in, refusal, serving
from sameas.errors import LimitError, NotFound
from sameas.models.llm import exam_owner
from sameas.models.store import forget_answers
from sameas.papers.api import build_papers, explain_concept, get_paper

TEXT = (
    "We propose Quill. The Quill parser reads contracts and signs a deed. It trounces the Quill tagger. "
    "Contracts are long."
)
SURE = "".join(f"[Quill{n}] outperforms [Slate{n}]. The [Quill{n} model] is small. " for n in range(4))


def play(question, request):
    if "found" in question:
        return {"add": ["the Quill parser", "a deed", "unicorns"] if "deed" in question["sentence"] else [], "drop": []}
    if "a" in question:
        # The tagger is like the parser, which is like Quill, but Quill is not the tagger.
        terms = {question["a"]["term"], question["b"]["term"]}
        return {"same": "Quill tagger" not in terms or "Quill parser" in terms, "reason": "as the text says"}
    if "entities" in question:
        words = "trounces" if "trounces" in question["sentence"] else None
        said = [{"subject": 1, "predicate": "Compared with", "object": n, "words": words} for n in (2, 99)]
        return {"relations": said if words else []}
    if "sentence" in question:
        quill = "Quill is a program that analyses the grammar of legal documents quickly and without labelled data."
        return {"description": quill if question["term"][0] in "QI" else f"An agreement, or {question['term']}."}
    return {"known": question["term"] == "contracts"}


@pytest.fixture
def model(monkeypatch, graph):
    with serving(passing(play), monkeypatch) as served:
        yield served
    forget_answers(graph, exam_owner("small"))


def asked(model, words):
    """The last request of a task. The one before has the easy questions."""
    return [request for request in model.requests if words in request["messages"][0]["content"]][-1]


def test_every_step_of_the_method(model, marked, merged):
    record = marked(TEXT) | {"title": "On Quill", "authors": ["Ann Lee"]}
    [paper] = build_papers(record, llm="small").papers
    assert merged(paper) == [["Quill", "Quill parser", "It"], ["contracts", "Contracts"]]
    quill, contracts, deed, tagger = paper.concepts
    assert (quill.label, quill.kind, quill.aliases, deed.label) == ("Quill", "named", ("Quill parser",), "deed")
    assert (contracts.description, paper.mode, paper.llm) == ("An agreement, or contracts.", "llm", "small")
    assert [(r.subject, r.predicate, r.object, r.words, r.judge) for r in paper.relations] == [
        (quill.iri, "compared with", tagger.iri, "trounces", "small")
    ]

    knowledge, general, detailed = (asked(model, words) for words in ("own knowledge", "glossary", "front matter"))
    assert all(question.keys() == {"id", "term"} for question in questions_in(knowledge))
    assert [question["term"] for question in questions_in(general)] == ["contracts"]
    assert "On Quill" not in general["messages"][-1]["content"]
    assert json.loads(detailed["messages"][-1]["content"])["context"]["authors"] == ["Ann Lee"]
    assert "[[It]] trounces the Quill tagger." in [question["sentence"] for question in questions_in(detailed)]

    steps = {(step.second, step.outcome, step.judge) for step in explain_concept(paper.id, "Quill").steps}
    assert {("Quill tagger", "refused", "small"), ("Quill tagger", "outside the clique", "small")} <= steps


def test_nothing_is_sent_without_a_model_or_in_a_dry_run(model, marked):
    record = marked(TEXT)
    estimate = build_papers(record, llm="small", dry_run=True)
    assert (estimate.papers, estimate.usage.calls > 6) == ((), True)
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
    assert resumed.usage.calls == len(model.requests) - 3 == len({json.dumps(r) for r in model.requests}) - 3
    assert build_papers(record, llm="small", max_calls=0).papers == resumed.papers
    assert build_papers(record, llm="small", dry_run=True).usage.calls == 0


def test_a_model_that_fails_the_easy_questions_never_sees_the_paper(model, marked, cli, tmp_path):
    record = marked(TEXT)
    [by_rules] = build_papers(record, save=False).papers
    (tmp_path / "a.jsonl").write_text(json.dumps(record))
    model.answer = lambda question, request: {"add": [], "drop": [], "same": True, "reason": "", "relations": []}
    result = cli("paper", "build", tmp_path / "a.jsonl", "--llm", "small")
    said = " ".join(result.stderr.split())
    assert result.exit_code == 0
    assert "only 2 of 5 easy questions rightly, so it is not used for checking mentions" in said
    assert "with rules alone, since no answer of small was good enough" in said
    assert "trounces" not in json.dumps(model.requests)
    stored = get_paper(record["id"])
    assert (stored.llm, stored.mentions, stored.relations) == (None, by_rules.mentions, by_rules.relations)


@pytest.mark.parametrize(
    ("text", "answer", "warning"),
    [
        (TEXT, lambda q: {"add": [q.get("sentence", "")], "drop": []}, "no term of the text, such as"),
        (TEXT, lambda q: {"description": q.get("sentence", "").replace("[[", "").replace("]]", "")}, "only repeats"),
        (
            SURE,
            lambda q: {"same": False, "reason": "no", "relations": []},
            "4 of 4 cases that the rules are sure of (judging",
        ),
        (SURE, lambda q: {"relations": []}, "4 of 4 cases that the rules are sure of (finding relations)"),
        (re.sub(r"[\[\]]", "", SURE), lambda q: {"add": [], "drop": q.get("found", [])}, "sure of (checking mentions)"),
    ],
)
def test_where_answers_make_no_sense_the_rules_result_is_kept(model, marked, caplog, text, answer, warning):
    record = marked(text)
    model.answer = passing(lambda question, request: answer(question))
    assert build_papers(record, llm="small", save=False).papers == build_papers(record, save=False).papers
    assert warning in caplog.text


def test_a_filtered_sentence_falls_to_the_rules_and_is_counted(model, marked):
    model.deliver = lambda request, content: (
        refusal(400, "content_filter") if "trounces" in str(questions_in(request)) else completion(content)
    )
    built = build_papers(marked(TEXT), llm="small", save=False)
    assert {"deed", "Quill tagger"} <= {concept.label for concept in built.papers[0].concepts}
    assert (built.papers[0].relations, built.usage.unanswered > 1) == ((), True)


def test_a_failing_server_leaves_the_stored_paper_as_it_was(model, marked, cli, tmp_path):
    record = marked(TEXT)
    [before] = build_papers(record).papers
    (tmp_path / "a.jsonl").write_text(json.dumps(record))
    model.deliver = lambda request, content: refusal(404, "Deployment not found")
    result = cli("paper", "build", tmp_path / "a.jsonl", "--llm", "small")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "Deployment not found" in " ".join(result.stderr.split())
    assert get_paper(record["id"]) == before


def test_the_model_joins_synonyms_across_papers_and_the_rules_leave_that_be(model, marked):
    name = uuid.uuid4().hex
    one, other = (marked(f"[{label}] is new.") | {"title": name} for label in ("QuillNet", "QParse"))
    build_papers([one, other], llm="small", threshold=0.8)
    assert get_paper(one["id"]).concepts[0].also_in == (other["id"],)
    assert build_papers(one).papers[0].concepts[0].also_in == (other["id"],)


def test_two_hundred_identical_pronouns_are_not_compared_each_with_each(model, marked):
    text = "[Quill] is new. " + " ".join(f"[It] passes test {number}." for number in range(200))
    built = build_papers(marked(text), llm="small", save=False)
    assert len(built.papers[0].concepts) == 1
    assert built.usage.calls < 70


@pytest.mark.parametrize(
    ("capable", "status", "words"), [(True, "ok", "is good enough"), (False, "problem", "not good")]
)
def test_the_doctor_says_whether_a_model_will_do(model, cli, capable, status, words):
    if not capable:
        model.deliver = lambda request, content: completion("Sure, happy to help!")
    done = cli("doctor", "--llm", "small", "--json")
    verdict = json.loads(done.stdout)[-1]
    assert (done.exit_code, verdict["status"], words in verdict["message"]) == (int(not capable), status, True)
