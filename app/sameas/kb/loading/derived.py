"""What Cypher works out once at load, so that no lookup or link has to."""

from sameas.graph import Graph
from sameas.kb.model import Kb, any_of
from sameas.kb.vocabulary import Role
from sameas.util.progress import progress

UPWARD_ROLES = (Role.PARENT, Role.CATEGORY, Role.SUBCLASS)
INDEXED_ANCESTORS = 24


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
            graph.run("kb/load/number_parents", Up=upward, **kb.labels)
            graph.run("kb/load/index_paths", {"limit": INDEXED_ANCESTORS}, Up=upward, **kb.labels)
