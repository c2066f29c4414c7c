import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from sameas.errors import SameasError
from sameas.models.embeddings import load_embedder

TEXTS = ["A cat sleeps on the sofa.", "Interest rates rose.", "A kitten naps on the couch.", "", "Zürich 東京 " * 400]


def test_rows_are_unit_vectors_in_the_order_given():
    vectors = load_embedder().embed(TEXTS)
    assert (vectors.shape, vectors.dtype) == ((5, 384), np.float32)
    assert np.allclose(np.linalg.norm(vectors, axis=1), 1, atol=1e-5)
    assert vectors[0] @ vectors[2] > 0.5 > vectors[0] @ vectors[1]


def test_a_vector_does_not_depend_on_the_other_texts():
    alone = np.concatenate([load_embedder().embed([text]) for text in TEXTS])
    assert np.array_equal(alone, load_embedder().embed(TEXTS))


def test_no_texts_and_broken_characters():
    assert load_embedder().embed([]).shape == (0, 384)
    assert load_embedder().embed(["\ud83d"]).shape == (1, 384)


def test_threads_share_one_model():
    with ThreadPoolExecutor(4) as pool:
        assert len({id(embedder) for embedder in pool.map(load_embedder, [None] * 4)}) == 1


def test_a_model_that_cannot_be_had_is_explained(tmp_path):
    code = "from sameas.models.embeddings import load_embedder; load_embedder()"
    offline = os.environ | {"HF_HUB_CACHE": str(tmp_path), "HF_HUB_OFFLINE": "1"}
    result = subprocess.run([sys.executable, "-c", code], env=offline, capture_output=True, text=True)
    assert "SameasError: The embedding model" in result.stderr
    assert "HF_HOME" in result.stderr


def test_another_model_names_the_extra_it_needs(monkeypatch):
    monkeypatch.setitem(sys.modules, "sentence_transformers", None)
    with pytest.raises(SameasError, match=r"\[sentence-transformers\]"):
        load_embedder("some/model")


def test_onnx_agrees_with_sentence_transformers():
    theirs = json.loads(Path(__file__).with_name("reference_vectors.json").read_text())["vectors"]
    assert (load_embedder().embed(TEXTS) * theirs).sum(axis=1).min() > 0.97
