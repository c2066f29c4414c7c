"""What need not be done again: reshapes, the peers' results, ours while the code is the same, and embeddings."""

import hashlib
import json
import os
import shutil
import sqlite3
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path
from unittest import mock

import numpy as np

import sameas
import sameas_loaders
from sameas.models import embeddings
from sameas.util.resources import CYPHER
from scoreboard.trials import WHOLE, Job, Result, Trial

HERE = Path(__file__).parent
PRODUCT = (Path(sameas.__file__).parent, Path(sameas_loaders.__file__).parent, CYPHER, HERE.with_name("left_out"))


def folder() -> Path:
    return Path(os.environ.get("SCOREBOARD_CACHE", HERE.parents[1] / ".cache/scoreboard"))


@cache
def digest(*paths: Path) -> str:
    """Of these files, and of all that these folders hold."""
    total = hashlib.sha256()
    for file in (file for path in paths for file in [path, *sorted(path.rglob("*"))]):
        if file.is_file() and file.suffix != ".pyc":
            total.update(file.name.encode() + file.read_bytes())
    return total.hexdigest()[:16]


def source_of(function: Callable) -> Path:
    return Path(getattr(function, "func", function).__code__.co_filename)


def trials(job: Job, whole: Path, shapes: Iterable[str]) -> Iterator[Trial]:
    """The set in each of these shapes that it can take."""
    for shape in shapes:
        if shape == WHOLE:
            yield Trial(whole.name, whole)
        elif reshape := job.reshapes.get(shape):
            made = folder() / "sets" / f"{whole.name}-{shape}-{digest(whole, source_of(reshape), HERE / 'kbs.py')}"
            if not made.exists():
                made.parent.mkdir(parents=True, exist_ok=True)
                draft = Path(tempfile.mkdtemp(dir=made.parent))
                if not reshape(whole, draft):
                    shutil.rmtree(draft)
                    draft.mkdir()
                draft.rename(made)
            if any(made.iterdir()):
                yield Trial(whole.name, made, shape)


def result(work: Callable[[Trial, Path], Result], trial: Trial, *depends_on: Path) -> Result:
    """The output of the last run stays in the cache's `out`, for reading the errors."""
    name = f"{source_of(work).stem}-{work.__name__}-{trial.name}-{trial.shape}"
    kept = folder() / "results" / f"{name}-{digest(trial.folder, source_of(work), *depends_on)}.json"
    if not kept.exists():
        out = folder() / "out" / name
        shutil.rmtree(out, ignore_errors=True)
        for needed in (out, kept.parent):
            needed.mkdir(parents=True, exist_ok=True)
        kept.write_text(json.dumps(asdict(work(trial, out))))
    return Result(**json.loads(kept.read_text()))


@contextmanager
def remembered_embeddings() -> Iterator[None]:
    """Embedding is most of the time of text and papers, and a text's vector never changes."""
    folder().mkdir(parents=True, exist_ok=True)
    load = embeddings._onnx_embedder

    def remembering() -> embeddings.Embedder:
        real, one_at_a_time = load(), threading.Lock()

        def encode(texts: list[str]) -> np.ndarray:
            query = f"SELECT text, vector FROM vectors WHERE text IN ({','.join('?' * len(texts))})"
            known = dict(store.execute(query, texts))
            if new := [text for text in texts if text not in known]:
                made = dict(zip(new, (vector.tobytes() for vector in real._encode(new)), strict=True))
                store.executemany("INSERT OR IGNORE INTO vectors VALUES (?, ?)", made.items())
                store.commit()
                known |= made
            return np.stack([np.frombuffer(known[text], np.float32) for text in texts])

        def locked(texts: list[str]) -> np.ndarray:
            with one_at_a_time:
                return encode(texts)

        return replace(real, _encode=locked)

    path = folder() / f"{embeddings.DEFAULT_MODEL.replace('/', '-')}.sqlite"
    with (
        closing(sqlite3.connect(path, check_same_thread=False, timeout=60)) as store,
        mock.patch.object(embeddings, "_onnx_embedder", remembering),
        mock.patch.dict(embeddings._loaded, clear=True),
    ):
        store.executescript("PRAGMA synchronous = OFF; CREATE TABLE IF NOT EXISTS vectors (text PRIMARY KEY, vector)")
        yield
