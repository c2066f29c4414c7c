"""Zip archives of files to read."""

import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.files import bare_stem, open_raw, plain_suffix
from sameas_loaders.messages import some, warn

MAX_UNPACKED_BYTES = 10_000_000_000
MAX_MEMBERS = 10_000
_ABOUT_THE_DATA = re.compile(r"read_?me|licen[cs]e|copying|changes|changelog|notice|citation", re.IGNORECASE)


@contextmanager
def unpacked(path: Path, suffixes: Sequence[str]) -> Iterator[list[Path]]:
    """The archive's files with these suffixes, in a temporary folder. An error about one names it in the archive."""
    with tempfile.TemporaryDirectory(prefix="sameas-zip-") as temporary:
        folder = Path(temporary, path.name)
        try:
            with open_raw(path) as raw, zipfile.ZipFile(raw) as archive:
                # `extract` keeps every name inside the folder, and each file within its stated size.
                files = [Path(archive.extract(member, folder)) for member in _wanted(path, archive, suffixes)]
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
            cure = "Fetch it again, or unpack it and name its files."
            raise InputError(path, f"the archive is damaged, or cannot be opened ({error})", cure) from error
        try:
            yield files
        except InputError as error:
            error.path = str(error.path).replace(str(folder), str(path))
            raise


def _wanted(path: Path, archive: zipfile.ZipFile, suffixes: Sequence[str]) -> list[zipfile.ZipInfo]:
    members = {
        Path(each.filename): each
        for each in archive.infolist()
        if not each.is_dir() and not Path(each.filename).name.startswith(".")
    }
    # A dump may have the same data as JSON and, with less in it, as CSV.
    in_json = {name.with_suffix("") for name in members if name.suffix == ".json"}
    wanted = {
        name: member
        for name, member in members.items()
        if plain_suffix(name) in suffixes
        and not _ABOUT_THE_DATA.fullmatch(bare_stem(name))
        and not (name.suffix == ".csv" and name.with_suffix("") in in_json)
    }
    if not wanted:
        raise InputError(path, "the archive has no file to read", f"Their names must end in {', '.join(suffixes)}.")
    if len(wanted) > MAX_MEMBERS or sum(member.file_size for member in wanted.values()) > MAX_UNPACKED_BYTES:
        problem = f"it unpacks to over {MAX_UNPACKED_BYTES:,} bytes, or over {MAX_MEMBERS:,} files"
        raise InputError(path, problem, "Unpack it yourself, and name its files.")
    if others := [name for name in members if name not in wanted]:
        warn(f"{path}: reading {some(wanted)}, and skipping {some(others)}.")
    return list(wanted.values())
