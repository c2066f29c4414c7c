"""Sorting triples on disk, so that a load takes them in any order with bounded memory.

The scratch file lasts for one load. SQLite unlinks it on opening, so not even a killed load leaves it behind.
"""

import marshal
import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter
from typing import Any

from sameas.errors import SameasError
from sameas.kb.settings import Settings
from sameas.kb.vocabulary import PAGE_TYPES, Role
from sameas.util.batching import batched
from sameas_loaders.kb import Triple
from sameas_loaders.kb.triples import ANY_URI, NO_ENTITY

BATCH = 20_000
Statement = tuple[int, str, str]
"""A predicate's number, a literal and its datatype."""

# Each sort takes the cache's size again, and several run at once.
_TABLES = """
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -64000;
    CREATE TABLE statements (iri TEXT, packed BLOB);
    CREATE TABLE stated_edges (subject TEXT, predicate INT, object TEXT);
    CREATE TABLE edges (subject TEXT, predicate INT, object TEXT, PRIMARY KEY (subject, predicate, object))
        WITHOUT ROWID;
    CREATE TABLE figures (iri TEXT PRIMARY KEY, figure REAL) WITHOUT ROWID;
    CREATE TABLE no_entities (iri TEXT PRIMARY KEY) WITHOUT ROWID;
    CREATE TABLE nodes (iri TEXT PRIMARY KEY, node INT) WITHOUT ROWID;
    CREATE TABLE names (key TEXT, node INT, text TEXT, naming TEXT);
"""
# One row for each run of literals, and for each entity's edges of one predicate in one direction.
_BY_ENTITY = """
    SELECT iri, 'literals', packed, 0, 0 FROM statements
    UNION ALL SELECT subject, 'out', predicate, count(*), max(object IN page_types) FROM edges GROUP BY 1, 3
    UNION ALL SELECT object, 'in', predicate, count(*), total(figure)
        FROM edges LEFT JOIN figures ON figures.iri = subject GROUP BY 1, 3
    ORDER BY 1
"""


@dataclass
class Seen:
    """A predicate, and how it was used."""

    iri: str
    number: int
    role: Role
    rank: int
    edges: int = 0
    datatypes: Counter[str] = field(default_factory=Counter)


@dataclass
class Gathered:
    """All that the files say of one IRI."""

    iri: str
    statements: list[Statement] = field(default_factory=list)
    degree: int = 0
    roles_out: set[Role] = field(default_factory=set)
    roles_in: set[Role] = field(default_factory=set)
    inherited_figure: float = 0.0
    """The popularity of its children together: a state has no population of its own, but its towns do."""
    is_page: bool = False


class Scratch:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.predicates: dict[str, Seen] = {}
        self.triples = 0
        self._db = sqlite3.connect("")
        self._db.executescript(_TABLES + "CREATE TABLE page_types (iri TEXT PRIMARY KEY);")
        self._insert("INSERT INTO page_types VALUES (?)", [(iri,) for iri in PAGE_TYPES])

    def close(self) -> None:
        self._db.close()

    def add(self, triples: Iterable[Triple], after_batch: Callable[[], None]) -> None:
        for batch in batched(triples, BATCH):
            self._add_batch(batch)
            after_batch()
        if self.count("no_entities"):
            self._leave_out_what_is_no_entity()
        self._db.executescript(
            "INSERT OR IGNORE INTO edges SELECT * FROM stated_edges ORDER BY 1, 2, 3; DROP TABLE stated_edges;"
        )

    def _leave_out_what_is_no_entity(self) -> None:
        """And take it off the predicates' counts, which decide how their values are stored."""
        seen, of_none = list(self.predicates.values()), "subject IN no_entities OR object IN no_entities"
        for number, count in self._db.execute(
            f"SELECT predicate, count(*) FROM stated_edges WHERE {of_none} GROUP BY 1"
        ):
            seen[number].edges -= count
        for (packed,) in self._db.execute("SELECT packed FROM statements WHERE iri IN no_entities"):
            for number, _, datatype in marshal.loads(packed):
                seen[number].datatypes -= Counter([datatype])
        self._db.executescript(
            f"DELETE FROM stated_edges WHERE {of_none}; DELETE FROM statements WHERE iri IN no_entities"
        )

    def _add_batch(self, batch: list[Triple]) -> None:
        literals: dict[str, list[Statement]] = {}
        edges, figures, no_entities = [], [], []
        keeps = self.settings.keeps if self.settings.languages else None
        for subject, predicate, value, datatype in batch:
            if predicate == NO_ENTITY:
                no_entities.append((subject,))
                continue
            seen = self.predicates.get(predicate) or self._first_seen(predicate)
            if seen.role is Role.IGNORED:
                continue
            if datatype is None:
                if seen.role is not Role.REFERENCE:
                    seen.edges += 1
                    edges.append((subject, seen.number, value))
                    continue
                datatype = ANY_URI
            if keeps and not keeps(datatype):
                continue
            seen.datatypes[datatype] += 1
            literals.setdefault(subject, []).append((seen.number, value, datatype))
            if seen.role is Role.POPULARITY:
                figures.append((subject, popularity_figure(value)))
        self.triples += len(batch) - len(no_entities)
        self._insert("INSERT OR IGNORE INTO no_entities VALUES (?)", no_entities)
        self._insert(
            "INSERT INTO statements VALUES (?, ?)", [(iri, marshal.dumps(run)) for iri, run in literals.items()]
        )
        self._insert("INSERT INTO stated_edges VALUES (?, ?, ?)", edges)
        self._insert(
            "INSERT INTO figures VALUES (?, ?) ON CONFLICT DO UPDATE SET figure = max(figure, excluded.figure)", figures
        )

    def _first_seen(self, iri: str) -> Seen:
        self.predicates[iri] = seen = Seen(iri, len(self.predicates), *self.settings.role(iri))
        return seen

    def _insert(self, statement: str, rows: Iterable[tuple[Any, ...]]) -> None:
        try:
            self._db.executemany(statement, rows)
        except sqlite3.OperationalError as error:
            raise SameasError(
                f"Cannot sort the triples on disk ({error}). Set TMPDIR to a folder with more room. Nothing was loaded."
            ) from error

    def statements_about(self, iris: set[str]) -> dict[str, list[Statement]]:
        self._db.execute("CREATE TABLE wanted (iri TEXT PRIMARY KEY)")
        self._insert("INSERT INTO wanted VALUES (?)", [(iri,) for iri in iris])
        found: dict[str, list[Statement]] = {}
        for iri, packed in self._db.execute("SELECT iri, packed FROM statements WHERE iri IN wanted"):
            found.setdefault(iri, []).extend(marshal.loads(packed))
        return found

    def entities(self) -> Iterator[Gathered]:
        roles = [seen.role for seen in self.predicates.values()]
        for iri, rows in groupby(self._db.execute(_BY_ENTITY), itemgetter(0)):
            entity = Gathered(iri)
            for _, part, content, count, extra in rows:
                entity.degree += count
                if part == "literals":
                    entity.statements += marshal.loads(content)
                elif part == "out":
                    entity.roles_out.add(roles[content])
                    entity.is_page |= bool(extra) and roles[content] is Role.TYPE
                else:
                    entity.roles_in.add(roles[content])
                    if roles[content] is Role.PARENT:
                        entity.inherited_figure = max(entity.inherited_figure, extra)
            yield entity

    def add_nodes(self, nodes: Iterable[tuple[str, int]], names: Iterable[tuple[str, int, str, str]]) -> None:
        self._insert("INSERT INTO nodes VALUES (?, ?)", nodes)
        self._insert("INSERT INTO names VALUES (?, ?, ?, ?)", names)

    def count(self, table: str) -> int:
        count: int = self._db.execute(f"SELECT count(*) FROM {table}").fetchone()[0]
        return count

    def names(self) -> Iterator[tuple[str, int, str, str]]:
        """(key, node, text, naming), by key."""
        return self._db.execute("SELECT * FROM names ORDER BY key, node")

    def edges(self) -> Iterator[tuple[int, int, int]]:
        """(predicate, subject's node, object's node), by predicate."""
        return self._db.execute(
            "SELECT predicate, s.node, o.node FROM edges CROSS JOIN nodes s ON s.iri = subject "
            "CROSS JOIN nodes o ON o.iri = object ORDER BY 1, 3"
        )


def popularity_figure(text: str) -> float:
    try:
        figure = float(text)
    except ValueError:
        return 0.0
    return figure if 0 <= figure < 1e18 else 0.0
