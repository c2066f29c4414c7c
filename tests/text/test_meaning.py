"""Vectors are made once, where they pay, and leave with their load."""

from dataclasses import replace

import numpy as np
import pytest

import sameas
from sameas.models import embeddings

ORGANS = "".join(f':{name} rdfs:label "{name}" . ' for name in ("heart", "kidney", "liver", "lung", "carpal", "rectum"))


@pytest.fixture
def embedded(monkeypatch):
    """The texts that the default model is given."""
    real, texts = embeddings.load_embedder(), []
    counting = replace(real, _encode=lambda batch: texts.extend(batch) or real._encode(batch))
    monkeypatch.setattr("sameas.text.candidates.meaning._default_embedder", lambda: counting)
    return texts


def entity_of(word, **options):
    return sameas.link_text(word, "scratch", spans=[(0, len(word))], save=False, **options).mentions[0].entity


def likeliest(word):
    [mention] = sameas.link_text(word, "scratch", spans=[(0, len(word))], explain=True, save=False).mentions
    return mention.candidates[0].entity


def vector_indexes(cypher):
    return {row["name"] for row in cypher("SHOW VECTOR INDEXES YIELD name")}


def test_a_term_is_found_by_its_meaning_and_names_are_embedded_once(make_kb, cypher, embedded):
    before = vector_indexes(cypher)
    make_kb(ORGANS)
    assert entity_of("liver") == "urn:t:liver"
    assert entity_of("renal", embedder="none") != "urn:t:kidney"
    assert (embedded, vector_indexes(cypher)) == ([], before)
    assert entity_of("renal") == "urn:t:kidney"
    assert likeliest("cardiac") == "urn:t:heart"
    assert embedded.count("heart") == 1
    assert len(vector_indexes(cypher) - before) == 1
    make_kb(ORGANS + ':eye rdfs:label "eye" .')
    assert vector_indexes(cypher) == before
    assert likeliest("ocular") == "urn:t:eye"


def test_a_gazetteers_names_are_not_embedded(make_kb, embedded):
    make_kb(':a rdfs:label "Quillhaven" . :b rdfs:label "Orvane" . :c rdfs:label "Tesselby" .')
    assert entity_of("Xanthe") is None
    assert embedded == []


def test_descriptions_are_embedded_once(make_kb, embedded):
    make_kb(
        ':cat rdfs:label "Orvane" ; rdfs:comment "a large wild cat that hunts deer in mountain forests" . '
        ':car rdfs:label "Orvane" ; rdfs:comment "a maker of fast sports cars with powerful engines" .'
    )
    texts = ["The Orvane stalked its prey.", "He parked the Orvane on the road."]
    found = [sameas.link_text(text, "scratch", save=False).mentions[0].entity for text in texts]
    assert found == ["urn:t:cat", "urn:t:car"]
    assert sum("wild cat" in text for text in embedded) == 1


def test_an_interrupted_embedding_goes_on(make_kb, embedded, monkeypatch):
    make_kb(ORGANS)
    monkeypatch.setattr("sameas.text.store.vectors.NAMES_AT_ONCE", 2)
    embed = embeddings.Embedder.embed

    def failing(embedder, texts):
        if len(embedded) >= 2:
            raise KeyboardInterrupt
        return embed(embedder, texts)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(embeddings.Embedder, "embed", failing)
        entity_of("renal")
    assert entity_of("renal") == "urn:t:kidney"
    assert len(embedded) == len(set(embedded)) == 7


def test_another_model_has_its_own_vectors_and_serves_any_language(make_kb, monkeypatch, cli):
    senses = {"heart": 0, "sydan": 0, "kidney": 1}

    def encode(texts):
        return np.eye(3, dtype=np.float32)[[senses.get(text, 2) for text in texts]]

    monkeypatch.setitem(embeddings._loaded, "two/tongues", embeddings.Embedder("two/tongues", 3, encode))
    make_kb(ORGANS)
    assert entity_of("renal") == "urn:t:kidney"
    assert entity_of("sydän", language="fi") is None
    assert entity_of("sydän", language="fi", embedder="two/tongues") == "urn:t:heart"
    assert entity_of("renal") == "urn:t:kidney"
    failed = cli("text", "link", "--kb", "scratch", "--text", "The liver", "--embedder", "no/such", "--no-save")
    assert failed.exit_code == 1
    assert "no/such" in failed.stderr
