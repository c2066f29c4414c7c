"""A knowledge base kept in spreadsheets: sheets of entities, and sheets of edges between them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.kb.triples import ALIAS, COMMENT, LABEL, STRING, TYPE, XSD, Reading, Triple
from sameas_loaders.tables import Row, Table, read_table
from sameas_loaders.tables.values import Convention, find_convention, parse_date, parse_number

SAMPLE_ROWS = 5_000
# For each part, the headers that mean it, the most telling first.
ENTITY_HEADERS = {
    "id": ("id", "iri", "uri", "identifier", "entityid", "qid", "key", "code"),
    "name": ("name", "label", "preflabel", "preferredname", "title", "term"),
    "aliases": ("aliases", "alias", "synonyms", "synonym", "altlabel", "altlabels", "alternatenames", "othernames"),
    "description": ("description", "definition", "comment", "summary", "abstract"),
    "type": ("type", "types", "class", "kind"),
}
EDGE_HEADERS = {
    "subject": ("subject", "source", "from", "head"),
    "relation": ("relation", "predicate", "property", "relationship"),
    "object": ("object", "target", "to", "tail"),
}
_IRI = re.compile(r"(?:[a-z][a-z0-9+.-]*://|urn:)\S+", re.IGNORECASE)
_UNSAFE_IN_IRI = re.compile(r'[\x00-\x20<>"{}|\\^`%#?\[\]\x7f]')
_NAMES_A_REFERENCE = re.compile(r"parent|broader|part ?of|[\W_]id$|[a-z]I[dD]$", re.IGNORECASE)
_SEVERAL = re.compile(r"\s*[|;\n]\s*")


@dataclass(frozen=True)
class _Sheet:
    path: Path
    table: Table
    headers: tuple[str, ...]
    parts: dict[str, int]

    @property
    def has_edges(self) -> bool:
        return "relation" in self.parts

    def facts(self, row: Row) -> list[tuple[str, str]]:
        """The row's (relation, value) pairs, apart from its id, names, description and type."""
        if self.has_edges:
            return [(row.cells[self.parts["relation"]], row.cells[self.parts["object"]])]
        known = self.parts.values()
        return [(self.headers[index], cell) for index, cell in enumerate(row.cells) if cell and index not in known]


@dataclass(frozen=True)
class _Relation:
    datatype: str | None
    """None if its values are entities."""
    convention: Convention


def read_sheets(paths: Sequence[Path], reading: Reading) -> Iterator[Triple]:
    sheets = [_open_sheet(path, reading) for path in paths]
    relations = _understand_relations(sheets)
    for sheet in sheets:
        read = _edge_triples if sheet.has_edges else _entity_triples
        for row in sheet.table.rows():
            for name, _ in sheet.facts(row):
                if name not in relations:  # First met after the sample.
                    relations[name] = _Relation(None if sheet.has_edges else STRING, Convention())
            yield from read(sheet, row, relations, reading)
    for name in filter(None, relations):
        yield _iri(name, f"{reading.base_iri}property:"), LABEL, name, STRING


def _open_sheet(path: Path, reading: Reading) -> _Sheet:
    table = read_table(path, encoding=reading.encoding, header=True)
    headers = tuple(name or f"column {index + 1}" for index, name in enumerate(table.header or ()))
    parts = _find_parts(headers, EDGE_HEADERS)
    if len(parts) < len(EDGE_HEADERS):
        parts = _find_parts(headers, ENTITY_HEADERS)
        if not parts.keys() & {"id", "name"}:
            raise InputError(
                path,
                f"no column is called id or name (its header is {', '.join(headers[:8]) or 'empty'})",
                "Give entities the columns id, name, aliases, description and type, and edges subject, relation "
                "and object.",
            )
    return _Sheet(path, table, headers, parts)


def _find_parts(headers: Sequence[str], meanings: Mapping[str, tuple[str, ...]]) -> dict[str, int]:
    plain = [re.sub(r"[\W_]", "", header.lower()) for header in headers]
    found = {part: [plain.index(name) for name in names if name in plain] for part, names in meanings.items()}
    return {part: columns[0] for part, columns in found.items() if columns}


def _understand_relations(sheets: Sequence[_Sheet]) -> dict[str, _Relation]:
    """Whether each column, and each relation of an edge sheet, holds entities, numbers, dates or text."""
    samples: dict[str, list[str]] = defaultdict(list)
    from_edges = set()
    for sheet in sheets:
        for row in islice(sheet.table.rows(), SAMPLE_ROWS):
            for name, value in sheet.facts(row):
                samples[name].append(value)
                if sheet.has_edges:
                    from_edges.add(name)
    wanted = {part for values in samples.values() for value in values for part in _SEVERAL.split(value)}
    keys = (_key(sheet, row) for sheet in sheets if not sheet.has_edges for row in sheet.table.rows())
    ids = wanted.intersection(keys)
    return {name: _relation(name, values, ids, name in from_edges) for name, values in samples.items()}


def _relation(name: str, values: list[str], ids: set[str], from_edges: bool) -> _Relation:
    convention = find_convention(values)
    # A code with a leading zero, such as a postcode, is no number.
    numbers = sum(parse_number(value, convention) is not None and not re.match(r"0\d", value) for value in values)
    dates = sum(parse_date(value, convention) is not None for value in values)
    references = sum(_SEVERAL.split(value)[0] in ids for value in values)
    most = 0.8 * len(values)
    # Small numbers are ids by chance, so they count as such only where the name or the sheet says so.
    if references >= most and (numbers < most or from_edges or _NAMES_A_REFERENCE.search(name)):
        return _Relation(None, convention)
    if numbers >= most and not any(re.match(r"0\d", value) for value in values):
        return _Relation(f"{XSD}decimal", convention)
    if dates >= most and numbers < most:
        return _Relation(f"{XSD}date", convention)
    return _Relation(None if from_edges else STRING, convention)


def _key(sheet: _Sheet, row: Row) -> str:
    return row.cells[sheet.parts.get("id", sheet.parts.get("name", 0))]


def _entity_triples(sheet: _Sheet, row: Row, relations: dict[str, _Relation], reading: Reading) -> Iterator[Triple]:
    if not _key(sheet, row):
        missing = "id" if "id" in sheet.parts else "name"
        reading.bad_line(InputError(sheet.path, f"the row has no {missing}", place=f"row {row.number + 1}"))
        return
    iri = _iri(_key(sheet, row), reading.base_iri)
    cell = {part: row.cells[index] for part, index in sheet.parts.items()}
    if cell.get("name"):
        yield iri, LABEL, cell["name"], STRING
    if cell.get("description"):
        yield iri, COMMENT, cell["description"], STRING
    for alias in _several(cell.get("aliases", "")):
        yield iri, ALIAS, alias, STRING
    for kind in _several(cell.get("type", "")):
        class_iri = _iri(kind, f"{reading.base_iri}type:")
        yield iri, TYPE, class_iri, None
        if class_iri != kind:
            yield class_iri, LABEL, kind, STRING
    for name, value in sheet.facts(row):
        yield from _fact_triples(iri, name, value, relations[name], reading)


def _edge_triples(sheet: _Sheet, row: Row, relations: dict[str, _Relation], reading: Reading) -> Iterator[Triple]:
    subject, name, value = cells = [row.cells[sheet.parts[part]] for part in EDGE_HEADERS]
    if all(cells):
        yield from _fact_triples(_iri(subject, reading.base_iri), name, value, relations[name], reading)
    else:
        missing = list(EDGE_HEADERS)[cells.index("")]
        reading.bad_line(InputError(sheet.path, f"the row has no {missing}", place=f"row {row.number + 1}"))


def _fact_triples(iri: str, name: str, value: str, relation: _Relation, reading: Reading) -> Iterator[Triple]:
    predicate = _iri(name, f"{reading.base_iri}property:")
    if relation.datatype is None:
        for key in _several(value):
            yield iri, predicate, _iri(key, reading.base_iri), None
    elif relation.datatype.endswith("decimal") and (number := parse_number(value, relation.convention)) is not None:
        # Long codes keep their digits, which a float would round.
        yield iri, predicate, value if value.isdecimal() else f"{number:.15g}", relation.datatype
    elif relation.datatype.endswith("date") and (date := parse_date(value, relation.convention)):
        yield iri, predicate, date.isoformat(), XSD + ("date" if date.day else "gYearMonth" if date.month else "gYear")
    else:
        for part in filter(None, value.split("|")):
            yield iri, predicate, part.strip(), STRING


def _several(cell: str) -> list[str]:
    """A cell's values: between bars if it has any, else between semicolons or line breaks."""
    return [part.strip() for part in (cell.split("|") if "|" in cell else _SEVERAL.split(cell)) if part.strip()]


def _iri(key: str, base: str) -> str:
    if _IRI.fullmatch(key):
        return key
    return base + _UNSAFE_IN_IRI.sub(lambda unsafe: f"%{ord(unsafe[0]):02X}", key)
