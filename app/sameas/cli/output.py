"""Where results go, and the look that they share."""

import dataclasses
import io
import json
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from sameas.errors import SameasError, UsageError
from sameas.util.atomic_write import replacing

if TYPE_CHECKING:
    from rich.console import Console
    from rich.table import Table

WIDTH_OF_FILES = 160
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f]+")


@contextmanager
def destination(out: Path | None, inputs: Iterable[Path] = ()) -> Iterator[IO[str]]:
    """Standard output, or the file `out`, as `binary_destination` writes it."""
    if out is None or str(out) == "-":
        yield sys.stdout
        return
    with binary_destination(out, inputs) as raw, io.TextIOWrapper(raw, encoding="utf-8", newline="") as file:
        yield file


@contextmanager
def binary_destination(out: Path, inputs: Iterable[Path] = ()) -> Iterator[IO[bytes]]:
    """The file `out`, which is replaced only when all of it is written, and is never an input."""
    refuse_inputs(out, inputs)
    if out.is_dir():
        raise UsageError(f"{out} is a folder. Give --out the name of a file.")
    special = out.is_symlink() or (out.exists() and not out.is_file())  # Such as /dev/null: write through it.
    with ExitStack() as stack:
        try:
            out.parent.mkdir(parents=True, exist_ok=True)
            file = stack.enter_context(out.open("wb") if special else replacing(out))
        except OSError as error:
            raise SameasError(f"Cannot write {out} ({error.strerror}). Give --out another place.") from error
        yield file


def refuse_inputs(out: Path, inputs: Iterable[Path], flag: str = "--out") -> None:
    if out.exists() and any(path.exists() and out.samefile(path) for path in inputs):
        raise UsageError(f"{out} is also an input. Give {flag} another name.")


def console(file: IO[str] | None = None) -> "Console":
    """A console on which users' text is never read as markup."""
    from rich.console import Console

    file = file or sys.stdout
    return Console(
        file=file, markup=False, highlight=False, emoji=False, width=None if file.isatty() else WIDTH_OF_FILES
    )


def one_line(value: object) -> str:
    """Users' text with nothing in it that a terminal would obey."""
    return "" if value is None else _CONTROL_CHARACTERS.sub(" ", str(value))


def table(columns: Sequence[str], rows: Iterable[Sequence[object]], right: Sequence[str] = ()) -> "Table":
    """A plain table. `right` names the columns of numbers."""
    from rich import box
    from rich.table import Table
    from rich.text import Text

    result = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, show_header=any(columns))
    for column in columns:
        result.add_column(Text(one_line(column)), justify="right" if column in right else "left", overflow="fold")
    for row in rows:
        result.add_row(*(cell if isinstance(cell, Text) else Text(one_line(cell)) for cell in row))
    return result


def as_json(value: Any, indent: int | None = None) -> str:
    """JSON for dataclasses and anything made of them."""
    return json.dumps(value, default=dataclasses.asdict, ensure_ascii=False, indent=indent)


def counted(number: int, singular: str, plural: str | None = None) -> str:
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"
