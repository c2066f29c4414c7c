"""Writing a file so that readers, and other writers of it, see all of it or none."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

USUAL_MODE = 0o666


@contextmanager
def replacing(path: Path, mode: int | None = None) -> Iterator[IO[bytes]]:
    """A draft that becomes `path` if the block ends well. Without `mode`, a file keeps the permissions it had."""
    kept = path.stat().st_mode & 0o777 if mode is None and path.exists() else mode
    draft = path.with_name(f".sameas-{os.urandom(6).hex()}.part")  # Each writer has its own.
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, kept or USUAL_MODE)) as file:
            if kept:
                draft.chmod(kept)  # The umask may have taken some away.
            yield file
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
