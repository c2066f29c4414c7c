"""Which of the user's nodes are meant, and the sources that they make."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sameas.errors import NotFound, UsageError
from sameas.graph import Graph, nodes
from sameas.graph.nodes import Node
from sameas.profiles.loading import Loaded
from sameas.profiles.nodes.neighbours import label_of
from sameas.profiles.settings import NodeSource
from sameas_loaders.profiles import source_name

ROWS = "query"


@dataclass(frozen=True)
class Selection:
    labels: Sequence[str] = ()
    queries: Sequence[str] = ()

    def __bool__(self) -> bool:
        return bool(self.labels or self.queries)


@dataclass(frozen=True)
class Selected:
    """By source."""

    nodes: dict[str, list[Node]] = field(default_factory=dict)
    sources: dict[str, NodeSource] = field(default_factory=dict)

    @property
    def named(self) -> Loaded:
        """Its sources, with no profiles yet."""
        return Loaded([], list(self.sources), set(), {}, nodes=self.sources)

    def add(self, name: str, found: Sequence[Node], source: NodeSource) -> None:
        """A node that is selected twice stays in its first source."""
        taken = {node.element for own in self.nodes.values() for node in own} - {None}
        if new := [node for node in found if node.element not in taken]:
            self.nodes[source_name(name)], self.sources[source_name(name)] = new, source


def select(graph: Graph, selection: Selection) -> Selected:
    selected = Selected()
    for label, own in nodes.labelled(graph, selection.labels).items():
        selected.add(label, own, NodeSource(label, None, None))
    for query in selection.queries:
        for name, own in _by_label(nodes.queried(graph, query)).items():
            if source_name(name) in selected.sources:
                raise UsageError(f"{name} is selected twice. Take its nodes by the label or by the query, not by both.")
            selected.add(name, own, NodeSource(None, query, None))
    return selected


def _by_label(returned: list[Node]) -> dict[str, list[Node]]:
    """Under a label that all have, or else each under its own."""
    if common := set.intersection(*map(set, {node.labels for node in returned})):
        return {label_of(Node(None, tuple(common), {})): returned}
    found = defaultdict(list)
    for node in returned:
        found[label_of(node) or ROWS].append(node)
    return found


def with_earlier(graph: Graph, selected: Selected, earlier: Mapping[str, NodeSource]) -> Selected:
    """Also a collection's other sources, as the graph has them now."""
    asked = {source[:2] for source in selected.sources.values()}
    others = [source for name, source in earlier.items() if name not in selected.sources and source[:2] not in asked]
    labels, queries = ([each for each in dict.fromkeys(source[part] for source in others) if each] for part in (0, 1))
    try:
        more = select(graph, Selection(labels, queries))
    except NotFound as error:
        raise NotFound(f"{error} To drop it from the collection, give the other labels and --replace.") from None
    for name, own in more.nodes.items():
        if name not in selected.sources:
            selected.add(name, own, more.sources[name])
    return selected


def emptied(earlier: Mapping[str, NodeSource], now: Mapping[str, NodeSource]) -> set[str]:
    """Once a collection's nodes have been read again, the sources that have none of their own any more."""
    return set(earlier) - set(now) if now else set()
