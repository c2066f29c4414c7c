"""Finding stored profiles by name or by query."""

from collections.abc import Sequence

from sameas.errors import NotFound, UsageError
from sameas.graph import Graph
from sameas.profiles.incremental.neighbourhood import Neighbourhood
from sameas.profiles.results import SearchHit, StoredProfile
from sameas.profiles.search.query import answer, parse_query, query_terms
from sameas.profiles.store import reading
from sameas.profiles.store.catalog import Collection
from sameas.profiles.values.periods import with_period
from sameas.util.progress import warn

MAX_EXAMINED = 20_000
_FIRST_PAGE = 100


def find_profiles(graph: Graph, collection: Collection, names: Sequence[str]) -> list[StoredProfile]:
    """Each name is `source:id`, or an id that only one source has."""
    sources = sorted({column.source for column in collection.columns})
    found = reading.profiles(graph, collection, names)
    meanings = {name: [name] if name in found else [f"{source}:{name}" for source in sources] for name in names}
    found |= reading.profiles(graph, collection, {ref for refs in meanings.values() for ref in refs} - found.keys())
    profiles = []
    for name in names:
        present = [ref for ref in meanings[name] if ref in found]
        if not present:
            raise NotFound(f"{collection.name} has no profile {name!r}. `sameas profiles search` finds a profile's id.")
        if len(present) > 1:
            raise UsageError(f"Several sources have the id {name!r}. Say which: {', '.join(present)}.")
        profiles.append(found[present[0]])
    return profiles


def search(graph: Graph, collection: Collection, query: str, limit: int) -> list[SearchHit]:
    """The index knows which words a profile has. Whether they stand in the right value and period is checked here."""
    clauses = parse_query(query, collection.columns)
    near = Neighbourhood(graph, collection)
    hits: list[SearchHit] = []
    examined, page = 0, max(_FIRST_PAGE, 2 * limit)
    while len(hits) < limit:
        if examined >= MAX_EXAMINED:
            warn(f"Only the first {examined:,} profiles with these words were examined. Add a rarer word.")
            break
        found = reading.with_terms(graph, collection, query_terms(clauses), page, examined)
        summaries = near.summaries([stored.profile for stored in found])
        for stored in found:
            if met := answer(stored.profile, clauses, collection.columns, summaries):
                matched = tuple(f"{value.attribute}: {with_period(value.text, value)}" for value in met[1])
                hits.append(SearchHit(stored, round(met[0], 3), matched))
        if len(found) < page:
            break
        examined, page = examined + page, 4 * page
    return sorted(hits, key=lambda hit: -hit.score)[:limit]
