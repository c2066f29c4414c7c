"""Candidates for cells, by the cascade: exact name, one edit, then word and trigram BM25."""

from collections import Counter
from collections.abc import Iterable, Sequence, Sized
from dataclasses import dataclass, field
from itertools import filterfalse

from sameas.graph import Graph
from sameas.kb import lookup
from sameas.kb.candidates import Found as Hits
from sameas.kb.candidates import Stage, cascade
from sameas.kb.lookup import Hit
from sameas.kb.model import Naming
from sameas.names.alignment import parts_of
from sameas.names.companies import without_legal_form
from sameas.names.forms import in_latin_letters
from sameas.names.overlap import Rarity, overlap
from sameas.tables.cea.cache import Knowledge
from sameas.tables.cea.spelling import VARIANT, cell_names, inner_names, lexical_similarity
from sameas.tables.columns import LONGEST_NAME_WORDS, Column, without_notes
from sameas_loaders.tables import Row

NAMESAKES = 100
INNER_NAMESAKES = 10
INNER_SEARCHES = 4
BY_WORDS = 0.9
FAR_BEHIND = 0.4
"""Of the best hit's BM25. Such a name is not worth comparing."""
FUZZY_NAMES = 12
LEAST_LIKENESS, LEAST_OVERLAP = 0.55, 0.35
BEHIND_THE_BEST = 0.25
PROBED_CELLS = 12
CLOSE = 0.85
LEAST_KNOWN_SHARE = 0.2
"""A column in which fewer of the cells are close to a name holds no entities of this knowledge base."""


@dataclass
class Found:
    """By cell text and then by node, the best hit and its lexical similarity."""

    hits: dict[str, dict[int, tuple[Hit, float]]] = field(default_factory=dict)
    crowded: dict[str, str] = field(default_factory=dict)
    """By cell text, the key of a name that has more entities than were fetched."""

    def search(
        self, graph: Graph, knowledge: Knowledge, texts: Iterable[str], stages: Sequence[Stage[str, float]]
    ) -> None:
        for text, own in cascade(graph, knowledge.kb, texts, stages, knowledge.remembered).items():
            self.add(
                text,
                (hit for _, hits in own for hit in hits if hit.score >= FAR_BEHIND * hits[0].score),
                knowledge.rarity,
            )
            if key := next((hits[0].key for _, hits in own if len(hits) >= NAMESAKES), None):
                self.crowded.setdefault(text, key)

    def add(self, text: str, hits: Iterable[Hit], rarity: Rarity) -> None:
        known = self.hits.setdefault(text, {})
        for hit in (each for found in hits for each in _with_label(text, found)):
            similarity = nearness(text, hit, rarity)
            if similarity > known.get(hit.entity.node, (hit, 0.0))[1]:
                known[hit.entity.node] = hit, similarity

    def best(self, text: str) -> float:
        return max((similarity for _, similarity in self.hits.get(text, {}).values()), default=0.0)

    def kept(self, text: str) -> list[tuple[Hit, float]]:
        floor = self.best(text) - BEHIND_THE_BEST
        return [pair for pair in self.hits.get(text, {}).values() if pair[1] >= floor]

    def nodes(self, texts: Iterable[str]) -> set[int]:
        return {hit.entity.node for text in texts for hit, _ in self.kept(text)}


def _with_label(text: str, hit: Hit) -> list[Hit]:
    """An alias may lead to an entity whose label is just as near, in a spelling that was not searched for."""
    if hit.naming == Naming.ALIAS and lexical_similarity(text, hit.entity.name) > BY_WORDS:
        return [hit, hit._replace(text=hit.entity.name, naming=Naming.LABEL)]
    return [hit]


def nearness(text: str, hit: Hit, rarity: Rarity) -> float:
    """By spelling, or by rare words in common, which also finds a name inside a longer cell. 0 if neither is near."""
    spelling = lexical_similarity(text, hit.text, hit.naming)
    if spelling >= BY_WORDS:
        return spelling
    share = overlap(text, hit.text, rarity).share
    return max(spelling, BY_WORDS * share) if spelling >= LEAST_LIKENESS or share >= LEAST_OVERLAP else 0.0


def find_candidates(
    graph: Graph, knowledge: Knowledge, columns: Sequence[Column], rows: Sequence[Row], subject: int | None
) -> tuple[Found, list[int]]:
    """The hits for these rows' cells, and the columns that turn out to hold entities."""
    texts = {
        column.index: list(filterfalse(column.is_blank, dict.fromkeys(row.cells[column.index] for row in rows)))
        for column in columns
        if column.may_contain_names
    }
    found = search_exactly(graph, knowledge, {text for own in texts.values() for text in own})

    # Fuzzy search is the dear step, so a column with hardly an exact hit is first probed with a few cells.
    probes = {
        index: own[:: max(1, len(own) // PROBED_CELLS)] for index, own in texts.items() if not _is_known(own, found)
    }
    searched = {text for own in probes.values() for text in own if found.best(text) <= BY_WORDS}
    search_fuzzily(graph, knowledge, searched, found)
    unknown = {index for index, own in probes.items() if index != subject and not _is_known(own, found)}
    if unknown and unknown == texts.keys():  # Most names of a list may be strangers, and the few others are wanted.
        likeliest = max(sorted(unknown), key=lambda index: _known_share(probes[index], found))
        unknown -= {likeliest} if any(found.best(text) >= LEAST_LIKENESS for text in texts[likeliest]) else set()
    texts = {index: own for index, own in texts.items() if index not in unknown}

    knowledge.learn(graph, found.nodes(text for own in texts.values() for text in own))
    doubtful = {text for own in texts.values() for text in _without_fitting_candidate(own, found, knowledge)}
    search_fuzzily(graph, knowledge, doubtful - searched, found)
    knowledge.learn(graph, found.nodes(doubtful))
    return found, list(texts)


def search_exactly(graph: Graph, knowledge: Knowledge, texts: Iterable[str]) -> Found:
    found = Found()

    def inner(text: str, whole: Hits[float]) -> Iterable[tuple[str, float]]:
        return () if any(weight >= VARIANT for weight, _ in whole) else dict.fromkeys(inner_names(text), 0.0).items()

    def bare(text: str, whole: Hits[float]) -> Iterable[tuple[str, float]]:
        return () if any(weight >= VARIANT for weight, _ in whole) else [(without_legal_form(text), VARIANT)]

    outer = Stage[str, float](lookup.exact, NAMESAKES, lambda text, _: cell_names(text).items())
    found.search(
        graph,
        knowledge,
        texts,
        [outer, Stage(lookup.with_legal_form, INNER_NAMESAKES, bare), Stage(lookup.exact, INNER_NAMESAKES, inner)],
    )
    return found


def search_fuzzily(graph: Graph, knowledge: Knowledge, texts: set[str], found: Found) -> None:
    def names(text: str, _: object) -> Iterable[tuple[str, float]]:
        return dict.fromkeys([without_notes(text), in_latin_letters(without_notes(text))], 1.0).items()

    def further(text: str, near: Sized) -> Iterable[tuple[str, float]]:
        # A text that had a hit is here because the hit is of the wrong type, and so may one be that is an edit away.
        return [(without_legal_form(name), 1.0) for name, _ in names(text, near) if found.hits[text] or not len(near)]

    def inner(text: str, _: object) -> Iterable[tuple[str, float]]:
        parts = [part for part in parts_of(without_notes(text)) if " " in part]
        is_long = len(text.split()) > LONGEST_NAME_WORDS or len(parts) > 1
        return dict.fromkeys(sorted(parts, key=len, reverse=True)[:INNER_SEARCHES] if is_long else (), 0.0).items()

    stages = [
        Stage(lookup.one_edit, NAMESAKES, names),
        Stage(lookup.similar, FUZZY_NAMES, further),
        Stage(lookup.similar, FUZZY_NAMES // 2, inner),
        Stage(lookup.by_initials, FUZZY_NAMES, lambda text, _: [(text, 0.0)] if text.isupper() else []),
    ]
    found.search(graph, knowledge, texts, stages)


def _is_known(texts: Sequence[str], found: Found) -> bool:
    return not texts or _known_share(texts, found) >= LEAST_KNOWN_SHARE


def _known_share(texts: Sequence[str], found: Found) -> float:
    return sum(found.best(text) >= CLOSE for text in texts) / len(texts)


def _without_fitting_candidate(texts: Sequence[str], found: Found, knowledge: Knowledge) -> list[str]:
    """The cells with no candidate, and those with none of a type that is common in their column."""
    types = {text: {kind for node in found.nodes([text]) for kind in knowledge.types(node)} for text in texts}
    votes = Counter(kind for own in types.values() for kind in own)
    common = {kind for kind, count in votes.items() if count >= max(2, len(texts) / 4)}

    def may_fit(text: str) -> bool:
        untyped = (likeness for hit, likeness in found.kept(text) if not knowledge.types(hit.entity.node))
        return not common or not common.isdisjoint(types[text]) or max(untyped, default=0.0) == 1

    return [text for text in texts if not (found.best(text) > BY_WORDS and may_fit(text))]
