import pytest
from hypothesis import given
from hypothesis import strategies as st

import sameas
from sameas.kb import catalog, lookup


@pytest.fixture
def find(graph, encyclopedia):
    kb = catalog.open_kb(graph, encyclopedia)

    def names(search, text):
        return [hit.entity.iri.partition("/resource/")[2] for hit in search(graph, kb, [text])[text]]

    return names


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("PARIS", ["Paris", "Paris_Texas"]),
        ("sao tome", ["São_Tomé"]),
        ("Frankreich", ["France"]),
        ("AC/DC", ["AC/DC"]),
        ("C++", ["C++"]),
        ("NOT", ["NOT"]),
        ("!!!", ["Chk_Chk_Chk"]),
        ("巴黎", ["Paris"]),
        ("unlabelled thing", ["Unlabelled_thing"]),
        ("City", []),
        ("", []),
    ],
)
def test_exact(find, text, found):
    assert find(lookup.exact, text) == found


def test_redirects_lead_to_their_target(find):
    assert find(lookup.exact, "NYC") == find(lookup.exact, "Gotham") == ["New_York_City"]
    assert find(lookup.exact, "Loop one") == []


def test_disambiguation_pages_are_followed_two_deep_in_spite_of_a_cycle(find):
    assert sorted(find(lookup.exact, "Hg")) == ["Mercury_element", "Mercury_planet"]


@pytest.mark.parametrize("text", ["Dalas", "Dallass", "Dallsa", "Dellas"])
def test_one_edit(find, text):
    assert find(lookup.one_edit, text) == ["Dallas"]


def test_one_edit_spans_words_and_stops_at_one(find):
    assert find(lookup.one_edit, "NewYork City") == ["New_York_City"]
    assert find(lookup.one_edit, "Delas") == []


def test_similar_names_by_words_and_by_trigrams(find):
    assert find(lookup.similar, "Health Organization of the World")[0] == "World_Health_Organization"
    assert find(lookup.similar, "Kalifornien")[0] == "California"
    assert find(lookup.with_all_words, "football Spain") == ["Spain_national_football_team"]


@given(st.text() | st.text('+-&|!(){}[]^"~*?:\\/ ANDORT') | st.sampled_from(["x" * 10_000, "ab " * 4_000, "a AND"]))
def test_any_text_is_safe(find, text):
    for search in (lookup.exact, lookup.one_edit, lookup.similar, lookup.with_all_words):
        found = find(search, text)
        assert len(found) == len(set(found))


def test_one_knowledge_base_does_not_affect_another(graph, encyclopedia, make_kb):
    def scores():
        hits = lookup.similar(graph, catalog.open_kb(graph, encyclopedia), ["paris city"])["paris city"]
        return [(hit.entity.iri, hit.score) for hit in hits]

    before = scores()
    make_kb("".join(f':e{n} rdfs:label "Paris {n}" .' for n in range(50)))
    assert scores() == before
    assert len(before) > 1
    assert [match.iri[:7] for match in sameas.search_kb("Paris", "scratch")] == ["urn:t:e"] * 10
