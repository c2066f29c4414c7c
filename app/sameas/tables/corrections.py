"""People's decisions about cells.

A decision is tied to the cell's column, its text and the other names in its row (or the numbers, if there are no
names), not to the row's number. So it outlives sorting and new rows, and rows that are alike in these share it.
"""

import json
from collections.abc import Sequence

from sameas.tables.columns import Column


def scope_of(table_key: str) -> str:
    return f"table:{table_key}"


def place_of(columns: Sequence[Column], texts: Sequence[str], index: int) -> str:
    beside = [texts[column.index] for column in columns if column.may_hold_names and column.index != index]
    others = beside or [text for other, text in enumerate(texts) if other != index]
    return json.dumps([columns[index].header or index, texts[index], others], ensure_ascii=False)
