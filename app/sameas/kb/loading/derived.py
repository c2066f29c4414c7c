"""What Cypher works out once at load, so that no lookup or link has to."""

from itertools import count

from sameas.graph import Graph
from sameas.kb.model import Kb, any_of
from sameas.kb.vocabulary import Role
from sameas.util.batching import batched
from sameas.util.progress import progress

UPWARD_ROLES = (Role.PARENT, Role.CATEGORY, Role.SUBCLASS)
INDEXED_ANCESTORS = 24
NUMBERED_AT_ONCE = 20_000


def follow_pages(graph: Graph, kb: Kb) -> None:
    """Give the names of redirects and of disambiguation pages to the entities that they lead to."""
    redirects, pages = kb.edge_types(Role.REDIRECT), kb.edge_types(Role.DISAMBIGUATION)
    if not redirects and not pages:
        return
    with progress("Following redirects and disambiguation pages"):
        graph.run("kb/load/follow_pages", Redirect=any_of(redirects), Disambiguates=any_of(pages), **kb.labels)
        graph.run("kb/load/unname_pages", **kb.labels)


def index_paths(graph: Graph, kb: Kb) -> None:
    """The path index of Rama-Maneiro et al.: on each category or parent, its nearest ancestors within three steps.

    One step from a candidate reaches these, which gives four from each end, and so category paths of up to eight.
    """
    if upward := kb.edge_types(*UPWARD_ROLES):
        with progress("Indexing category paths"):
            _number_parents(graph, kb, upward)
            graph.run("kb/load/index_paths", {"limit": INDEXED_ANCESTORS}, Up=upward, **kb.labels)


def _number_parents(graph: Graph, kb: Kb, upward: list[str]) -> None:
    """A node's own id would not outlive a copy of the graph.

    The numbers are odd, so that a query can tell them from twice the id of an entity that has none.
    """
    nodes = graph.run("kb/load/parents", Up=upward, **kb.labels)[0]["nodes"]
    for batch in batched(zip(nodes, count(1, 2)), NUMBERED_AT_ONCE):
        graph.write("kb/load/number_parents", {"parents": batch})
