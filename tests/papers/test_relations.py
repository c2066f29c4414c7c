import pytest

from sameas.papers.api import build_papers
from sameas.papers.summary import main_relations


@pytest.fixture
def said(marked):
    def relations(text):
        [paper] = build_papers(marked(text), save=False).papers
        label = {concept.iri: concept.label for concept in paper.concepts}
        return [(label[r.subject], r.predicate, label[r.object], r.words) for r in paper.relations]

    return relations


@pytest.mark.parametrize(
    ("text", "relation"),
    [
        ("[Quill] relies heavily on a large set of [grammar rules].", ("uses", "relies heavily on a large set of")),
        ("[Quill] is applied to [grammar rules].", ("used for", "is applied to")),
        ("We apply [Quill] to [grammar rules].", ("used for", "apply … to")),
        ("[Grammar rules] such as [Quill] exist.", ("is a", "such as")),
        ("[Grammar rules] consist of [Quill].", ("part of", "consist of")),
        ("[Quill] (Lee, 2020) is slower than [grammar rules].", ("compared with", "than")),
        ("We evaluate [Quill] on [grammar rules].", ("evaluated on", "evaluate … on")),
        ("[Grammar rules] are inhibited by [Quill].", ("affects", "are inhibited by")),
    ],
)
def test_each_predicate_keeps_the_papers_words(said, text, relation):
    [(subject, predicate, target, words)] = said(text)
    assert (subject, target.lower(), (predicate, words)) == ("Quill", "grammar rules", relation)


@pytest.mark.parametrize(
    "text",
    [
        "[Quill] does not require [grammar rules].",
        "[Quill] never outperforms [Slate].",
        "[Quill], like other [parsers], is slow.",
        "[Quill] has more than 40 [grammar rules].",
        "[Quill] resembles [Slate].",
        "[Growth] was lower for [mice].",
        "[Quill] is enriched in [muscle].",
        "Cells convert [starch] to [sugar].",
        "[It] uses [grammar rules].",
        "Some [method] uses [grammar rules].",
    ],
)
def test_what_is_denied_or_empty_is_no_relation(said, text):
    assert said(text) == []


def test_relations_reach_lists_pronouns_and_what_the_authors_present(said):
    found = said(
        "We propose [Quill], a [parser]. [It] clearly outperforms [Slate] (Lee, 2020) and [Chalk]. "
        "We use [Adam] and [early stopping]. We evaluate on [Juris]."
    )
    assert [relation[:3] for relation in found] == [
        ("Quill", "is a", "parser"),
        ("Quill", "compared with", "Slate"),
        ("Quill", "compared with", "Chalk"),
        ("Quill", "uses", "Adam"),
        ("Quill", "evaluated on", "Juris"),
    ]


def test_the_summary_has_each_claim_once_and_the_surest_first(marked):
    text = (
        "[Quill] beats [Slate]. [Slate] is slower than [Quill]. [Quill] uses [grammar rules]. [Quill] uses [rules]. "
        "[Quill] is small, and [it] uses [Zorvia]. [Quill] uses [Zarvia]."
    )
    [paper] = build_papers(marked(text), save=False).papers
    objects = [paper.mentions[relation.object_mention].text for relation in main_relations(paper)]
    assert (len(paper.relations), len(objects)) == (6, 5)
    assert set(objects[-2:]) == {"rules", "Zorvia"}


def test_a_relation_of_the_authors_has_the_sentence_that_states_it(marked):
    [paper] = build_papers(marked("We propose [Quill]. Much is said. We use [Adam]."), save=False).papers
    assert [(relation.words, relation.sentence) for relation in paper.relations] == [("We use", "We use Adam.")]
