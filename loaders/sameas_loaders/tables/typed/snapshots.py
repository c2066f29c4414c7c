"""A copy on disk of rows that are in no file.

A job reads its table several times, and a database may change or reorder it in between. With a copy it is asked once,
and whatever takes a file, or a file's digest, takes a query or a frame too.
"""

import json
import os
import re
import shutil
import tempfile
import weakref
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from sameas_loaders.files import open_binary
from sameas_loaders.tables.typed.text import Values, text_rows

SUFFIX = ".rows"
MAGIC = b"\x00sameas rows\n"
_ROWS_IN_A_LINE = 200


class Snapshot(type(Path())):  # type: ignore[misc]
    """It opens as the copy, but is shown and stored as its origin. The copy goes when this object does."""

    origin: str | None = None
    data: Any = None
    """The frame that it is a copy of, if any."""

    def __str__(self) -> str:
        return self.origin or self.__fspath__()

    def __fspath__(self) -> str:
        return str(super().__str__())

    def resolve(self, strict: bool = False) -> Any:
        return self


class _Folder:
    def __init__(self) -> None:
        self.path = tempfile.mkdtemp(prefix="sameas-rows-")
        weakref.finalize(self, _remove, self.path, os.getpid())


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # And not a worker that was forked from it.
        shutil.rmtree(folder, ignore_errors=True)


def snapshot(name: str, origin: str, values: Values, data: Any = None) -> Path:
    folder = _Folder()
    copy = Snapshot(folder.path, (re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", name)[:60] or "table") + SUFFIX)
    copy.origin, copy.data, copy.folder = origin, data, folder
    rows = text_rows(values)
    with open(copy, "wb") as file:
        file.write(MAGIC)
        while batch := list(islice(rows, _ROWS_IN_A_LINE)):
            file.write(json.dumps(batch).encode() + b"\n")
    return copy


def snapshot_rows(path: Path) -> Iterator[list[str]]:
    with open_binary(path) as stream:
        for line in islice(stream, 1, None):
            yield from json.loads(line)
