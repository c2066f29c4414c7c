"""Column analysis: what kind of values each column holds, and how it writes them."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import islice
from statistics import median

from sameas.errors import LimitError, UsageError
from sameas.names.alignment import parts_of
from sameas.names.codes import is_code
from sameas.names.missing import codes_that_look_missing, is_missing
from sameas_loaders.tables import Table
from sameas_loaders.tables.values import Convention, find_convention, parse_date, parse_quantity

SAMPLE_ROWS = 1_000
MAX_COLUMNS = 500
LONGEST_NAME_WORDS = 9
LONGEST_PART_WORDS = 20
_FOOTNOTE = re.compile(r"\s*\[[^\]]{1,20}\]|[*†‡§]+$")
_REMARK = re.compile(r"\s*\([^()]*\)+$")
_HEADER_UNIT = re.compile(r"(?:[(\[](?:in )?|\bin |[_ ](?=[^ _]+$))([^()\[\]]{1,20})[)\]]?$")


class Kind(StrEnum):
    INT = "int"
    FLOAT = "float"
    DATE = "date"
    STRING = "string"


@dataclass(frozen=True)
class Column:
    index: int
    header: str | None
    kind: Kind
    convention: Convention
    may_hold_names: bool
    distinct_share: float
    """0 for a column that is empty."""
    groups_digits: bool
    may_contain_names: bool = False
    """Its cells are names, or have parts as short as names."""
    holds_codes: bool = False
    rarity: float = 0.0
    """From 0 if all its cells are the same, to 1 if all differ."""
    codes: frozenset[str] = frozenset()
    """Values that would stand for none in another column."""

    def is_blank(self, cell: str) -> bool:
        return is_missing(cell) and cell not in self.codes

    @property
    def unit_hint(self) -> str:
        """The end of the header, which may be a unit: `ft` in `Height (ft)`."""
        match = _HEADER_UNIT.search(self.header or "")
        return match[1].strip() if match else ""


def analyse(table: Table) -> list[Column]:
    if table.width > MAX_COLUMNS:
        raise LimitError(f"{table.name} has over {MAX_COLUMNS} columns. Keep those that describe its rows' subject.")
    # From all through the table, since sorted ones begin with their odd rows.
    sample = list(islice(table.rows(), 0, None, max(1, table.row_count // SAMPLE_ROWS)))
    return [_analysed(table, index, [row.cells[index] for row in sample]) for index in range(table.width)]


def _analysed(table: Table, index: int, cells: list[str]) -> Column:
    codes = codes_that_look_missing(cells)
    filled = [without_notes(cell) for cell in cells if cell in codes or not is_missing(cell)]
    convention = find_convention(filled, table.separator, table.header[index] if table.header else None)
    kinds = Counter(_kind_of(cell, convention) for cell in filled)
    numbers = kinds[Kind.INT] + kinds[Kind.FLOAT]
    if kinds[Kind.STRING] >= len(filled) / 2:
        kind = Kind.STRING
    elif kinds[Kind.DATE] > numbers / 4:  # A bare year is taken as a number, but among dates it is one.
        kind = Kind.DATE
    else:
        kind = Kind.FLOAT if kinds[Kind.FLOAT] else Kind.INT
    names = kind is Kind.STRING and bool(filled) and median(len(cell.split()) for cell in filled) <= LONGEST_NAME_WORDS
    header = (table.header[index] or None) if table.header else None
    grouped = re.compile(r"\d\.\d{3}\b" if convention.decimal_comma else r"\d,\d{3}\b")
    distinct_share = len(set(filled)) / max(len(cells), 1)
    parts = [len(part.split()) for cell in filled for part in parts_of(cell)] or [0]
    return Column(
        index,
        header,
        kind,
        convention,
        names,
        distinct_share,
        any(map(grouped.search, filled)),
        may_contain_names=names or (kind is Kind.STRING and bool(filled) and median(parts) <= LONGEST_PART_WORDS),
        holds_codes=kind in (Kind.STRING, Kind.INT) and 2 * sum(map(is_code, filled)) > len(filled),
        rarity=math.log(len(set(filled)) or 1) / math.log(len(filled) + 1) if filled else 0.0,
        codes=codes,
    )


def _kind_of(cell: str, convention: Convention) -> Kind:
    if (convention.counts_days or not cell.isdecimal()) and parse_date(cell, convention):
        return Kind.DATE
    quantity = parse_quantity(cell, convention)
    if quantity is None or len(quantity.unit) > len("sq. km."):  # "3 Musketeers" is no quantity.
        return Kind.STRING
    return Kind.INT if quantity.number.is_integer() else Kind.FLOAT


def without_footnotes(cell: str) -> str:
    return _FOOTNOTE.sub("", cell).strip() or cell


def without_notes(cell: str) -> str:
    """Without footnote marks, and without a remark in brackets at its end."""
    return _REMARK.sub("", without_footnotes(cell)) or cell


def find_column(columns: Sequence[Column], name: str | int) -> int:
    """The column with this header, or this number from 0."""
    for column in columns:
        if isinstance(name, str) and column.header and column.header.casefold() == name.strip().casefold():
            return column.index
    if str(name).isdecimal() and int(name) < len(columns):
        return int(name)
    headers = ", ".join(column.header for column in columns[:20] if column.header)
    raise UsageError(
        f"The table has no column {name!r}. Give a number from 0 to {len(columns) - 1}"
        + (f", or one of: {headers}." if headers else ".")
    )
