"""Telling the typed formats by their first bytes."""

from pathlib import Path
from typing import Literal

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_binary, plain_suffix
from sameas_loaders.tables.typed.snapshots import MAGIC

PARQUET_SUFFIXES = (".parquet", ".pq")
SQLITE_SUFFIXES = (".sqlite", ".sqlite3", ".db")


def typed_format(path: Path) -> Literal["parquet", "sqlite", "snapshot"] | None:
    with open_binary(path) as stream:
        head = stream.read(16)
    # A text may begin with PAR1 too, but has no control character after it.
    if head.startswith(b"PAR1") and (head[4:5] == b"\x15" or plain_suffix(path) in PARQUET_SUFFIXES):
        return "parquet"
    if head == b"SQLite format 3\0":
        return "sqlite"
    if head.startswith(MAGIC):
        return "snapshot"
    for name, suffixes in (("Parquet", PARQUET_SUFFIXES), ("SQLite", SQLITE_SUFFIXES)):
        if plain_suffix(path) in suffixes:
            cure = "Fetch or export it again, unencrypted, or give it the suffix of its format."
            raise InputError(path, f"this is no {name} file", cure, "its first bytes")
    return None
