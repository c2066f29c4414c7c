"""Sentence embeddings: MiniLM on ONNX Runtime, or any sentence-transformers model."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sameas.errors import SameasError
from sameas.util.progress import note

DEFAULT_MODEL = "Xenova/all-MiniLM-L6-v2"

Vectors = NDArray[np.float32]

_DIMENSIONS = 384
_MAX_TOKENS = 256  # What sentence-transformers gives this model.
_MAX_CHARACTERS = 10_000  # Far past the tokens that any model reads, so that a book is not tokenized in vain.
_BATCH = 64
_THREADS = min(os.cpu_count() or 1, 8)
_LOADING = threading.Lock()


@dataclass(frozen=True)
class Embedder:
    model: str
    dimensions: int
    _encode: Callable[[list[str]], Vectors]

    def embed(self, texts: Sequence[str]) -> Vectors:
        """One row of length 1 for each text, so that a dot product is a cosine."""
        cut = [text[:_MAX_CHARACTERS].encode("utf-8", "replace").decode() for text in texts]
        # Texts of like length go together, since a batch costs as much as its longest.
        distinct = sorted(set(cut), key=lambda text: (len(text), text))
        vectors = np.empty((len(distinct), self.dimensions), dtype=np.float32)
        for start in range(0, len(distinct), _BATCH):
            vectors[start : start + _BATCH] = self._encode(distinct[start : start + _BATCH])
        vectors /= np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-12)
        row = {text: index for index, text in enumerate(distinct)}
        return vectors[[row[text] for text in cut]]


_loaded: dict[str, Embedder] = {}


def load_embedder(model: str | None = None) -> Embedder:
    """The default model, or the sentence-transformers model of this name or folder. Each is loaded once a process."""
    name = model or DEFAULT_MODEL
    with _LOADING:
        if name not in _loaded:
            _loaded[name] = _onnx_embedder() if name == DEFAULT_MODEL else _sentence_transformer(name)
        return _loaded[name]


def _onnx_embedder() -> Embedder:
    import onnxruntime

    weights, vocabulary = _model_file("onnx/model_quantized.onnx"), _model_file("tokenizer.json")
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # The cores share the texts instead.
    options.log_severity_level = 3
    try:
        session = onnxruntime.InferenceSession(weights, options, providers=["CPUExecutionProvider"])
        tokenizer = _tokenizer(vocabulary)
    except Exception as error:  # Neither library has a common base class for its errors.
        folder = os.path.dirname(os.path.dirname(os.path.dirname(vocabulary)))
        raise SameasError(f"The embedding model is damaged. Delete {folder} and it will be fetched again.") from error

    def summed(tokens: list[int]) -> Any:
        ids = np.array([tokens], dtype=np.int64)
        inputs = {"input_ids": ids, "attention_mask": np.ones_like(ids), "token_type_ids": np.zeros_like(ids)}
        return session.run(None, inputs)[0][0].sum(axis=0)

    def encode(texts: list[str]) -> Vectors:
        # The model is quantised anew for each call, so in a batch one text's vector would depend on the others.
        with ThreadPoolExecutor(_THREADS) as threads:
            return np.stack(list(threads.map(summed, [each.ids for each in tokenizer.encode_batch(texts)])))

    return Embedder(DEFAULT_MODEL, _DIMENSIONS, encode)


def _tokenizer(path: str) -> Any:
    import tokenizers

    library: Any = tokenizers
    tokenizer = library.Tokenizer.from_file(path)
    if hasattr(tokenizer, "compile"):
        tokenizer.padding = None
        tokenizer.truncation = library.Truncation(max_length=_MAX_TOKENS)
        return tokenizer.compile()
    # Before version 1, which transformers still asks for.
    tokenizer.no_padding()
    tokenizer.enable_truncation(_MAX_TOKENS)
    return tokenizer


def _model_file(name: str) -> str:
    from huggingface_hub import hf_hub_download, try_to_load_from_cache

    cached = try_to_load_from_cache(DEFAULT_MODEL, name)
    if isinstance(cached, str):
        return cached
    if name.endswith(".onnx"):
        note(f"Fetching the embedding model {DEFAULT_MODEL} (23 MB, once).")
    try:
        return str(hf_hub_download(DEFAULT_MODEL, name))
    except Exception as error:  # The hub's client raises its HTTP library's errors as well as its own.
        raise SameasError(
            f"The embedding model {DEFAULT_MODEL} could not be fetched from Hugging Face ({type(error).__name__}). "
            "Connect to the internet for one run, or set HF_HOME to a copy of a cache that holds the model."
        ) from error


def _sentence_transformer(name: str) -> Embedder:
    try:
        from sentence_transformers import SentenceTransformer
    except ImportError:
        raise SameasError(
            f"The embedding model {name} needs an extra: run pip install '.[sentence-transformers]' in the checkout."
        ) from None
    try:
        try:
            model = SentenceTransformer(name, local_files_only=True)
        except Exception:  # A download that was cut short fails in many ways.
            model = SentenceTransformer(name)
    except Exception as error:
        raise SameasError(
            f"The embedding model {name} could not be loaded ({type(error).__name__}). "
            "Give the name of a sentence-transformers model on Hugging Face, or a folder that holds one."
        ) from error
    one_at_a_time = threading.Lock()  # Its tokenizer changes its own settings on each call.

    def encode(texts: list[str]) -> Vectors:
        with one_at_a_time:
            return np.asarray(model.encode(texts, show_progress_bar=False), dtype=np.float32)

    return Embedder(name, encode([""]).shape[1], encode)
