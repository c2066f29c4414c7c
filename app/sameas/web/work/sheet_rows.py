"""A page of a sheet's rows, and the decisions about its cells."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

from sameas.errors import NotFound, UsageError
from sameas.graph import connect
from sameas.kb import catalog, facts
from sameas.kb.api import find_entity
from sameas.kb.model import Entity, Kb
from sameas.kb.vocabulary import Role
from sameas.sheets.model import State, chance_of, state_of
from sameas.tables.results import CellCandidate, CellLink, Disagreement, FilledCell
from sameas.tables.store import saved
from sameas.web.work.sheets import Opened

Remark = TypeVar("Remark", FilledCell, Disagreement)
Order = Literal["row", "least sure", "surest"]
Place = tuple[int, int]
LISTED_VALUES = 10
ADDABLE = 200
_NAMING = (Role.NAME, Role.ALIAS, Role.DESCRIPTION)


@dataclass(frozen=True, kw_only=True)
class Filter:
    """A row passes if one of its cells does."""

    states: Sequence[str] = ()
    min_score: float = 0.0
    max_score: float = 1.0
    text: str = ""
    order: Order = "row"


@dataclass(frozen=True, kw_only=True)
class ShownLink:
    column: int
    text: str
    entity: str | None
    name: str | None
    score: float
    confirmed: bool
    state: State
    equal: int
    """How many cells of the column have this text."""
    candidates: Sequence[CellCandidate]
    review: str | None


@dataclass(frozen=True, kw_only=True)
class ShownRow:
    number: int
    cells: Sequence[str]
    links: list[ShownLink]
    added: list[str]
    filled: dict[int, str]
    wrong: dict[int, list[str]]
    """By column, what the knowledge base says instead."""


def chosen_rows(opened: Opened, wanted: Filter) -> list[tuple[int, Sequence[str]]]:
    rows = list(opened.sheet.rows)
    if text := wanted.text.casefold():
        rows = [row for row in rows if text in "\n".join(row[1]).casefold()]
    if replace(wanted, text="") == Filter():
        return rows
    wrong = {each.row for each in remarks(opened, opened.extras.wrong)} if "wrong" in wanted.states else set()
    chances: dict[int, float] = {}
    for link in opened.links:
        is_wanted = not wanted.states or state_of(link) in wanted.states or link.row in wrong
        if is_wanted and wanted.min_score <= (chance := chance_of(link)) <= wanted.max_score:
            chances[link.row] = min(chance, chances.get(link.row, 1.0))
    rows = [row for row in rows if row[0] in chances]
    return (
        rows
        if wanted.order == "row"
        else sorted(rows, key=lambda row: chances[row[0]], reverse=wanted.order == "surest")
    )


def shown(opened: Opened, rows: Sequence[tuple[int, Sequence[str]]]) -> list[ShownRow]:
    numbers, equal = {number for number, _ in rows}, Counter((cell.column, cell.text) for cell in opened.sheet.cells)
    links = [link for link in opened.links if link.row in numbers]
    by_row = defaultdict(list)
    for link in links:
        own = {name: value for name, value in vars(link).items() if name != "row"}
        by_row[link.row].append(ShownLink(**own, state=state_of(link), equal=equal[link.column, link.text]))
    added = list(added_columns(opened, links).values())
    filled = [each for each in remarks(opened, opened.extras.filled) if each.row in numbers]
    wrong = [each for each in remarks(opened, opened.extras.wrong) if each.row in numbers]
    return [
        ShownRow(
            number=number,
            cells=cells,
            links=by_row[number],
            added=[values.get(number, "") for values in added],
            filled={each.column: each.value for each in filled if each.row == number},
            wrong={each.column: each.expected for each in wrong if each.row == number},
        )
        for number, cells in rows
    ]


def remarks(opened: Opened, found: Sequence[Remark] | None) -> list[Remark]:
    """Those that still hold: a decision may have given the row another entity since."""
    linked = {(link.row, link.entity) for link in opened.links} if found else set()
    return [each for each in found or () if (each.row, each.subject) in linked]


def addable(opened: Opened) -> dict[str, str]:
    """The columns that the knowledge base has to give, each with its header."""
    if matching := opened.sheet.matching:
        return {header: header for header in matching.header if header != matching.on}
    if opened.sheet.subject is None or not opened.has_file:
        return {}
    kb = catalog.open_kb(connect(), opened.owner.kb)
    stated = (each for each in kb.predicates if each.role in facts.STATED_ROLES and each.role not in _NAMING)
    return {each.iri: each.name for each in sorted(stated, key=lambda each: -each.count)[:ADDABLE]}


def added_columns(opened: Opened, links: Iterable[CellLink]) -> dict[str, dict[int, str]]:
    """For each that was added, its values by row."""
    wanted = opened.extras.added
    if matching := opened.sheet.matching:
        rows = {link.row: cells for link in links if (cells := matching.rows.get(link.entity or ""))}
        places = {header: matching.header.index(header) for header in wanted if header in matching.header}
        return {header: {row: cells[place] for row, cells in rows.items()} for header, place in places.items()}
    if not wanted:
        return {}
    subjects = {link.row: link.entity for link in links if link.entity and link.column == opened.sheet.subject}
    return catalog.with_kb(connect(), opened.owner.kb, lambda kb: _stated(kb, subjects, wanted))


def _stated(kb: Kb, subjects: Mapping[int, str], predicates: Sequence[str]) -> dict[str, dict[int, str]]:
    graph = connect()
    nodes = {iri: entity.node for iri, entity in facts.by_iri(graph, kb, subjects.values()).items()}
    stated = facts.facts_of(graph, kb, list(nodes.values()))
    targets = facts.by_node(
        graph, kb, (n for own in stated.values() for p in predicates for n in own.targets.get(p, ()))
    )

    def text(iri: str, predicate: str) -> str:
        own = stated[nodes[iri]]
        values = [targets[node].name for node in own.targets.get(predicate, ())]
        return "; ".join([*values, *(str(each.value) for each in own.literals.get(predicate, ()))][:LISTED_VALUES])

    return {p: {row: text(iri, p) for row, iri in subjects.items() if iri in nodes} for p in predicates}


def decide(opened: Opened, row: int, column: int, entity: str | None, all_equal: bool) -> list[Place]:
    """Gives the cells that it changed."""
    cell = next((each for each in opened.sheet.cells if (each.row, each.column) == (row, column)), None)
    if cell is None:
        raise NotFound(f"Row {row}, column {column} is not a cell with a name to link. Both count from 0.")
    equal = (each.row for each in opened.sheet.cells if (each.column, each.text) == (column, cell.text))
    rows, graph, matching = list(equal) if all_equal else [row], connect(), opened.sheet.matching

    def work(kb: Kb) -> list[Place]:
        found = find_entity(graph, kb, entity) if entity else None
        if found and matching and found.iri not in matching.rows:
            raise UsageError(f"{found.name} is not a row of {matching.list}.")
        return [(own, column) for own in saved.decide(graph, kb, opened.owner.key, column, dict.fromkeys(rows, found))]

    return catalog.with_kb(graph, opened.owner.kb, work)


def accept(opened: Opened, min_score: float) -> list[Place]:
    """Confirm each undecided link, or best candidate, that has this score or more."""
    graph = connect()
    best = {
        (link.row, link.column): link.entity or link.candidates[0].entity
        for link in opened.links
        if not link.confirmed and (link.entity or link.candidates) and chance_of(link) >= min_score
    }

    def work(kb: Kb) -> list[Place]:
        entities = facts.by_iri(graph, kb, best.values())
        columns: dict[int, dict[int, Entity | None]] = defaultdict(dict)
        for (row, column), iri in best.items():
            if iri in entities:
                columns[column][row] = entities[iri]
        return [(row, c) for c, own in columns.items() for row in saved.decide(graph, kb, opened.owner.key, c, own)]

    return catalog.with_kb(graph, opened.owner.kb, work)


def undo(opened: Opened, places: Iterable[Place]) -> int:
    """The cells get the links that the method gave them. Says how many decisions there were."""
    graph, columns = connect(), defaultdict(list)
    for row, column in places:
        columns[column].append(row)

    def work(kb: Kb) -> int:
        earlier = {c: {cell.row: cell for cell in opened.sheet.cells if cell.column == c} for c in columns}
        return sum(saved.forget(graph, kb, opened.owner.key, c, rows, earlier[c]) for c, rows in columns.items())

    return catalog.with_kb(graph, opened.owner.kb, work)
