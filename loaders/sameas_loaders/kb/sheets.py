"""A knowledge base kept in spreadsheets: sheets of entities, and sheets of edges between them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.kb.row_keys import EntitySheet, RowKeys, find_keys
from sameas_loaders.kb.sheet_parts import HEADERS, Parts, begins_with_a_name, by_header, find_parts, headers_of
from sameas_loaders.kb.triples import ALIAS, COMMENT, IRI, LABEL, STRING, TYPE, XSD, Reading, Triple
from sameas_loaders.messages import Say, keep_quiet, note, some, warn
from sameas_loaders.tables import Row, Table, read_tables
from sameas_loaders.tables.values import Convention, find_convention, parse_date, parse_number

SAMPLE_ROWS = 5_000
EDGE_HEADERS = {
    "subject": ("subject", "source", "from", "head"),
    "relation": ("relation", "predicate", "property", "relationship"),
    "object": ("object", "target", "to", "tail"),
}
_MAY_BE_SHARED = ("key", "code")
_UNSAFE_IN_IRI = re.compile(r'[\x00-\x20<>"{}|\\^`%#?\[\]\x7f]')
_NAMES_A_REFERENCE = re.compile(r"parent|broader|part ?of|[\W_]id$|[a-z]I[dD]$", re.IGNORECASE)
_SEVERAL = re.compile(r"\s*[|;\n]\s*")


@dataclass(frozen=True)
class _Sheet:
    table: Table
    headers: tuple[str, ...]
    parts: dict[str, int]
    found: Parts = field(default_factory=lambda: Parts({}))

    @property
    def has_edges(self) -> bool:
        return "relation" in self.parts

    @cached_property
    def entities(self) -> EntitySheet:
        key = self.parts.get("id", self.parts.get("name", 0))
        key_is_id = "id" in self.parts and self.headers[key].casefold() not in _MAY_BE_SHARED
        telling = tuple(index for index in range(self.table.width) if index not in (key, self.parts.get("aliases")))
        return EntitySheet(self.table, key, self.parts.get("name"), key_is_id, telling)

    def facts(self, row: Row) -> list[tuple[str, str]]:
        """The row's (relation, value) pairs, apart from its id, names, description and type."""
        if self.has_edges:
            return [(row.cells[self.parts["relation"]], row.cells[self.parts["object"]])]
        known = set(self.parts.values()) - ({self.parts["name"]} if self.found.given_name is not None else set())
        return [(self.headers[index], cell) for index, cell in enumerate(row.cells) if cell and index not in known]


@dataclass(frozen=True)
class _Relation:
    datatype: str | None
    """None if its values are entities."""
    convention: Convention


@dataclass(frozen=True)
class _Context:
    """What is known of all the sheets together."""

    reading: Reading
    relations: dict[str, _Relation]
    keys: RowKeys
    unclear: list[str] = field(default_factory=list)
    """The references that could mean several entities."""


def read_sheets(paths: Sequence[Path], reading: Reading) -> Iterator[Triple]:
    sheets = [sheet for path in paths for sheet in _open_sheets(path, reading, len(paths) == 1)]
    sheets = [_entities_or_edges(sheet, sheets) for sheet in sheets]
    for sheet in sheets:
        _say_what_was_guessed(sheet)
        reading.used_columns.update(sheet.headers[index].casefold() for index in sheet.parts.values())
    keys = find_keys([sheet.entities for sheet in sheets if not sheet.has_edges]) if sheets else RowKeys()
    context = _Context(reading, _understand_relations(sheets), keys)
    for sheet in sheets:
        read = _edge_triples if sheet.has_edges else _entity_triples
        for row in sheet.table.rows():
            for name, _ in sheet.facts(row):
                if name not in context.relations:  # First met after the sample.
                    context.relations[name] = _Relation(None if sheet.has_edges else STRING, Convention())
            yield from read(sheet, row, context)
    for name in filter(None, context.relations):
        yield _iri(name, f"{reading.base_iri}property:"), LABEL, name, STRING
    if context.unclear:
        warn(
            f"These could each mean several entities, and are kept as text: {some(context.unclear, shown=3)}. "
            "Give every entity an id that no other has, and refer to it by that."
        )


def _open_sheets(path: Path, reading: Reading, is_alone: bool, say: Say = warn) -> list[_Sheet]:
    tables = read_tables(path, encoding=reading.encoding, header=reading.header is not False)
    usable = [table for table in tables if _is_headed(table, reading)]
    if is_guessed := bool(tables and not usable):  # Its values must tell. Of a workbook, the largest sheet is the list.
        tables = read_lists(path, reading)
        largest = max(tables, key=lambda table: table.row_count)
        usable = [table for table in tables if table is largest or (table.header and table.header == largest.header)]
    sheets = [_with_parts(table, reading, is_alone and (len(usable) == 1 or is_guessed)) for table in usable]
    cure = "Give entities the columns id, name, aliases, description and type, and edges subject, relation and object."
    if not sheets or not (sheets[0].has_edges or sheets[0].parts.keys() & {"id", "name"}):
        headers = ", ".join(sheets[0].headers[:8]) if sheets else "empty"
        raise InputError(path, f"no column is called id or name, or holds names (its header is {headers})", cure)
    if left_out := [table.sheet for table in tables if table not in usable]:
        say(f"{path}: skipping the sheets {some(left_out)}, in which no column is called id or name. {cure}")
    return sheets


def read_lists(path: Path, reading: Reading) -> list[Table]:
    """The file's tables, whether or not they have a header."""
    tables = read_tables(path, encoding=reading.encoding, header=reading.header)
    if reading.header is None and any(map(begins_with_a_name, tables)):
        headless = read_tables(path, encoding=reading.encoding, header=False)
        return [bare if begins_with_a_name(table) else table for table, bare in zip(tables, headless, strict=True)]
    return tables


def _is_headed(table: Table, reading: Reading) -> bool:
    headers = headers_of(table)
    named = by_header(headers, HEADERS) | by_header(headers, reading.columns if table.header else {})
    is_numbered = any(re.fullmatch(r"column \d+", name) for names in reading.columns.values() for name in names)
    has_edges = len(by_header(headers, EDGE_HEADERS)) == len(EDGE_HEADERS)
    return has_edges or (bool(named.keys() & {"id", "name"}) and bool(table.header) and not is_numbered)


def _with_parts(table: Table, reading: Reading, is_alone: bool) -> _Sheet:
    headers = headers_of(table)
    if len(edges := by_header(headers, EDGE_HEADERS)) == len(EDGE_HEADERS):
        return _Sheet(table, headers, edges)
    found = find_parts(table, reading.columns, reading.afresh, is_alone)
    return _Sheet(table, headers, dict(found.stated), found)


def _say_what_was_guessed(sheet: _Sheet) -> None:
    if not sheet.found.guessed:
        return
    columns = {part: [index] for part, index in sheet.parts.items()} | {"aliases": list(sheet.found.aliases)}
    if sheet.found.given_name is not None:
        columns["name"].insert(0, sheet.found.given_name)
    said = (f"{part} from {' and '.join(sheet.headers[i] for i in columns[part])}" for part in sheet.found.guessed)
    header = "" if sheet.table.header else ", which has no header"
    note(f"{sheet.table.where}{header}: taking the {', the '.join(said)}.")


@dataclass(frozen=True)
class ReferenceList:
    """A file of entities as its owner wrote it."""

    headers: tuple[str, ...]
    id_header: str | None
    name_header: str | None
    has_rows_without_key: bool
    rows: dict[str, tuple[str, ...]]
    """By the IRI of its entity, the first row of each."""


def read_reference_list(path: Path, reading: Reading) -> ReferenceList:
    """Loading the file tells what is skipped or guessed at, so this does not."""
    sheets = [sheet for sheet in _open_sheets(path, reading, True, say=keep_quiet) if not sheet.has_edges]
    if not sheets:
        raise InputError(path, "it has edges, and no list of things", "Give a file with a column of names.")
    keys = find_keys([sheet.entities for sheet in sheets], say=keep_quiet)
    # A header that a sheet has twice stands twice.
    numbered = [[(h, s.headers[:index].count(h)) for index, h in enumerate(s.headers)] for s in sheets]
    columns = list(dict.fromkeys(column for own in numbered for column in own))
    rows: dict[str, tuple[str, ...]] = {}
    keyless = False
    for sheet, own in zip(sheets, numbered, strict=True):
        places = [own.index(column) if column in own else None for column in columns]
        for row in sheet.table.rows():
            keyless |= not row.cells[sheet.entities.key]
            cells = row.cells if own == columns else tuple("" if at is None else row.cells[at] for at in places)
            rows.setdefault(_iri(keys.of_row(sheet.entities, row), reading.base_iri), cells)
    key, name = (
        sheets[0].headers[sheets[0].parts[part]] if part in sheets[0].parts else None for part in ("id", "name")
    )
    return ReferenceList(tuple(header for header, _ in columns), key, name, keyless, rows)


def column_parts(paths: Sequence[Path], reading: Reading) -> dict[str, tuple[str | None, list[str]]]:
    """For each header of the sheets of entities, the part that it is read as, if any, and its first values."""
    found: dict[str, tuple[str | None, list[str]]] = {}
    for sheet in (sheet for path in paths for sheet in _open_sheets(path, reading, len(paths) == 1, say=keep_quiet)):
        parts = dict.fromkeys(sheet.found.aliases, "aliases") | {index: part for part, index in sheet.parts.items()}
        sample = [row.cells for row in islice(sheet.table.rows(), 50)]
        for index, header in enumerate(() if sheet.has_edges else sheet.headers):
            found.setdefault(header, (parts.get(index), list(dict.fromkeys(r[index] for r in sample if r[index]))[:3]))
    return found


def _entities_or_edges(sheet: _Sheet, sheets: Sequence[_Sheet]) -> _Sheet:
    """Things may have a `source`, a `property` and a `target` too. Then each has a name, and its source is no id."""
    if not sheet.has_edges:
        return sheet
    parts, sample = by_header(sheet.headers, HEADERS), list(islice(sheet.table.rows(), SAMPLE_ROWS))
    edge_columns = some(sheet.headers[index] for index in sheet.parts.values())
    if "name" in parts and len({row.cells[parts["name"]] for row in sample}) > 0.8 * len(sample):
        subjects = {row.cells[sheet.parts["subject"]] for row in sample}
        as_entities = [replace(each, parts=by_header(each.headers, HEADERS)) for each in sheets if each != sheet]
        if not subjects.intersection(_keys([each for each in as_entities if each.parts])):
            warn(f"{sheet.table.where} is read as entities. If it has edges, keep only the columns {edge_columns}.")
            return replace(sheet, parts=parts)
    others = (index for index in range(sheet.table.width) if index not in sheet.parts.values())
    if unused := [sheet.headers[index] for index in others if any(row.cells[index] for row in sample)]:
        warn(f"{sheet.table.where} is read as edges, by its columns {edge_columns}. These are skipped: {some(unused)}.")
    return sheet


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
    ids = wanted.intersection(_keys(sheets))
    return {name: _relation(name, values, ids, name in from_edges) for name, values in samples.items()}


def _relation(name: str, values: list[str], ids: set[str], from_edges: bool) -> _Relation:
    convention = find_convention(values, header=name)
    if convention.counts_days and not ids.issuperset(values):
        warn(f"Under {name}, {convention.doubt}. If it is a number, give the column another name.")
        return _Relation(f"{XSD}date", convention)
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


def _keys(sheets: Sequence[_Sheet]) -> Iterator[str]:
    return (row.cells[sheet.entities.key] for sheet in sheets if not sheet.has_edges for row in sheet.table.rows())


def _entity_triples(sheet: _Sheet, row: Row, context: _Context) -> Iterator[Triple]:
    reading, key = context.reading, row.cells[sheet.entities.key]
    if not key:
        _refuse(sheet, row, f"the row has no {'id' if 'id' in sheet.parts else 'name'}", reading)
        return
    iri = _iri(context.keys.of_row(sheet.entities, row), reading.base_iri)
    cell = {part: row.cells[index] for part, index in sheet.parts.items()}
    if (given := sheet.found.given_name) is not None and row.cells[given]:
        yield iri, LABEL, f"{row.cells[given]} {cell['name']}".strip(), STRING
        yield iri, ALIAS, cell["name"], STRING
    elif cell.get("name"):
        yield iri, LABEL, cell["name"], STRING
    if cell.get("description"):
        yield iri, COMMENT, cell["description"], STRING
    for aliases in (cell.get("aliases", ""), *(row.cells[index] for index in sheet.found.aliases)):
        yield from ((iri, ALIAS, alias, STRING) for alias in _several(aliases) if aliases)
    for kind in _several(cell.get("type", "")):
        class_iri = _iri(kind, f"{reading.base_iri}type:")
        yield iri, TYPE, class_iri, None
        if class_iri != kind:
            yield class_iri, LABEL, kind, STRING
    if "id" in sheet.parts and key in context.keys.shared:
        yield iri, _iri(sheet.headers[sheet.parts["id"]], f"{reading.base_iri}property:"), key, STRING
    for name, value in sheet.facts(row):
        yield from _fact_triples(iri, name, value, sheet, row, context)


def _edge_triples(sheet: _Sheet, row: Row, context: _Context) -> Iterator[Triple]:
    subject, name, value = cells = [row.cells[sheet.parts[part]] for part in EDGE_HEADERS]
    if not all(cells):
        _refuse(sheet, row, f"the row has no {list(EDGE_HEADERS)[cells.index('')]}", context.reading)
    elif key := context.keys.of_reference(subject, "", None):
        yield from _fact_triples(_iri(key, context.reading.base_iri), name, value, sheet, row, context)
    else:
        _refuse(sheet, row, f"{subject!r} could mean several entities, which need ids of their own", context.reading)


def _refuse(sheet: _Sheet, row: Row, problem: str, reading: Reading) -> None:
    reading.bad_line(InputError(sheet.table.where, problem, place=f"row {row.number + 1}"))


def _fact_triples(iri: str, name: str, value: str, sheet: _Sheet, row: Row, context: _Context) -> Iterator[Triple]:
    base, relation = context.reading.base_iri, context.relations[name]
    predicate = _iri(name, f"{base}property:")
    if relation.datatype is None:
        for written in _several(value):
            if key := context.keys.of_reference(written, name, None if sheet.has_edges else sheet.entities):
                yield iri, predicate, _iri(key, base), None
            else:
                context.unclear.append(f"{written!r} ({sheet.table.where}, row {row.number + 1})")
                yield iri, predicate, written, STRING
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
    if IRI.fullmatch(key):
        return key
    return base + _UNSAFE_IN_IRI.sub(lambda unsafe: f"%{ord(unsafe[0]):02X}", key)
