"""The one cascade of searches for candidates. Each job gives its own stages."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from sameas.graph import Graph
from sameas.kb.lookup import Hit, Hits
from sameas.kb.model import Kb

Query = TypeVar("Query", bound=Hashable)
Form = TypeVar("Form")
"""How a job came from its query to a name."""
Search = Callable[[Graph, Kb, Iterable[str], int], Hits]
Found = list[tuple[Form, list[Hit]]]


@dataclass(frozen=True)
class Stage(Generic[Query, Form]):
    search: Search
    limit: int
    names: Callable[[Query, Found[Form]], Iterable[tuple[str, Form]]]
    """What to search for, given what the earlier stages found. A query that has enough gives nothing."""


@dataclass
class Remembered:
    """The hits of the names that were searched for before."""

    hits: dict[tuple[Search, int], Hits] = field(default_factory=dict)


def cascade(
    graph: Graph,
    kb: Kb,
    queries: Iterable[Query],
    stages: Sequence[Stage[Query, Form]],
    remembered: Remembered | None = None,
) -> Mapping[Query, Found[Form]]:
    """A stage is one batch for all the queries."""
    remembered = remembered or Remembered()
    found: dict[Query, Found[Form]] = {query: [] for query in queries}
    for stage in stages:
        wanted = {query: list(stage.names(query, own)) for query, own in found.items()}
        known = remembered.hits.setdefault((stage.search, stage.limit), {})
        new = sorted({name for own in wanted.values() for name, _ in own}.difference(known))
        known |= stage.search(graph, kb, new, stage.limit)
        for query, own in wanted.items():
            found[query] += [(form, known[name]) for name, form in own if known[name]]
    return found
