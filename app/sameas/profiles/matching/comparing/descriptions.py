"""Many profiles as they are compared, field by field. What several have in a field is held, and worked on, once."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from sameas.profiles.matching.arrays import Ints, renumbered, slices
from sameas.profiles.values.periods import Period

T = TypeVar("T")
Cell = tuple[str, ...]
"""The standard forms that one profile has in one field."""
Description = dict[str, Cell]
"""One profile's cells that are not empty, by field."""
PROFILES_AT_ONCE = 50_000


@dataclass(frozen=True)
class Cells:
    """One field of all the profiles."""

    places: Ints
    """Of each profile's cell."""
    distinct: Sequence[Cell]
    periods: Sequence[tuple[Period, ...]] | None = None
    """Of each value of each cell, if any is not valid at all times."""

    def take(self, profiles: Ints | slice) -> "Cells":
        used, places = renumbered(self.places[profiles], len(self.distinct))
        wanted = used.tolist()
        return Cells(places, [self.distinct[n] for n in wanted], self.periods and [self.periods[n] for n in wanted])

    def each(self, function: Callable[[Cell], T]) -> list[T]:
        """Of each profile's cell."""
        results = list(map(function, self.distinct))
        return list(map(results.__getitem__, self.places.tolist()))

    def holders(self) -> Iterator[tuple[Cell, int]]:
        """Each cell, and how many profiles have it."""
        return zip(self.distinct, np.bincount(self.places, minlength=len(self.distinct)).tolist(), strict=True)


@dataclass(frozen=True)
class Descriptions:
    size: int
    cells: Mapping[str, Cells]
    """By field. One that no profile has may be left out."""

    @staticmethod
    def listed(descriptions: Sequence[Description]) -> "Descriptions":
        places, fields = np.arange(len(descriptions)), {field for each in descriptions for field in each}
        cells = {field: Cells(places, [each.get(field, ()) for each in descriptions]) for field in fields}
        return Descriptions(len(descriptions), cells)

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Description]:
        for row in self.rows(self.cells, tuple):
            yield {field: cell for field, cell in zip(self.cells, row, strict=True) if cell}

    def of(self, field: str) -> Cells:
        return self.cells.get(field) or Cells(np.zeros(self.size, np.int32), [()])

    def take(self, profiles: Ints | slice) -> "Descriptions":
        size = len(range(self.size)[profiles]) if isinstance(profiles, slice) else len(profiles)
        return Descriptions(size, {field: own.take(profiles) for field, own in self.cells.items()})

    def rows(self, fields: Iterable[str], function: Callable[[Cell], T]) -> Iterator[tuple[T, ...]]:
        """For each profile, the function of its cell in each of the fields."""
        cells = list(map(self.of, fields))
        for part in slices(self.size, PROFILES_AT_ONCE):
            columns = [own.take(part).each(function) for own in cells]
            yield from zip(*columns, strict=True) if columns else [()] * (part.stop - part.start)
