"""Writing a file so that readers, and other writers of it, see all of it or none."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

USUAL_MODE = 0o666


@contextmanager
def replacing(path: Path, mode: int | None = None) -> Iterator[IO[bytes]]:
    """A draft that becomes `path` if the block ends well. Without `mode`, a file keeps the permissions it had.

    While the block runs the draft has no name, so a process that is killed leaves nothing behind.
    """
    kept = path.stat().st_mode & 0o777 if mode is None and path.exists() else mode
    with tempfile.TemporaryFile(dir=path.parent, buffering=0) as nameless:
        with open(nameless.fileno(), "wb", closefd=False) as file:  # The block may close this one.
            yield file
        nameless.seek(0)
        draft = path.with_name(f".sameas-{os.urandom(6).hex()}.part")  # Each writer has its own.
        try:
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, kept or USUAL_MODE)) as copy:
                if kept:
                    draft.chmod(kept)  # The umask may have taken some away.
                shutil.copyfileobj(nameless, copy)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
