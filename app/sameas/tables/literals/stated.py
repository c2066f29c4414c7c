"""An entity's literals, arranged so that a cell is compared only with those that it may agree with."""

from bisect import bisect
from collections.abc import Iterator, Mapping, Sequence

from sameas.kb.model import Literal
from sameas.names.codes import code_key
from sameas.tables.literals.values import (
    NEAR_DEGREES,
    TELLING_RATIOS,
    Agreement,
    Value,
    agreement,
    is_in_degrees,
    read_literal,
)


class StatedValues:
    __slots__ = ("_by_code", "_degrees", "_numbers", "_others", "_values", "by_key")

    def __init__(self, literals: Mapping[str, Sequence[Literal]]) -> None:
        self._values = [(predicate, read_literal(one)) for predicate, own in literals.items() for one in own]
        self.by_key: dict[str, list[str]] = {}
        """By folded text, the predicates that have it."""
        for predicate, value in self._values:
            if value.key and predicate not in (known := self.by_key.setdefault(value.key, [])):
                known.append(predicate)
        self._by_code: dict[str, list[int]] | None = None

    def agreeing(self, cell: Value) -> Iterator[tuple[str, Agreement]]:
        """For a cell with a number, a date or a point: each predicate that agrees, by its best value."""
        best: dict[str, Agreement] = {}
        for place in sorted(self._near(cell)):
            predicate, value = self._values[place]
            if found := agreement(cell, value, is_in_degrees(predicate)):
                best[predicate] = max(found, best.get(predicate, found))
        return iter(best.items())

    def _near(self, cell: Value) -> list[int]:
        """The places of all values that agree, and of a few more."""
        by_code = self._arranged() if self._by_code is None else self._by_code
        near = [*by_code.get(code_key(cell.key), ())]
        if (number := cell.number) is not None:
            near += [place for place, own in self._degrees if abs(own - number) <= NEAR_DEGREES]
            near += [
                place
                for place, own in self._numbers
                if cell.unit or not own or bisect(TELLING_RATIOS, number / own) % 2
            ]
        return near + self._others if cell.date or cell.point else near

    def _arranged(self) -> dict[str, list[int]]:
        by_code: dict[str, list[int]] = {}
        self._numbers: list[tuple[int, float]] = []
        self._degrees: list[tuple[int, float]] = []
        self._others: list[int] = []
        for place, (predicate, value) in enumerate(self._values):
            if value.number is not None:
                (self._degrees if is_in_degrees(predicate) else self._numbers).append((place, value.number))
            elif value.key:
                by_code.setdefault(code_key(value.key), []).append(place)
            if value.date or value.point:
                self._others.append(place)
        self._by_code = by_code
        return by_code
