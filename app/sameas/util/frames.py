"""Results as pandas frames, and as tables in a notebook. Only `to_pandas` needs pandas."""

import html
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Self

from sameas.errors import SameasError
from sameas_loaders.tables.typed.frames import frame_values, is_of

SHOWN_ROWS = 20
_SHOWN_CHARACTERS = 100


@dataclass(frozen=True)
class Rows:
    header: Sequence[str]
    rows: Iterable[Sequence[object]]


class Tabular:
    """A result that can be had as a table. What it was made from is no field, so it stays out of JSON."""

    _given: Any = None

    def _rows(self) -> Rows:
        raise NotImplementedError

    def _frame(self) -> Any:
        return as_frame(self._rows())

    def _of(self, given: object) -> Self:
        object.__setattr__(self, "_given", given)
        return self

    def to_pandas(self) -> Any:
        """This result as a pandas DataFrame. Rows that came from a frame keep their index."""
        return self._frame()

    def _repr_html_(self) -> str:
        listed = self._rows()
        rows = list(islice(listed.rows, SHOWN_ROWS + 1))
        body = "".join(_html_row("td", row) for row in rows[:SHOWN_ROWS])
        more = f"<p>The first {SHOWN_ROWS} rows. <code>to_pandas()</code> has all.</p>" * (len(rows) > SHOWN_ROWS)
        return f"<table><thead>{_html_row('th', listed.header)}</thead><tbody>{body}</tbody></table>{more}"


def _html_row(tag: str, cells: Iterable[object]) -> str:
    texts = ("" if cell is None else f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells)
    cut = (text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "…" for text in texts)
    return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in cut) + "</tr>"


def pandas() -> Any:
    try:
        import pandas
    except ImportError:
        raise SameasError("to_pandas() needs pandas. Install it with: pip install pandas") from None
    return pandas


def as_frame(listed: Rows, index: Any = None) -> Any:
    rows = [[None if cell == "" else cell for cell in row] for row in listed.rows]
    return pandas().DataFrame(rows, columns=list(listed.header), index=index)


def own_frame(data: Any) -> Any:
    """The user's data in memory as a pandas frame of its own, with its types and its index."""
    if is_of(data, "pandas", "DataFrame"):
        return data.copy()
    values = frame_values(data)
    names = next(values)
    return pandas().DataFrame(list(map(tuple, values)), columns=list(names))


def index_at(data: Any, places: Sequence[int]) -> Any:
    """The user's index at these places, which count from 0."""
    return data.index.take(list(places)) if is_of(data, "pandas", "DataFrame", "Series") else list(places)


def with_columns(frame: Any, header: Sequence[str], added: Mapping[int, Sequence[object]]) -> Any:
    """`frame` with columns at its right. `added` has their values by the row's place, which counts from 0."""
    nothing = [None] * len(header)
    names = distinct_names(header, frame.columns)
    new = as_frame(Rows(names, (added.get(place, nothing) for place in range(len(frame)))))
    for name in names:
        frame[name] = new[name].array  # By place, since an index may repeat.
    return frame


def distinct_names(names: Iterable[str], taken: Iterable[object] = ()) -> list[str]:
    """A name that is taken gets a number: `name_2`."""
    seen = set(taken)

    def free(name: str) -> Iterator[str]:
        yield name
        yield from (f"{name}_{number}" for number in range(2, len(seen) + 3))

    chosen = []
    for name in names:
        chosen.append(next(each for each in free(name) if each not in seen))
        seen.add(chosen[-1])
    return chosen
