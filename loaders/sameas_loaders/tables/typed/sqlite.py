"""SQLite files, which are opened for reading only."""

import re
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.files import require_file
from sameas_loaders.messages import some
from sameas_loaders.tables.typed.text import Values

# SQLite has no dates, so programs write each as text with a time.
_TIMESTAMP = re.compile(r"(\d{4}-\d\d-\d\d)(?:[ T]00:00:00|([ T]\d\d:\d\d:\d\d))(?:\.0+)?")
_TABLES = r"""SELECT name FROM sqlite_master WHERE type IN ('table', ?) AND name NOT LIKE 'sqlite\_%' ESCAPE '\'
              ORDER BY type, rowid"""


@contextmanager
def _opened(path: Path, place: str | None = None) -> Iterator[sqlite3.Connection]:
    require_file(path)
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True, check_same_thread=False)) as db:
            db.set_authorizer(lambda action, *_: sqlite3.SQLITE_DENY * (action == sqlite3.SQLITE_ATTACH))
            yield db
    except sqlite3.Error as error:
        is_query = place == "the query" and isinstance(error, sqlite3.OperationalError | sqlite3.ProgrammingError)
        cure = "Give one SELECT." if is_query else "Close what has it locked, or unpack or copy it again."
        raise InputError(path, f"SQLite cannot read it ({error})", cure, place) from error


def table_names(path: Path, with_views: bool = False) -> list[str]:
    """A view is a program, which may never end, so it is read only when it is named after a #."""
    with _opened(path) as db:
        return [name for (name,) in db.execute(_TABLES, ["view" if with_views else "table"])]


def chosen_table(where: Path | str, names: Sequence[str], wanted: str | int) -> str:
    """By its name, in any case, or by its number from 1."""
    text = str(wanted).strip()
    alike = [name for name in names if name == text] or [name for name in names if name.casefold() == text.casefold()]
    if alike or (text.isdecimal() and 0 < int(text) <= len(names)):
        return alike[0] if alike else names[int(text) - 1]
    problem = f"there is no table {text!r}" if text else "no table is named"
    cure = f"Name one after a #: {some(names, shown=20)}." if names else "It has none: is this the right database?"
    raise InputError(where, problem, cure)


def table_values(path: Path, table: str) -> Values:
    with _opened(path, f"table {table}") as db:
        declared = db.execute("SELECT name, type FROM pragma_table_info(?)", [table]).fetchall()
        flags = {name for name, kind in declared if kind.upper().startswith("BOOL")}
        yield from _values(db.execute('SELECT * FROM "{}"'.format(table.replace('"', '""'))), flags)


def query_values(path: Path, query: str) -> Values:
    with _opened(path, "the query") as db:
        yield from _values(db.execute(query), set())


def _values(cursor: sqlite3.Cursor, flags: set[str]) -> Values:
    names = [column[0] for column in cursor.description or ()]
    yield names
    for row in cursor:
        yield [_plain(value, name in flags) for name, value in zip(names, row, strict=True)]


def _plain(value: object, is_flag: bool) -> object:
    if isinstance(value, str) and (stamp := _TIMESTAMP.fullmatch(value)):
        return stamp[1] + (stamp[2] or "")
    return bool(value) if is_flag and value in (0, 1) else value
