"""Collections and their generations."""

import dataclasses
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from sameas.errors import NotFound, SameasError, UsageError
from sameas.graph import Graph, Row, Transaction
from sameas.profiles.columns.column import Column
from sameas.profiles.matching.model import Model, unpack
from sameas.profiles.relations import Columns, by_place
from sameas.profiles.settings import Settings, columns_from
from sameas.util.progress import progress

T = TypeVar("T")
Run = Callable[[str, Mapping[str, Any]], list[Row]]
"""`graph.read`, `graph.write` or `tx.run`."""


@dataclass(frozen=True)
class Collection:
    name: str
    generation: int
    settings: Settings
    columns: tuple[Column, ...]
    profiles: int
    identities: int
    fitted_on: int
    """How many profiles there were when the model was estimated."""
    changed: int = 0
    """How many were written or deleted since."""

    @property
    def prefix(self) -> str:
        """What the `sameas_id` of each of its nodes begins with."""
        return prefix_of(self.generation)

    def column(self, source: str, name: str) -> Column | None:
        return self._by_place.get((source, name))

    @cached_property
    def _by_place(self) -> Columns:
        return by_place(self.columns)


def prefix_of(generation: int) -> str:
    return f"{generation}/"


def collections(graph: Graph, name: str | None = None) -> list[Collection]:
    def parsed(row: Row) -> Collection:
        settings, columns = Settings.from_json(row.pop("settings")), columns_from(json.loads(row.pop("columns")))
        return Collection(**row, settings=settings, columns=columns)

    return [parsed(row) for row in graph.read("profiles/collections", {"name": name})]


def find(graph: Graph, name: str) -> Collection | None:
    return next(iter(collections(graph, name)), None)


def choose(graph: Graph, name: str | None) -> Collection:
    """The named collection, or the only one."""
    found = collections(graph, name)
    if len(found) == 1:
        return found[0]
    names = ", ".join(collection.name for collection in collections(graph))
    if not names:
        raise NotFound("There are no profiles yet. `sameas profiles resolve FILE` loads some.")
    if name is None:
        raise UsageError(f"There are several collections: {names}. Name one with --collection.")
    raise NotFound(f"There is no collection {name!r}. There are: {names}.")


def reading(graph: Graph, name: str | None, work: Callable[[Collection], T]) -> T:
    """Do `work` again if a run replaced the generation under it."""
    while True:
        collection = choose(graph, name)
        try:
            result = work(collection)
        except NotFound:
            if _is_current(graph, collection):
                raise
        else:
            if _is_current(graph, collection):
                return result


def _is_current(graph: Graph, collection: Collection) -> bool:
    now = find(graph, collection.name)
    return now is not None and now.generation == collection.generation


@contextmanager
def locked(graph: Graph, name: str) -> Iterator[None]:
    with graph.lock(f"the collection {name}"):
        yield


def models_of(graph: Graph, collection: Collection) -> tuple[Model, ...]:
    """One for each sort of thing."""
    return _models(graph, collection.name, collection.generation)


def model_of(graph: Graph, collection: Collection, ref: str) -> Model:
    """The one for this profile's sort."""
    return next(model for model in models_of(graph, collection) if model.covers(ref.partition(":")[0]))


@lru_cache(maxsize=4)
def _models(graph: Graph, name: str, generation: int) -> tuple[Model, ...]:
    rows = graph.read("profiles/model", {"name": name, "generation": generation})
    if not rows:
        raise NotFound(f"The collection {name!r} was replaced or removed.")
    return unpack(rows[0]["model"])


@contextmanager
def new_generation(graph: Graph, name: str) -> Iterator[int]:
    """A generation to write and to switch to. Afterwards whichever is not shown is swept. Hold the lock."""
    generation = graph.next_generation()
    graph.write("profiles/begin", {"name": name, "generation": generation})
    try:
        yield generation
    except Exception:
        with suppress(SameasError):  # Or the next run sweeps.
            sweep(graph, name)
        raise
    sweep(graph, name)


def switch(
    tx: Transaction,
    old: Collection | None,
    new: Collection,
    models: Sequence[Model],
    packed: bytes,
    histogram: Sequence[int],
) -> None:
    properties = {
        "sameas_settings": new.settings.as_json(),
        "sameas_columns": _as_json(new.columns),
        "sameas_model": packed,
        "sameas_histogram": histogram,
        "sameas_fitted_on": new.fitted_on,
        "sameas_changed": 0,
        "profiles": new.profiles,
        "identities": new.identities,
        "threshold": models[0].threshold,
        "rules": [rule.text for model in models for rule in model.rules],
    }
    tx.run("profiles/switch", {"name": new.name, "generation": new.generation, "properties": properties})
    if old:
        tx.run("profiles/move_links", {"old": old.prefix, "new": new.prefix})


def amend(tx: Transaction, collection: Collection, changed: int, more_profiles: int, more_identities: int) -> None:
    counts = {"changed": changed, "profiles": more_profiles, "identities": more_identities}
    known = {"columns": _as_json(collection.columns), "settings": collection.settings.as_json()}
    tx.run("profiles/amend", {"name": collection.name, **known, **counts})


def _as_json(columns: Sequence[Column]) -> str:
    return json.dumps([dataclasses.asdict(column) for column in columns])


def sweep(graph: Graph, name: str) -> None:
    for row in graph.read("profiles/unswept", {"name": name}):
        for generation in row["generations"]:
            with progress("Removing the earlier run"):
                for label in ("Profile", "Value", "Identity"):
                    graph.run("profiles/sweep", {"prefix": prefix_of(generation)}, Label=label)
    graph.write("profiles/swept", {"name": name})


def remove(graph: Graph, name: str) -> bool:
    """Also finishes a removal or a first run that was cut short. Says whether there was anything."""
    existed = bool(graph.read("profiles/unswept", {"name": name}))
    graph.write("profiles/switch", {"name": name, "generation": None, "properties": {}})
    sweep(graph, name)
    return existed
