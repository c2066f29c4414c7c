"""A table or a query in a database: `postgresql://ann@host/shop#customers`. No message or name has the password."""

import hashlib
import re
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote, unquote

from sameas_loaders.errors import InputError
from sameas_loaders.tables.typed import sqlite
from sameas_loaders.tables.typed.snapshots import snapshot
from sameas_loaders.tables.typed.text import BATCH_ROWS, Values

if TYPE_CHECKING:
    from sqlalchemy import URL, Connection

ADDRESS = re.compile(r"(?!https?:|ftps?:|file:|s3:|gs:)[a-z][a-z0-9_+]+://", re.IGNORECASE)
_QUERY = re.compile(r"\s*(?:([\w.-]+)\s*=\s*)?(\(*\s*(?:select|with|values)\b[\s(*].*)", re.IGNORECASE | re.DOTALL)
_FIRST_TABLE = re.compile(r"\bfrom\s+(?:\S+\.)?[\"`\[]?(\w+)", re.IGNORECASE)
_SQLITE = re.compile(r"sqlite(?:\+pysqlite)?:///([^?]+).*", re.IGNORECASE)
_SHAPE = "Write postgresql://user:password@host/database#table, with %40 for @ and %23 for # in a password."


def fetch(address: str) -> Path:
    """A snapshot of what stands after the #: a table, a query, or NAME=QUERY."""
    database, _, wanted = address.partition("#")
    if file := _SQLITE.fullmatch(database):
        return fetch_sqlite(Path(unquote(file[1])), wanted)
    url = _parsed(database, wanted)
    shown = f"{url.get_backend_name()}://{url.host or ''}{f':{url.port}' if url.port else ''}/{url.database or ''}"
    try:
        return _fetch(url, shown, wanted)
    except InputError:
        raise
    except Exception as error:  # Each driver has errors of its own, and any of them may quote the address.
        said = " ".join(str(getattr(error, "orig", None) or error).split())
        secrets = [value for key, values in url.normalized_query.items() if key != "host" for value in values]
        for secret in filter(None, [url.password, quote(url.password or "", safe=""), *secrets]):
            said = said.replace(secret, "***")
        is_missing = isinstance(error, ImportError) or type(error).__name__ == "NoSuchModuleError"
        cure = "Check the address, the password, and the table or query after the #."
        cure = "Install this database's driver for SQLAlchemy, such as psycopg or pymysql." if is_missing else cure
    # Raised out here, so that no traceback has the driver's error in it.
    raise InputError(shown, f"it cannot be read ({said[:400]})", cure)


def fetch_sqlite(path: Path, wanted: str) -> Path:
    if query := _QUERY.fullmatch(wanted):
        return snapshot(*_named(query, str(path.resolve())), sqlite.query_values(path, query[2]))
    names = sqlite.table_names(path, with_views=bool(wanted))
    table = sqlite.chosen_table(path, names, wanted or ("1" if len(names) == 1 else ""))
    return snapshot(table, f"{path.resolve()}#{table}", sqlite.table_values(path, table))


def _named(query: re.Match[str], database: str) -> tuple[str, str]:
    """A query is called after its first table. Its text may be long or private, so only its digest is kept."""
    first = _FIRST_TABLE.search(query[2])
    name = query[1] or (first[1] if first else "query")
    return name, f"{database}#{name}" + ("" if query[1] else f"-{hashlib.sha256(query[2].encode()).hexdigest()[:8]}")


def _parsed(database: str, wanted: str) -> "URL":
    where = f"{database.partition(':')[0]}://…"
    try:
        import sqlalchemy
    except ImportError:
        raise InputError(where, "an address needs SQLAlchemy", "In the checkout, run: pip install '.[sql]'") from None
    try:
        url = sqlalchemy.make_url(re.sub(r"^postgres:", "postgresql:", database))
    except (sqlalchemy.exc.ArgumentError, ValueError):
        url = None
    # An @ or a # in a password would put a part of it where it is shown.
    if url is None or "@" in f"{url.host}{url.database}" or ("@" in wanted and not _QUERY.fullmatch(wanted)):
        raise InputError(where, "this is no database address", _SHAPE)
    if url.drivername == "postgresql":
        return url.set(drivername=f"postgresql+{next(filter(find_spec, ('psycopg', 'psycopg2')), 'psycopg')}")
    return url


def _fetch(url: "URL", shown: str, wanted: str) -> Path:
    import sqlalchemy as sql

    # Nothing is committed, and where the database can promise it, nothing is written.
    options = {"postgresql_readonly": True} if url.get_backend_name() == "postgresql" else {}
    with sql.create_engine(url, poolclass=sql.NullPool, execution_options=options).connect() as connection:
        streamed = {"stream_results": True, "max_row_buffer": BATCH_ROWS}
        if query := _QUERY.fullmatch(wanted):
            result = connection.exec_driver_sql(query[2], execution_options=streamed | {"no_parameters": True})
            return snapshot(*_named(query, shown), _values(result))
        schema, table = _found(connection, shown, wanted)
        # In the order of its key, so that a table that has not changed has the same digest.
        key = sql.inspect(connection).get_pk_constraint(table, schema)["constrained_columns"]
        whole = sql.select(sql.text("*")).select_from(sql.table(table, schema=schema)).order_by(*map(sql.column, key))
        origin = f"{shown}#{f'{schema}.' if schema else ''}{table}"
        return snapshot(table, origin, _values(connection.execute(whole, execution_options=streamed)))


def _found(connection: "Connection", shown: str, wanted: str) -> tuple[str | None, str]:
    import sqlalchemy as sql

    inspector = sql.inspect(connection)
    first, dot, rest = wanted.partition(".")
    schema, table = (first, rest) if dot and first in inspector.get_schema_names() else (None, wanted)
    if table and inspector.has_table(table, schema):
        return schema, table
    names = sorted([*inspector.get_table_names(schema), *inspector.get_view_names(schema)])
    return schema, sqlite.chosen_table(shown, names, table or ("1" if len(names) == 1 else ""))


def _values(result: Any) -> Values:
    yield list(result.keys())
    yield from result
