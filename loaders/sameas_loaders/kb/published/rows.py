"""The rows of a file that is published with tabs and no header, even if a spreadsheet has saved it since."""

from collections.abc import Generator, Iterator
from contextlib import closing
from pathlib import Path

from sameas_loaders.files import open_text
from sameas_loaders.kb.triples import Reading
from sameas_loaders.tables.delimited import MAX_LINE_CHARACTERS, delimited_rows, find_dialect


def numbered_rows(path: Path, reading: Reading) -> Generator[tuple[int, list[str]], None, None]:
    """Those that are not blank, counted from 1."""
    with open_text(path, reading.encoding) as text:
        head = text.read(1_000).lstrip()
    with open_text(path, reading.encoding, reading.on_open) as text:
        if "\t" in head and not head.startswith('"'):  # As it is published, with every quote a part of a name.
            lines = iter(lambda: text.readline(MAX_LINE_CHARACTERS), "")
            rows: Iterator[list[str]] = ([cell.strip() for cell in line.rstrip("\x1a").split("\t")] for line in lines)
        else:
            rows = delimited_rows(path, reading.encoding, find_dialect(path, reading.encoding, None))
        yield from ((number, cells) for number, cells in enumerate(rows, 1) if any(cells))


def first_line(path: Path, reading: Reading) -> str:
    """With tabs between its cells."""
    with closing(numbered_rows(path, Reading(encoding=reading.encoding))) as rows:
        return "\t".join(next(rows, (0, []))[1])
