"""Which columns hold entities, and how far each of their cells is searched for."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import filterfalse

from sameas.graph import Graph
from sameas.tables.cea.cache import Knowledge
from sameas.tables.cea.search import BY_WORDS, LEAST_LIKENESS, Found, search_exactly, search_fuzzily
from sameas.tables.columns import Column
from sameas_loaders.tables import Row

PROBED_CELLS = 12
CLOSE = 0.85
LEAST_KNOWN_SHARE = 0.2
"""A column in which fewer of the cells are close to a name holds no entities of this knowledge base."""


@dataclass
class Search:
    """For the cells of one slice of rows."""

    texts: dict[int, list[str]]
    """By column. In the end, only of those that hold entities."""
    subject: int | None
    found: Found = field(default_factory=dict)

    def all_texts(self) -> list[str]:
        return [text for own in self.texts.values() for text in own]


def search_for(columns: Sequence[Column], rows: Sequence[Row], subject: int | None) -> Search:
    texts = {
        column.index: list(filterfalse(column.is_blank, dict.fromkeys(row.cells[column.index] for row in rows)))
        for column in columns
        if column.may_contain_names or column.index == subject
    }
    return Search(texts, subject)


def find_candidates(graph: Graph, knowledge: Knowledge, searches: Sequence[Search]) -> None:
    """Each search finds what it would alone, but they share their trips to the server."""

    def widen(wanted: Sequence[list[str]]) -> None:
        widened = search_fuzzily(graph, knowledge, (text for own in wanted for text in own))
        for search, own in zip(searches, wanted, strict=True):
            search.found |= {text: widened[text] for text in own}

    def learn() -> None:
        knowledge.learn(graph, (node for each in searches for node in nodes_of(each.found, each.all_texts())))

    exact = search_exactly(graph, knowledge, (text for search in searches for text in search.all_texts()))
    for search in searches:
        search.found = {text: exact[text] for text in search.all_texts()}

    # Fuzzy search is the dear step, so a column with hardly an exact hit is first probed with a few cells.
    probes = [_probes(search) for search in searches]
    widen([[t for own in probed.values() for t in own if exact[t].best <= BY_WORDS] for probed in probes])
    for search, probed in zip(searches, probes, strict=True):
        _drop_unknown_columns(search, probed)
    learn()
    widen([[t for own in each.texts.values() for t in _doubtful(own, each.found, knowledge)] for each in searches])
    learn()


def nodes_of(found: Found, texts: Iterable[str]) -> set[int]:
    return {hit.entity.node for text in texts for hit, _ in found[text].hits}


def _probes(search: Search) -> dict[int, list[str]]:
    unknown = {index: own for index, own in search.texts.items() if not _is_known(own, search.found)}
    return {index: own[:: max(1, len(own) // PROBED_CELLS)] for index, own in unknown.items()}


def _drop_unknown_columns(search: Search, probes: dict[int, list[str]]) -> None:
    texts, found = search.texts, search.found
    unknown = {index for index, own in probes.items() if index != search.subject and not _is_known(own, found)}
    if unknown and unknown == texts.keys():  # Most names of a list may be strangers, and the few others are wanted.
        likeliest = max(sorted(unknown), key=lambda index: _known_share(probes[index], found))
        unknown -= {likeliest} if any(found[text].best >= LEAST_LIKENESS for text in texts[likeliest]) else set()
    search.texts = {index: own for index, own in texts.items() if index not in unknown}


def _is_known(texts: Sequence[str], found: Found) -> bool:
    return not texts or _known_share(texts, found) >= LEAST_KNOWN_SHARE


def _known_share(texts: Sequence[str], found: Found) -> float:
    return sum(found[text].best >= CLOSE for text in texts) / len(texts)


def _doubtful(texts: Sequence[str], found: Found, knowledge: Knowledge) -> list[str]:
    """The cells with no candidate, and those with none of a type that is common in their column."""
    types = {text: {kind for node in nodes_of(found, [text]) for kind in knowledge.types(node)} for text in texts}
    votes = Counter(kind for own in types.values() for kind in own)
    common = {kind for kind, count in votes.items() if count >= max(2, len(texts) / 4)}

    def may_fit(text: str) -> bool:
        untyped = (likeness for hit, likeness in found[text].hits if not knowledge.types(hit.entity.node))
        return not common or not common.isdisjoint(types[text]) or max(untyped, default=0.0) == 1

    return [text for text in texts if not (found[text].best > BY_WORDS and may_fit(text))]
