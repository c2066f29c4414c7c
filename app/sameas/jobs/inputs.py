"""A job's files, and the digests that tell whether they have changed."""

import glob
import hashlib
import json
from collections.abc import Sequence
from pathlib import Path

from sameas.jobs.plan import Job
from sameas_loaders.errors import InputError
from sameas_loaders.files import open_raw
from sameas_loaders.folders import listed_files
from sameas_loaders.sources import source_path
from sameas_loaders.tables.typed.addresses import ADDRESS
from sameas_loaders.tables.typed.snapshots import Snapshot

_PATTERN_MARKS = "*?["


def find_files(job: Job, base: Path, suffixes: Sequence[str]) -> list[Path]:
    """A folder that is missing is an error, since an unmounted disk must not look like files that were removed."""
    found: set[Path] = set()
    for written in job.files:
        path = base / Path(written).expanduser()
        if (fetched := _fetched(written, base)) is not None:
            found.add(fetched)
        elif path.is_dir():
            found.update(listed_files(path, suffixes))
        elif path.exists():
            found.add(path)
        elif any(mark in written for mark in _PATTERN_MARKS):
            found.update(_matching(written, base))
        else:
            raise InputError(path, "there is no such file or folder", f"Put it back, or take it out of [{job.name}].")
    return sorted({path.resolve() for path in found})


def _fetched(written: str, base: Path) -> Path | None:
    """A copy of a database's table or query. Its digest tells whether the rows have changed."""
    file, mark, wanted = written.partition("#")
    path = source_path(written if ADDRESS.match(written) else f"{base / Path(file).expanduser()}{mark}{wanted}")
    return path if isinstance(path, Snapshot) else None


def _matching(pattern: str, base: Path) -> list[Path]:
    written = Path(pattern).expanduser()
    fixed = next(folder for folder in written.parents if not any(mark in str(folder) for mark in _PATTERN_MARKS))
    if not (base / fixed).is_dir():
        raise InputError(base / fixed, "there is no such folder", "Put it back, or change the job's files.")
    matches = (base / name for name in glob.glob(str(written), root_dir=base, recursive=True))
    return [path for path in matches if path.is_file() and not path.name.startswith("~$")]


def file_digest(path: Path) -> str:
    with open_raw(path) as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def settings_digest(job: Job, kb_digest: str | None) -> str:
    """Of what else decides a job's results: its options, the files that they name, and its knowledge base."""
    options = {key: file_digest(value) if isinstance(value, Path) else value for key, value in job.options.items()}
    return hashlib.sha256(json.dumps([job.kind, options, kb_digest], sort_keys=True).encode()).hexdigest()
