"""The files of one kind in a folder."""

import os
from collections.abc import Sequence
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.files import plain_suffix, require_file
from sameas_loaders.messages import some, warn

TABLE_SUFFIXES = (
    ".csv",
    ".tsv",
    ".tab",
    ".xlsx",
    ".xlsm",
    ".xlsb",
    ".xls",
    ".ods",
    ".parquet",
    ".pq",
    ".sqlite",
    ".sqlite3",
    ".db",
)
PAPER_SUFFIXES = (".pdf", ".docx", ".md", ".markdown", ".tex", ".xml", ".nxml", ".txt", ".jsonl")
_HIDDEN = (".", "~$", "__MACOSX", "Thumbs.db", "desktop.ini")


def files_in(path: Path, suffixes: Sequence[str]) -> list[Path]:
    """The file itself, or the files with these suffixes in a folder and below it, hidden ones left out."""
    if not path.is_dir():
        require_file(path)  # A mistyped last name should not come to light after an hour's work.
        return [path]
    if not (found := listed_files(path, suffixes)):
        raise InputError(path, "this folder has no file to read", f"Their names must end in {', '.join(suffixes)}.")
    return found


def listed_files(folder: Path, suffixes: Sequence[str]) -> list[Path]:
    """Whatever else the folder holds is named in a warning."""
    found: list[Path] = []
    others: list[Path] = []
    closed: list[Path] = []
    errors: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=errors.append):
        folders[:] = [name for name in folders if not name.startswith(_HIDDEN)]
        closed += [Path(parent, name) for name in folders if Path(parent, name).is_symlink()]
        for file in (Path(parent, name) for name in names if not name.startswith(_HIDDEN)):
            (others if plain_suffix(file) not in suffixes else found if file.is_file() else closed).append(file)
    if others:
        warn(
            f"{folder}: skipping {len(others):,} of {len(found) + len(others):,} files, whose names do not end in "
            f"{', '.join(suffixes)}: {some(sorted(file.relative_to(folder) for file in others))}."
        )
    closed += [Path(error.filename) for error in errors]
    if closed:
        warn(f"{folder}: skipping what cannot be opened, or is a link to another folder: {some(sorted(closed))}.")
    return sorted(found)
