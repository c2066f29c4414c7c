"""The files of one kind in a folder."""

from collections.abc import Sequence
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.files import plain_suffix, require_file

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
PAPER_SUFFIXES = (".pdf", ".md", ".markdown", ".tex", ".xml", ".nxml", ".txt", ".jsonl")


def files_in(path: Path, suffixes: Sequence[str]) -> list[Path]:
    """The file itself, or the files with these suffixes in a folder and below it, hidden ones left out."""
    if not path.is_dir():
        require_file(path)  # A mistyped last name should not come to light after an hour's work.
        return [path]
    if not (found := listed_files(path, suffixes)):
        raise InputError(path, "this folder has no file to read", f"Their names must end in {', '.join(suffixes)}.")
    return found


def listed_files(folder: Path, suffixes: Sequence[str]) -> list[Path]:
    return [
        file
        for file in sorted(folder.rglob("*"))
        if plain_suffix(file) in suffixes
        and file.is_file()
        and not any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
    ]
