"""What the knowledge base says of the cells' names and candidates, fetched in batches and kept within a bound."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field

from sameas.graph import Graph
from sameas.kb import facts
from sameas.kb.catalog import term_statistics
from sameas.kb.facts import Facts
from sameas.kb.model import Entity, Kb
from sameas.kb.namesakes import ClueIndex
from sameas.kb.vocabulary import Role
from sameas.names.normalise import bare_name, name_key
from sameas.names.overlap import Rarity
from sameas.tables.columns import Column
from sameas.tables.literals.stated import StatedValues
from sameas.tables.model import Candidate, Named, Vector
from sameas.tables.store import hierarchy

# The parts of an entity's vector. The paper has the first two; the last tells Ireland's Green Party from Canada's.
TYPE_SHARE, PREDICATE_SHARE, TARGET_SHARE = 0.5, 0.2, 0.3
TARGETS_OF_A_PREDICATE = 3
LONGEST_FACT_WORDS = 5
MAX_REMEMBERED, MAX_BETWEEN_SLICES = 100_000, 25_000
"""Entities and hits that are carried from one table to the next, and from one slice to the next."""


@dataclass
class Knowledge:
    kb: Kb
    rarity: Rarity
    stated: dict[int, Facts] = field(default_factory=dict)
    entities: dict[int, Entity] = field(default_factory=dict)
    """Those that the candidates' facts lead to."""
    above: dict[int, list[int]] = field(default_factory=dict)
    """For such an entity that is a parent, its own ancestors."""
    _values: dict[int, StatedValues] = field(default_factory=dict)
    _reached: dict[int, tuple[int, ...]] = field(default_factory=dict)
    _described: dict[int, tuple[tuple[int, ...], Vector, frozenset[str]]] = field(default_factory=dict)
    _predicates: dict[frozenset[str], frozenset[str]] = field(default_factory=dict)
    _words: dict[tuple[int, bool], frozenset[str]] = field(default_factory=dict)
    exact: dict[str, Named] = field(default_factory=dict)
    widened: dict[str, Named] = field(default_factory=dict)
    """By text, what the exact searches found, and what these and the fuzzy ones found together."""
    hits: int = 0
    met: Counter[str] = field(default_factory=Counter)
    """How many cells had each text."""
    clues: ClueIndex = field(default_factory=ClueIndex)
    _superclasses: dict[int, list[tuple[Entity, int]]] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return len(self.stated) + len(self.entities) + self.hits

    def recurring(self, size: int) -> "Knowledge":
        """What is known of the texts that were met again, the commonest first, up to about this size."""
        kept = Knowledge(self.kb, self.rarity, clues=self.clues)
        for text, count in self.met.most_common():
            if count < 2 or kept.size >= size:
                break
            kept.met[text] = count
            for known, own in ((self.exact, kept.exact), (self.widened, kept.widened)):
                if found := known.get(text):
                    own[text], kept.hits = found, kept.hits + (len(found.hits) or 1)
                    nodes = [hit.entity.node for hit, _ in found.hits]
                    kept.stated |= {node: self.stated[node] for node in nodes if node in self.stated}
                    kept._described |= {node: self._described[node] for node in nodes if node in self._described}
        return kept

    def learn(self, graph: Graph, nodes: Iterable[int]) -> None:
        self.stated |= facts.facts_of(graph, self.kb, set(nodes).difference(self.stated))

    def learn_targets(self, graph: Graph, nodes: Iterable[int]) -> None:
        """Fetch the entities that these nodes' facts lead to."""
        subjects = set(nodes)
        edges = (edge for node in subjects for edge in self.stated[node].targets.items())
        parents = {target for iri, targets in edges if self.kb.by_iri[iri].role is Role.PARENT for target in targets}
        self.above |= hierarchy.ancestors(graph, self.kb, parents.difference(self.above))
        wanted = {target for node in subjects for target in self.reached(node)}
        self.entities |= facts.by_node(graph, self.kb, wanted.difference(self.entities))

    def superclasses(self, graph: Graph, nodes: Set[int]) -> Mapping[int, list[tuple[Entity, int]]]:
        self._superclasses |= hierarchy.superclasses(graph, self.kb, {n for n in nodes if n not in self._superclasses})
        return self._superclasses

    def types(self, node: int) -> tuple[int, ...]:
        targets = self.stated[node].targets
        return tuple(kind for iri, kinds in targets.items() if self.kb.by_iri[iri].role is Role.TYPE for kind in kinds)

    def values(self, node: int) -> StatedValues:
        if node not in self._values:
            self._values[node] = StatedValues(self.stated[node].literals)
        return self._values[node]

    def reached(self, node: int) -> tuple[int, ...]:
        """The nodes that its facts lead to, and those above its parents."""
        if node not in self._reached:
            edges = self.stated[node].targets.items()
            above = (self.above[t] for iri, own in edges if self.kb.by_iri[iri].role is Role.PARENT for t in own)
            self._reached[node] = tuple(set().union(*(own for _, own in edges), *above))
        return self._reached[node]

    def words(self, node: int, with_targets: bool) -> frozenset[str]:
        """Of the short texts that an entity states, such as its town. Each text stands without its spaces too."""
        if (node, with_targets) not in self._words:
            self._words[node, with_targets] = self._stated_words(node, with_targets)
        return self._words[node, with_targets]

    def _stated_words(self, node: int, with_targets: bool) -> frozenset[str]:
        stated = [(self.kb.by_iri[iri].role, own) for iri, own in self.stated[node].targets.items() if with_targets]
        texts = [name_key(self.entities[t].name) for role, own in stated if role is not Role.TYPE for t in own]
        values = self.values(node).by_key.items()
        texts += [key for key, own in values if any(self.kb.by_iri[iri].role is Role.FACT for iri in own)]
        short = [words for text in texts if len(words := text.split()) <= LONGEST_FACT_WORDS]
        return frozenset(word for words in short for word in (*words, "".join(words)))

    def predicates(self, node: int) -> frozenset[str]:
        """Entities of a kind share one set, which a long table then writes to its file only once."""
        own = frozenset((*self.stated[node].literals, *self.stated[node].targets))
        return self._predicates.setdefault(own, own)

    def describe(self, candidate: Candidate) -> None:
        node = candidate.entity.node
        if node not in self._described:
            self._described[node] = self.types(node), self._vector(candidate.entity), self.predicates(node)
        candidate.types, candidate.vector, candidate.predicates = self._described[node]

    def _vector(self, entity: Entity) -> Vector:
        """A vector whose cosine with another says how alike two entities are in kind (LinkingPark, 4.4)."""
        targets: list[Hashable] = [
            (iri, target)
            for iri, nodes in self.stated[entity.node].targets.items()
            if self.kb.by_iri[iri].role is not Role.TYPE and len(nodes) <= TARGETS_OF_A_PREDICATE
            for target in nodes
        ]
        if bare := bare_name(entity.name):
            targets.append(("qualifier", entity.name.removeprefix(bare)))
        parts: list[tuple[float, list[Hashable]]] = [
            (TYPE_SHARE, list(self.types(entity.node))),
            (PREDICATE_SHARE, [*sorted(self.predicates(entity.node))]),
            (TARGET_SHARE, targets),
        ]
        return {feature: math.sqrt(share / len(own)) for share, own in parts for feature in own}


def knowledge_of(graph: Graph, kb: Kb) -> Knowledge:
    return Knowledge(kb, term_statistics(graph, kb).rarity)


@dataclass
class Memory:
    """Carries knowledge through one run. A table's slices, and a folder's tables, name many of the same things.

    Two threads' memories may have the same knowledge, since that only ever grows.
    """

    kept: Knowledge | None = None
    columns: Sequence[Column] | None = None
    """Set where the memory was filled ahead for one table."""

    def of(self, graph: Graph, kb: Kb) -> Knowledge:
        if self.kept is None or self.kept.kb != kb:
            self.kept = knowledge_of(graph, kb)
        return self.kept

    def bound(self) -> None:
        """Before other tables."""
        if self.kept and self.kept.size > MAX_REMEMBERED:
            self.kept = None

    def keep_what_recurs(self) -> None:
        """Before a table's next slice. That names other towns, but the same regions."""
        if self.kept and self.kept.size > MAX_BETWEEN_SLICES:
            self.kept = self.kept.recurring(MAX_BETWEEN_SLICES // 2)
