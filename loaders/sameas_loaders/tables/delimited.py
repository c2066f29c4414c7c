"""Delimited text: finding its separator and streaming its rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import IO

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_text, plain_suffix
from sameas_loaders.messages import some
from sameas_loaders.tables.cells import clean_text
from sameas_loaders.tables.quotes import Lines, holds_rows

MAX_CELL_CHARACTERS = 5_000_000
MAX_LINE_CHARACTERS = 20_000_000

# In order of preference: a tab or a semicolon on every line is rarely an accident, a comma often is.
_SEPARATORS = "\t;|,"
_NAMED_SEPARATORS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "pipe": "|", "space": " "}
_ONE_COLUMN = "\x1f"
_END_OF_FILE = "\x1e\x1e"
_DECLARATION = re.compile(r'"?sep=(.)"?[\r\n]', re.IGNORECASE)
_FENCE = re.compile(r"```\w*\s*")
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 300


@dataclass(frozen=True)
class Dialect:
    separator: str
    quoted: bool = True
    declared: bool = False
    """The first line is Excel's `sep=;`."""

    def parse(self, lines: Iterable[str], strict: bool = False) -> Iterator[list[str]]:
        csv.field_size_limit(max(csv.field_size_limit(), MAX_CELL_CHARACTERS))
        quote = '"' if self.quoted else None
        return csv.reader(lines, delimiter=self.separator, quotechar=quote, skipinitialspace=True, strict=strict)

    def rows(self, lines: Iterable[str]) -> Iterator[list[str]]:
        """As `parse` gives them, but a ditto mark opens no quote."""
        if not self.quoted:
            yield from self.parse(lines)
            return
        source = Lines(lines, self.separator)
        for cells in self.parse(source):
            source.end_row(len(cells))
            yield cells

    @property
    def visible_separator(self) -> str | None:
        return None if self.separator == _ONE_COLUMN else self.separator


def find_dialect(path: Path, encoding: str | None, separator: str | None) -> Dialect:
    with open_text(path, encoding) as stream:
        sample = stream.read(_SAMPLE_CHARACTERS)
    _refuse_other_formats(path, sample)
    declaration = _DECLARATION.match(sample)
    if separator is not None:
        chosen = _NAMED_SEPARATORS.get(separator.lower(), separator)
        if len(chosen) != 1 or chosen in '"\r\n':
            raise InputError(path, f"{separator!r} cannot be a separator", "Give one character, or the word tab.")
    elif declaration:
        chosen = declaration[1]
    else:
        chosen = _likeliest_separator(sample, "\t" if plain_suffix(path) in (".tsv", ".tab") else ",")
    return Dialect(chosen, quoted=chosen != "\t" or _quotes_are_balanced(sample), declared=bool(declaration))


def delimited_rows(
    path: Path, encoding: str | None, dialect: Dialect, warn: Callable[[str], None] | None = None
) -> Iterator[list[str]]:
    """With `warn`, the rows are also searched for quotes that have swallowed other rows."""
    number = 0
    swollen: list[int] = []
    with open_text(path, encoding) as stream:
        # The end mark comes back as a row of its own unless an open quote has swallowed it.
        try:
            for cells in dialect.rows(chain(_bounded_lines(path, stream), [_END_OF_FILE])):
                if cells and cells[-1].endswith(_END_OF_FILE):
                    if cells == [_END_OF_FILE]:
                        break
                    raise _open_quote(path, number)
                if warn and holds_rows(cells, dialect.separator):
                    swollen.append(number + 1)
                # A table copied from a chat or a README comes in a code fence.
                fence = len(cells) == 1 and _FENCE.fullmatch(cells[0])
                yield [] if fence or (dialect.declared and number == 0) else [clean_text(cell) for cell in cells]
                number += 1
        except csv.Error:
            problem = f"a cell has over {MAX_CELL_CHARACTERS:,} characters"
            raise InputError(path, problem, "Look for a quote that is not closed.", f"row {number + 1}") from None
    if warn and swollen:
        warn(
            f"{path}, row {some(swollen)}: a quoted cell holds what look like whole rows. If its quote is a part of "
            'the text, put the cell in quotes and write that one as "".'
        )


def _bounded_lines(path: Path, stream: IO[str]) -> Iterator[str]:
    while line := stream.readline(MAX_LINE_CHARACTERS):
        if len(line) == MAX_LINE_CHARACTERS:
            raise InputError(path, f"a line has over {MAX_LINE_CHARACTERS:,} characters", "Is this file a table?")
        yield line.rstrip("\x1a")  # Old Windows programs end a file with Ctrl-Z.


def _open_quote(path: Path, number: int) -> InputError:
    cure = 'Close it, or write a quote inside a cell as "".'
    return InputError(path, "a quote is opened and never closed", cure, f"row {number + 1}")


def _refuse_other_formats(path: Path, sample: str) -> None:
    head = sample.lstrip()[:200].lower()
    if head.startswith(("<!doctype", "<html", "<?xml", "<table", "%pdf")) or re.match(r'\[?\s*\{\s*"', head):
        raise InputError(path, "this is not a table of rows and columns", "Save it as CSV, xlsx or ods.")


def _likeliest_separator(sample: str, expected: str) -> str:
    fits = {separator: _fit(sample, separator, separator == expected) for separator in _SEPARATORS}
    best = max(fits, key=lambda separator: fits[separator])
    return best if fits[best] > 0 else _ONE_COLUMN


def _fit(sample: str, separator: str, expected: bool) -> float:
    """How much the sample looks like a table when cut at this separator; 0 for not at all."""
    if separator not in sample:
        return 0
    parsed = islice(Dialect(separator).rows(io.StringIO(sample, newline="")), _SAMPLE_ROWS)
    rows = [cells for cells in parsed if cells]
    split = [cells for cells in rows if len(cells) > 1]
    if not split:
        return 0
    if len(rows[0]) == 1 and (len(split) < len(rows) / 2 or _is_punctuation(sample, separator, split[0])):
        return 0
    if len(split) < len(rows) / 2 and not expected:
        return 0
    usual_rows = Counter(len(cells) for cells in split).most_common(1)[0][1]
    longer_than_first = sum(len(cells) > len(split[0]) for cells in split)
    # Cutting at the wrong character leaves the quotes of the real cells behind.
    stray_quotes = sum(any(cell.count('"') % 2 or '","' in cell or '";"' in cell for cell in cells) for cells in rows)
    return (2 * len(split) + usual_rows - longer_than_first / 4 - stray_quotes) / len(rows)


def _is_punctuation(sample: str, separator: str, first_split_row: list[str]) -> bool:
    """Under a one-cell header, `Paris, Texas` and `1,5` are single values."""
    if separator == "\t":
        return False
    spaced = sample.count(separator + " ") == sample.count(separator) and len(first_split_row) == 2
    return spaced or (separator == "," and all(cell.replace(".", "").isdigit() for cell in first_split_row))


def _quotes_are_balanced(sample: str) -> bool:
    """Most programs write TSV with no quoting at all, so that `"Heroes" (song)` is just text."""
    try:
        for _ in Dialect("\t").parse(io.StringIO(sample, newline=""), strict=True):
            pass
    except csv.Error as error:
        return len(sample) == _SAMPLE_CHARACTERS and "end of data" in str(error)
    return True
