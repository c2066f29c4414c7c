"""Candidates for cells, by the cascade: exact name, one edit, then word and trigram BM25."""

from collections import Counter
from collections.abc import Iterable, Sequence, Sized
from dataclasses import dataclass, field
from itertools import filterfalse

from sameas.graph import Graph
from sameas.kb import lookup
from sameas.kb.candidates import Stage, cascade
from sameas.kb.lookup import Hit
from sameas.names.forms import in_latin_letters
from sameas.tables.cea.cache import Knowledge
from sameas.tables.cea.spelling import cell_names, lexical_similarity
from sameas.tables.columns import Column, without_notes
from sameas_loaders.tables import Row

NAMESAKES = 300
FUZZY_NAMES = 12
LEAST_LIKENESS = 0.55
BEHIND_THE_BEST = 0.25
PROBED_CELLS = 12
CLOSE = 0.85
LEAST_KNOWN_SHARE = 0.2
"""A column in which fewer of the cells are close to a name holds no entities of this knowledge base."""


@dataclass
class Found:
    """By cell text and then by node, the best hit and its lexical similarity."""

    hits: dict[str, dict[int, tuple[Hit, float]]] = field(default_factory=dict)

    def search(
        self, graph: Graph, knowledge: Knowledge, texts: Iterable[str], stages: Sequence[Stage[str, float]]
    ) -> None:
        for text, own in cascade(graph, knowledge.kb, texts, stages, knowledge.remembered).items():
            self.add(text, (hit for _, hits in own for hit in hits))

    def add(self, text: str, hits: Iterable[Hit]) -> None:
        known = self.hits.setdefault(text, {})
        for hit in hits:
            similarity = lexical_similarity(text, hit.text, hit.naming)
            if similarity >= LEAST_LIKENESS and similarity > known.get(hit.entity.node, (hit, 0.0))[1]:
                known[hit.entity.node] = hit, similarity

    def best(self, text: str) -> float:
        return max((similarity for _, similarity in self.hits.get(text, {}).values()), default=0.0)

    def kept(self, text: str) -> list[tuple[Hit, float]]:
        floor = self.best(text) - BEHIND_THE_BEST
        return [pair for pair in self.hits.get(text, {}).values() if pair[1] >= floor]

    def nodes(self, texts: Iterable[str]) -> set[int]:
        return {hit.entity.node for text in texts for hit, _ in self.kept(text)}


def find_candidates(
    graph: Graph, knowledge: Knowledge, columns: Sequence[Column], rows: Sequence[Row], subject: int | None
) -> tuple[Found, list[int]]:
    """The hits for these rows' cells, and the columns that turn out to hold entities."""
    texts = {
        column.index: list(filterfalse(column.is_blank, dict.fromkeys(row.cells[column.index] for row in rows)))
        for column in columns
        if column.may_hold_names
    }
    found = search_exactly(graph, knowledge, {text for own in texts.values() for text in own})

    # Fuzzy search is the dear step, so a column with hardly an exact hit is first probed with a few cells.
    probes = {
        index: own[:: max(1, len(own) // PROBED_CELLS)] for index, own in texts.items() if not _is_known(own, found)
    }
    searched = {text for own in probes.values() for text in own if not found.hits[text]}
    search_fuzzily(graph, knowledge, searched, found)
    unknown = {index for index, own in probes.items() if index != subject and not _is_known(own, found)}
    texts = {index: own for index, own in texts.items() if index not in unknown}

    knowledge.learn(graph, found.nodes(text for own in texts.values() for text in own))
    doubtful = {text for own in texts.values() for text in _without_fitting_candidate(own, found, knowledge)}
    search_fuzzily(graph, knowledge, doubtful - searched, found)
    knowledge.learn(graph, found.nodes(doubtful))
    return found, list(texts)


def search_exactly(graph: Graph, knowledge: Knowledge, texts: Iterable[str]) -> Found:
    found = Found()
    found.search(graph, knowledge, texts, [Stage(lookup.exact, NAMESAKES, lambda text, _: cell_names(text).items())])
    return found


def search_fuzzily(graph: Graph, knowledge: Knowledge, texts: set[str], found: Found) -> None:
    def names(text: str, _: object) -> Iterable[tuple[str, float]]:
        return dict.fromkeys([without_notes(text), in_latin_letters(without_notes(text))], 1.0).items()

    def further(text: str, near: Sized) -> Iterable[tuple[str, float]]:
        # A text that had a hit is here because the hit is of the wrong type, and so may one be that is an edit away.
        return names(text, near) if found.hits[text] or not len(near) else ()

    stages = [Stage(lookup.one_edit, NAMESAKES, names), Stage(lookup.similar, FUZZY_NAMES, further)]
    found.search(graph, knowledge, texts, stages)


def _is_known(texts: Sequence[str], found: Found) -> bool:
    return sum(found.best(text) >= CLOSE for text in texts) >= LEAST_KNOWN_SHARE * len(texts)


def _without_fitting_candidate(texts: Sequence[str], found: Found, knowledge: Knowledge) -> list[str]:
    """The cells with no candidate, and those with none of a type that is common in their column."""
    types = {text: {kind for node in found.nodes([text]) for kind in knowledge.types(node)} for text in texts}
    votes = Counter(kind for own in types.values() for kind in own)
    common = {kind for kind, count in votes.items() if count >= max(2, len(texts) / 4)}

    def may_fit(text: str) -> bool:
        untyped = (likeness for hit, likeness in found.kept(text) if not knowledge.types(hit.entity.node))
        return not common or not common.isdisjoint(types[text]) or max(untyped, default=0.0) == 1

    return [text for text in texts if not (found.hits[text] and may_fit(text))]
