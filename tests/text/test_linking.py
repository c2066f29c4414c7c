import re
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sameas
from sameas.kb.catalog import open_kb
from sameas.language.languages import ENGLISH
from sameas.text.disambiguation import nil
from sameas.text.mentions import passages, proper_names
from sameas.text.survey.making import survey_of
from sameas.text.word_lists import read_words

METHODS = ["auto", "paths", "neighborhood"]


@pytest.fixture
def link(encyclopedia):
    """Link a text, whose [bracketed] words are the given spans if it has any. Gives (mention, entity) pairs."""

    def linked(marked, **options):
        brackets = re.finditer(r"\[(.*?)\]", marked)
        spans = [(match.start() - 2 * n, match.end() - 2 * n - 2) for n, match in enumerate(brackets)]
        text = marked.replace("[", "").replace("]", "")
        document = sameas.link_text(text, encyclopedia, spans=spans or None, save=False, **options)
        assert all(0 <= mention.score <= 1 for mention in document.mentions)
        return [(m.text, m.entity and m.entity.partition("/resource/")[2]) for m in document.mentions]

    return linked


@pytest.mark.parametrize("method", METHODS)
def test_the_other_mentions_decide_between_namesakes(link, method):
    assert link("From [Dallas] across [Texas] to [Paris].", method=method)[-1] == ("Paris", "Paris_Texas")
    assert link("From [Lyon] to [Paris].", method=method)[-1] == ("Paris", "Paris")
    assert link("[Mercury] and [Zinc]", method=method)[0] == ("Mercury", "Mercury_element")


@pytest.mark.parametrize("centrality", ["degree", "pagerank", "hits"])
def test_a_category_path_of_eight_edges_counts(link, cypher, centrality):
    assert link("[Mercury] and [Neptune]", method="paths", centrality=centrality)[0] == ("Mercury", "Mercury_planet")
    assert cypher("CALL gds.graph.list() YIELD graphName RETURN graphName") == []


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("text", "entity"),
    [
        ("President Bill Clinton spoke. Then [Clinton] left.", "Bill_Clinton"),
        ("We drove to [Clinton].", "Clinton"),
        ("Mary Clinton spoke. Then [Clinton] left.", None),
        ("[Bill Clinton] spoke, and then [he] left.", "Bill_Clinton"),
        ("The World Health Organization (WHO) met. The [WHO] agreed.", "World_Health_Organization"),
        ("A [French] film", "France"),
        ("A [Texan] rancher", "Texas"),
        ("In Fresno, [Calif.], today", "California"),
        ("The [U.S.] said", "United_States"),
        ("[Siemens AG] said", "Siemens"),
        ("[Gotham] at night", "New_York_City"),
        ("Two [tumors] grew", "Tumor"),
        ("An [early lung cancer] grew", "Lung_cancer"),
        ("The [World Helth Organization] met", "World_Health_Organization"),
        ("A weekend in [Chicago]", "Chicago"),
        ("She starred in the movie [Chicago]", "Chicago_film"),
        ("[Spain] won the football World Cup", "Spain_national_football_team"),
        ("[Spain] grows olives", "Spain"),
        ("We met in [Xqzzyville]", None),
        ("We like [reading]", None),
        ("Say [the] word", None),
    ],
)
def test_candidates(link, text, entity, method):
    assert link(text, method=method)[-1][1] == entity


def test_one_name_may_mean_two_things_where_the_text_says_so(link):
    found = link("Paris, Texas is far from Paris, France.")
    assert [entity for _, entity in found] == ["Paris_Texas", "Texas", "Paris", "France"]


def test_detection(link):
    assert link(
        "In 1999 the Bank of\nSpain studied tumors and lung cancer, not reading, with Mr. Paris Brown (NYC)."
    ) == [
        ("Bank of\nSpain", "Bank_of_Spain"),
        ("tumors", "Tumor"),
        ("lung cancer", "Lung_cancer"),
        ("Paris Brown", None),
        ("NYC", "New_York_City"),
    ]
    assert link("") == link("42, and so on.") == []


@settings(max_examples=30)
@given(st.lists(st.text(max_size=4) | st.sampled_from(["Paris", " ", "New York City", "(", "\n", "C++", "Dr. "])))
def test_detected_mentions_never_overlap(encyclopedia, pieces):
    document = sameas.link_text("".join(pieces), encyclopedia, save=False)
    offsets = [offset for mention in document.mentions for offset in (mention.start, mention.end)]
    assert offsets == sorted(offsets)
    assert all(document.text[m.start : m.end] == m.text != "" for m in document.mentions)


def test_given_spans_are_kept_exactly(encyclopedia):
    spans = [(6, 11), (0, 11), (6, 11), (5, 6)]
    document = sameas.link_text("Paris Texas", encyclopedia, spans=spans, save=False)
    assert [(mention.start, mention.end) for mention in document.mentions] == spans


def test_min_score_trades_recall_for_precision(link):
    assert link("[Paris] is a name.", min_score=0.999) == [("Paris", None)]


def test_users_add_their_own_words(link, tmp_path):
    (tmp_path / "words.toml").write_text('[names]\n"Big Apple" = "New York City"')
    assert link("We love the Big Apple.", words=tmp_path / "words.toml") == [("Big Apple", "New_York_City")]
    (tmp_path / "words.toml").write_text('"Big Apple" = "New York City"')
    with pytest.raises(sameas.InputError, match=r"Use \[names\]"):
        link("x", words=tmp_path / "words.toml")


@pytest.mark.parametrize("method", METHODS)
def test_the_explanation_gives_parts_and_paths(encyclopedia, method):
    document = sameas.link_text("From Lyon to Paris.", encyclopedia, method=method, explain=True, save=False)
    best, second = document.mentions[1].candidates
    assert best.paths == ["Paris –is part of→ France ←is part of– Lyon"]
    assert best.score > second.score
    assert best.parts["centrality" if method == "paths" else "graph"] > 0


def test_a_long_document_is_cut_into_bounded_passages(graph, encyclopedia):
    text = "".join(f"Name{n:05} is here. " for n in range(3_000))
    spans = [match.span() for match in re.finditer(r"Name\d+", text)]
    cut = passages.passages_of(text, spans, read_words(), ENGLISH, survey_of(graph, open_kb(graph, encyclopedia)))
    assert [span for passage in cut for group in passage.groups for span in group.spans] == spans
    assert max(len(passage.groups) for passage in cut) == passages.PASSAGE_MENTIONS


def test_a_token_classifier_finds_the_names(link, monkeypatch):
    def classify(texts):
        return [[{"start": m.start(), "end": m.end()} for m in re.finditer("de Vries|Lyon", text)] for text in texts]

    text = "nothing here. " * 100 + "we met de Vries in Lyon."
    assert "de Vries" not in dict(link(text))
    monkeypatch.setattr(proper_names, "_classifier", lambda model: classify)
    found = sameas.link_text(text, "encyclopedia", ner="any", save=False)
    assert proper_names.classified_spans(text, "any") == [(1407, 1415), (1419, 1423)]
    assert [(mention.start, mention.end) for mention in found.mentions] == [(1407, 1415), (1419, 1423)]


def test_a_token_classifier_names_the_extra_that_it_needs(link, monkeypatch):
    monkeypatch.setitem(sys.modules, "transformers", None)
    with pytest.raises(sameas.SameasError, match=r"\[ner\]"):
        link("In Lyon.", ner="some/model")


@pytest.mark.parametrize("between", [", ", " (", " in ", ", in "])
def test_a_qualifier_decides(link, between):
    assert link(f"From [Lyon] to [Paris]{between}[Texas]")[1] == ("Paris", "Paris_Texas")


@pytest.mark.parametrize(("large", "linked"), [(1, ["Lyon"]), (20_000, ["Police", "Bush", "Lyon"])])
def test_chance_matches_are_doubted_in_a_large_knowledge_base_unless_their_span_is_given(
    make_kb, monkeypatch, large, linked
):
    make_kb(':a rdfs:label "Police" . :b rdfs:label "Bush" . :c rdfs:label "Lyon" .')
    monkeypatch.setattr(nil, "LARGE", large)
    monkeypatch.setattr("sameas.text.disambiguation.features.SMALL", large)
    text = "The Police met near Prairie Bush and in Lyon."
    assert [m.text for m in sameas.link_text(text, "scratch", save=False).mentions if m.entity] == linked
    assert sameas.link_text(text, "scratch", spans=[(4, 10)], save=False).mentions[0].entity == "urn:t:a"


@pytest.mark.parametrize(("ranks", "linked"), [("", "urn:t:a"), (":b <http://schema.org/population> 900000 .", None)])
def test_an_entity_is_obscure_only_where_others_are_well_known(make_kb, monkeypatch, ranks, linked):
    make_kb(':a rdfs:label "Orvane" . :b rdfs:label "Tesselby" . ' + ranks)
    monkeypatch.setattr(nil, "LARGE", 1)
    monkeypatch.setattr("sameas.text.disambiguation.features.SMALL", 1)
    assert sameas.link_text("We met in Orvane.", "scratch", save=False).mentions[0].entity == linked


def test_a_term_without_its_qualifier_is_only_near_its_label(make_kb):
    make_kb(':narrow rdfs:label "Erosion, Coastal" . :broad rdfs:label "Erosions" .')
    [mention] = sameas.link_text("erosion", "scratch", spans=[(0, 7)], explain=True, save=False).mentions
    assert [(each.entity, each.found_by.split(",")[0]) for each in mention.candidates] == [
        ("urn:t:broad", "variant"),
        ("urn:t:narrow", "fuzzy"),
    ]
