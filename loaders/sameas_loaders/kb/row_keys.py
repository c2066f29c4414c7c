"""Which rows of a knowledge base's sheets are one entity, where ids or names recur."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

from sameas_loaders.kb.triples import IRI
from sameas_loaders.messages import Say, some, warn
from sameas_loaders.tables import Row, Table


@dataclass(frozen=True, eq=False)
class EntitySheet:
    table: Table
    key: int
    """The column of ids, or else of names."""
    name: int | None
    key_is_id: bool
    """Its header says so. A name or a code may well be shared by different things."""
    telling: tuple[int, ...]
    """The columns that can tell such things apart."""

    @property
    def title(self) -> str:
        return self.table.sheet if self.table.sheet and self.table.other_sheets else self.table.name

    def name_in(self, row: Row) -> str:
        return "" if self.name is None else row.cells[self.name].casefold()


@dataclass
class RowKeys:
    """The key of each row's entity: its own id or name, unless that would join it with another thing."""

    scopes: dict[EntitySheet, str] = field(default_factory=dict)
    """What stands before the ids of sheets that each count their own."""
    split: dict[tuple[EntitySheet, int], str] = field(default_factory=dict)
    holders: dict[str, list[EntitySheet]] = field(default_factory=lambda: defaultdict(list))
    """The sheets in which each id with a scope is found."""
    shared: set[str] = field(default_factory=set)
    """The keys that were split, and so stand for no one entity."""

    def of_row(self, sheet: EntitySheet, row: Row) -> str:
        return self.scopes.get(sheet, "") + self.split.get((sheet, row.number), row.cells[sheet.key])

    def of_reference(self, key: str, header: str, own: EntitySheet | None) -> str | None:
        """What a cell under this header refers to; None if it could be several things."""
        if key in self.shared:
            return None
        holders = self.holders.get(key, [])
        if len(holders) > 1:
            holders = [each for each in holders if _names_sheet(header, each)] or [
                each for each in holders if each is own
            ]
            return self.scopes[holders[0]] + key if len(holders) == 1 else None
        return self.scopes[holders[0]] + key if holders else key


class _Place(NamedTuple):
    sheet: EntitySheet
    row: Row


def find_keys(sheets: Sequence[EntitySheet], say: Say = warn) -> RowKeys:
    recurring = _recurring(sheets)
    keys = RowKeys(_scopes(sheets, recurring, say))
    for sheet in keys.scopes:
        for key in {row.cells[sheet.key] for row in sheet.table.rows()}:
            keys.holders[key].append(sheet)
    parted, joined = [], []
    for key, places in _within_scopes(recurring, keys):
        if not any(place.sheet.key_is_id for place in places) and (remarks := _remarks(places)):
            keys.split |= {(place.sheet, place.row.number): f"{key} ({remark})" for place, remark in remarks}
            keys.shared.add(key)
            parted.append((key, places))
        elif len(_names(places)) > 1 or (len({place.sheet for place in places}) > 1 and _by_name(places)):
            joined.append((key, places))
    if parted:
        say(
            f"Rows that share a name or a code, but differ, are read as different entities: {_listed(parted)}. "
            "If they are one, give them the same value in a column called id."
        )
    if joined:
        say(
            f"Rows that share an id or a name are read as one entity, with all their names: {_listed(joined)}. "
            "If they are different things, give each its own value in a column called id."
        )
    return keys


def _recurring(sheets: Sequence[EntitySheet]) -> dict[str, list[_Place]]:
    """Keys are first compared by their hashes, so that only the rows that recur are ever in memory."""
    import numpy as np

    hashes = np.sort(array("q", (hash(row.cells[sheet.key]) for sheet in sheets for row in sheet.table.rows())))
    wanted = set(hashes[1:][hashes[1:] == hashes[:-1]].tolist())
    recurring = defaultdict(list)
    for sheet in sheets if wanted else ():
        for row in sheet.table.rows():
            if (key := row.cells[sheet.key]) and hash(key) in wanted:
                recurring[key].append(_Place(sheet, row))
    return recurring


def _scopes(sheets: Sequence[EntitySheet], recurring: dict[str, list[_Place]], say: Say) -> dict[EntitySheet, str]:
    """Two sheets count their own ids if most ids that they share have other names in each."""
    agreement: dict[tuple[EntitySheet, EntitySheet], list[bool]] = defaultdict(list)
    for key, places in recurring.items():
        names = defaultdict(set)
        for sheet, row in places if not IRI.fullmatch(key) else ():
            if sheet.name != sheet.key and sheet.name_in(row):
                names[sheet].add(sheet.name_in(row))
        for one, other in combinations(names, 2):
            agreement[one, other].append(bool(names[one] & names[other]))
    clashing = {
        sheet
        for pair, agreed in agreement.items()
        if sum(agreed) < len(agreed) / 2 and (all(map(_counts_from_one, pair)) or not _adds_names(pair, len(agreed)))
        for sheet in pair
    }
    ordered = [sheet for sheet in sheets if sheet in clashing]
    titles = [sheet.title for sheet in ordered]
    scopes = {
        sheet: f"{sheet.title}/" if titles.count(sheet.title) == 1 else f"{sheet.title}-{number}/"
        for number, sheet in enumerate(ordered, 1)
    }
    if scopes:
        say(
            f"{some(sheet.table.where for sheet in scopes)} have the same ids for different names, so each one's ids "
            f"begin with its own name: {some(scopes.values())}. If an id is one thing in all, put them in one sheet."
        )
    return scopes


def _counts_from_one(sheet: EntitySheet) -> bool:
    return any(re.fullmatch(r"\D*0*[01]", row.cells[sheet.key]) for row in sheet.table.rows())


def _adds_names(pair: tuple[EntitySheet, EntitySheet], shared: int) -> bool:
    """A sheet of translations has no id but those of the other."""
    return any(len({row.cells[sheet.key] for row in sheet.table.rows()}) == shared for sheet in pair)


def _within_scopes(recurring: dict[str, list[_Place]], keys: RowKeys) -> Iterator[tuple[str, list[_Place]]]:
    for key, places in recurring.items():
        by_scope = defaultdict(list)
        for place in places:
            by_scope[keys.scopes.get(place.sheet)].append(place)
        yield from ((key, group) for group in by_scope.values() if len(group) > 1)


def _remarks(places: list[_Place]) -> list[tuple[_Place, str]]:
    """What tells these rows apart, if anything does. It is of their content, so that sorting a file changes no id."""
    cells = [
        {(sheet.table.header or ())[index].casefold(): row.cells[index] for index in sheet.telling}
        for sheet, row in places
    ]
    headers = dict.fromkeys(header for each in cells for header in each)
    differing = [header for header in headers if len({each.get(header) for each in cells} - {None, ""}) > 1]
    if not differing or (not _by_name(places) and len(_names(places)) < 2):
        return []
    values = [tuple(each.get(header, "") for header in differing) for each in cells]
    enough = next(size for size in range(1, len(differing) + 1) if len({v[:size] for v in values}) == len(set(values)))
    return [(place, ", ".join(each[:enough])) for place, each in zip(places, values, strict=True)]


def _names(places: list[_Place]) -> set[str]:
    return {sheet.name_in(row) for sheet, row in places} - {""}


def _by_name(places: list[_Place]) -> bool:
    return all(place.sheet.key == place.sheet.name for place in places)


def _names_sheet(header: str, sheet: EntitySheet) -> bool:
    """`country_id` names the sheet `countries`."""
    stem = re.sub(r"(?:ies|es|s|y|e)$", "", sheet.title.casefold())
    return len(stem) > 1 and stem in header.casefold()


def _listed(groups: list[tuple[str, list[_Place]]]) -> str:
    def rows(places: list[_Place]) -> str:
        numbers = defaultdict(list)
        for sheet, row in places:
            numbers[sheet].append(row.number + 1)
        return "; ".join(f"{sheet.table.where}, row {some(found)}" for sheet, found in numbers.items())

    return some((f"{key!r} ({rows(places)})" for key, places in groups[:3]), len(groups))
