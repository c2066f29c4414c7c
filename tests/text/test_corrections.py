"""A correction stays with its mention, whatever becomes of the text."""

import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sameas.text import api
from sameas.text.corrections import place_of, spans_of


def marked(text):
    start = text.index("*")
    return text.replace("*", ""), start


@pytest.mark.parametrize(
    "edited",
    [
        "Paris is old. She moved to *Paris in Lamar County last year. Paris is big.",
        "She moved to *Paris in Lamar County last spring.",
        "Then she moved to *Paris in Lamar County\nlast year!",
        "She moved to Paris in Lamar County last week. She moved to *Paris in Lamar County last year.",
        "She moved to Paris in Bourbon County last year.",
        "Paris is big.",
        "The talks in Paris have ended.",
    ],
)
def test_where_a_correction_holds_after_an_edit(edited):
    text, start = marked("She moved to *Paris in Lamar County last year. Paris is big.")
    found = spans_of(edited.replace("*", ""), [place_of(text, start, start + 5)])
    assert [start for start, _ in found.values()] == ([edited.index("*")] if "*" in edited else [])


SENTENCES = [
    *(f"{who} flew to Paris in {month}." for who in ("He", "She") for month in ("May", "June")),
    *(f"The {thing} of Paris is open again." for thing in ("zoo", "opera", "court")),
    "Paris is far.",
    "From Paris to Paris is a long way.",
    "It rained.",
]


@settings(max_examples=200)
@given(st.integers(0, 10**6))
def test_a_correction_never_passes_to_another_sentence_of_its_text(seed):
    chance = random.Random(seed)
    text = " ".join(sentences := chance.sample(SENTENCES, len(SENTENCES)))
    decided = chance.choice([sentence for sentence in sentences if "Paris" in sentence])
    start = text.index(decided) + decided.rindex("Paris")
    edited = " ".join(chance.sample(sentences, chance.randint(0, len(sentences))))
    found = [start for start, _ in spans_of(edited, [place_of(text, start, start + 5)]).values()]
    assert found == ([edited.index(decided) + decided.rindex("Paris")] if decided in edited else [])


@pytest.fixture
def link(cli, make_kb):
    make_kb(':a rdfs:label "Avalon" . :b rdfs:label "Brigadoon" .')
    return lambda *arguments: cli("text", "link", *arguments, "--kb", "scratch")


def confirmed(name):
    return [(each.start, each.entity) for each in api.get_document(name, "scratch").mentions if each.confirmed]


def test_a_correction_waits_while_its_document_or_its_sentence_is_away(link, tmp_path):
    def feed(**texts):
        path = tmp_path / "feed.jsonl"
        path.write_text("".join(json.dumps({"id": id, "text": text}) + "\n" for id, text in texts.items()))
        return link(path).stderr

    feed(stays="Brigadoon sleeps.", goes="Avalon has apples.")
    api.correct_mention("goes", 0, 6, "urn:t:b", "scratch")
    assert "no longer in their files: goes of" in feed(stays="Brigadoon sleeps.")
    assert "goes" not in [document.id for document in api.list_documents()]
    assert "goes: setting aside the correction of 'Avalon'" in feed(goes="The ferry to Avalon is late.")
    assert confirmed("goes") == []
    feed(goes="Avalon is far. Avalon has apples.")
    assert confirmed("goes") == [(15, "urn:t:b")]
    api.remove_document("goes")


def test_a_correction_of_the_first_release_gets_its_sentence_before_the_text_changes(link, tmp_path, cypher):
    path = tmp_path / "counted.txt"
    path.write_text("Avalon is far. Avalon has apples.")
    link(path)
    cypher(
        "CREATE (:LinkDecision {sameas_scope: $scope, kb: 'scratch', place: '1 Avalon', iri: 'urn:t:b'})",
        scope=f"document:{path.resolve()}",
    )
    path.write_text("Avalon has apples. Avalon is far.")
    for _ in range(2):
        link(path)
        assert confirmed(str(path.resolve())) == [(0, "urn:t:b")]
    api.remove_document(str(path.resolve()))
