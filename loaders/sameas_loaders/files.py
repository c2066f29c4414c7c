"""Opening files however they were saved: compressed or not, in any common encoding."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import IO, Any

from sameas_loaders.encodings import declared_encoding, guess_encoding, marked_encoding
from sameas_loaders.errors import InputError
from sameas_loaders.messages import warn

COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz")
SAMPLE_BYTES = 1 << 20

_DECOMPRESSORS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
}
_CONTROL_BYTE = re.compile(rb"[\x01-\x08\x0e-\x19]")
_WORD_BEYOND_ASCII = re.compile(r"[^\s,;|<>\"]{0,12}[^\x00-\x7f][^\s,;|<>\"]{0,12}")


def plain_suffix(path: Path) -> str:
    """The suffix that tells the format: `.nt` for `places.NT.gz`."""
    suffix = path.suffix.lower()
    return path.with_suffix("").suffix.lower() if suffix in COMPRESSED_SUFFIXES else suffix


def bare_stem(path: Path) -> str:
    """The name without its format and compression: `people` for `people.csv.gz`."""
    return path.with_suffix("").stem if path.suffix.lower() in COMPRESSED_SUFFIXES else path.stem


def open_raw(path: Path) -> io.BufferedReader:
    try:
        return path.open("rb")
    except FileNotFoundError:
        raise InputError(path, "there is no such file", "Check the path.") from None
    except OSError as error:
        problem = "this is a folder" if path.is_dir() else f"it cannot be opened ({error.strerror})"
        raise InputError(path, problem, "Name a file that you may read.") from None


def require_file(path: Path) -> None:
    """Fail now if the file cannot be read later."""
    open_raw(path).close()


@contextmanager
def open_binary(path: Path, on_open: Callable[[IO[bytes]], None] | None = None) -> Iterator[IO[bytes]]:
    """The file's bytes, decompressed if they need it. `on_open` gets the raw file, whose position tells progress."""
    with open_raw(path) as raw:
        if on_open:
            on_open(raw)
        head = raw.peek(8)
        decompress = next((opener for magic, opener in _DECOMPRESSORS.items() if head.startswith(magic)), None)
        if decompress is None:
            yield raw
            return
        try:
            with decompress(raw) as stream:
                yield stream
        except (EOFError, zlib.error, lzma.LZMAError, OSError) as error:
            if isinstance(error, OSError) and error.errno is not None:
                raise  # The operating system's complaint, such as a full disk, and not the decompressor's.
            raise InputError(path, "the archive is damaged or cut short", "Fetch or pack it again.") from error


def detect_encoding(sample: bytes, source: Path | str, declared: str | None = None) -> str:
    """The encoding of these bytes, which may end in the middle of a character. A doubtful guess is mentioned."""
    encoding, is_sure = guess_encoding(sample, len(sample) < SAMPLE_BYTES, declared or declared_encoding(sample))
    if not is_sure:
        words = dict.fromkeys(_WORD_BEYOND_ASCII.findall(sample.decode(encoding, "replace")))
        examples = ", ".join(map(repr, islice(words, 3)))
        warn(
            f"{source} does not say its encoding, and was read as {encoding}, as in {examples}. "
            "If that is wrong, save it as UTF-8."
        )
    return encoding


def file_encoding(path: Path) -> str:
    """The file's encoding, judged on its first stretch that is not plain ASCII."""
    with open_binary(path) as stream:
        sample = stream.read(SAMPLE_BYTES)
        if marked := marked_encoding(sample):
            return marked
        # Fixed-width exports pad their text with NUL, but have no other control bytes.
        if b"\0" in sample[:2000] and _CONTROL_BYTE.search(sample[:2000]):
            raise InputError(path, "this is not a text file", "Save it as text, in UTF-8.")
        declared = declared_encoding(sample)
        while sample and sample.isascii():
            sample = stream.read(SAMPLE_BYTES)
    return detect_encoding(sample, path, declared)


@contextmanager
def open_text(
    path: Path, encoding: str | None = None, on_open: Callable[[IO[bytes]], None] | None = None
) -> Iterator[IO[str]]:
    """The file as text, without its byte-order mark and with its line ends as they are."""
    try:
        chosen = codecs.lookup(encoding).name if encoding else file_encoding(path)
    except LookupError:
        raise InputError(path, f"{encoding!r} is not an encoding", "Try utf-8, utf-16 or cp1252.") from None
    with open_binary(path, on_open) as stream:
        try:
            yield io.TextIOWrapper(stream, "utf-8-sig" if chosen == "utf-8" else chosen, newline="")
        except UnicodeError as error:
            place = _first_undecodable_line(path, chosen)
            raise InputError(path, f"the text is not valid {chosen}", "Save the file as UTF-8.", place) from error


def _first_undecodable_line(path: Path, encoding: str) -> str | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    with open_binary(path) as stream:
        for number, line in enumerate(stream, 1):
            try:
                decoder.decode(line)
            except UnicodeError:
                return f"line {number}"
    return None


def read_text(path: Path, encoding: str | None = None, limit: int = 200_000_000) -> str:
    """The whole file as text. One of over `limit` characters is refused."""
    with open_text(path, encoding) as stream:
        text = stream.read(limit + 1)
    if len(text) > limit:
        raise InputError(path, f"it has over {limit:,} characters", "Split it into smaller files.")
    return text


def plain_indents(markdown: str) -> str:
    """Text that was pasted from a page has no-break spaces, after which `#` begins no heading and `-` no list."""
    return re.sub(r"(?m)^[\xa0 #>*+\d.-]+", lambda marks: marks[0].replace("\xa0", " "), markdown)


def plain_line_ends(text: str) -> str:
    """Each line end as `\\n`. Returns before a line feed are one end with it, and without one each ends a line."""
    return re.sub(r"\r+(\n)?", lambda ends: ends[1] or "\n" * len(ends[0]), text)
