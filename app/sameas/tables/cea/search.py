"""The entities that a text may name, by the cascade: exact name, one edit, then word and trigram BM25."""

from collections.abc import Iterable, Iterator, Sequence, Sized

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
from sameas.tables.columns import LONGEST_NAME_WORDS, without_notes
from sameas.tables.model import Named

NAMESAKES = 100
INNER_NAMESAKES = 10
INNER_SEARCHES = 4
BY_WORDS = 0.9
FAR_BEHIND = 0.4
"""Of the best hit's BM25. Such a name is not worth comparing."""
FUZZY_NAMES = 12
LEAST_LIKENESS, LEAST_OVERLAP = 0.55, 0.35
BEHIND_THE_BEST = 0.25

Found = dict[str, Named]


def search_exactly(graph: Graph, knowledge: Knowledge, texts: Iterable[str]) -> Found:
    def inner(text: str, whole: Hits[float]) -> Iterable[tuple[str, float]]:
        return () if any(weight >= VARIANT for weight, _ in whole) else dict.fromkeys(inner_names(text), 0.0).items()

    def bare(text: str, whole: Hits[float]) -> Iterable[tuple[str, float]]:
        return () if any(weight >= VARIANT for weight, _ in whole) else [(without_legal_form(text), VARIANT)]

    outer = Stage[str, float](lookup.exact, NAMESAKES, lambda text, _: cell_names(text).items())
    stages = [outer, Stage(lookup.with_legal_form, INNER_NAMESAKES, bare), Stage(lookup.exact, INNER_NAMESAKES, inner)]
    return _search(graph, knowledge, texts, stages, knowledge.exact)


def search_fuzzily(graph: Graph, knowledge: Knowledge, texts: Iterable[str]) -> Found:
    """For texts that were searched for exactly. What was found then is part of the result."""

    def names(text: str, _: object) -> Iterable[tuple[str, float]]:
        return dict.fromkeys([without_notes(text), in_latin_letters(without_notes(text))], 1.0).items()

    def further(text: str, near: Sized) -> Iterable[tuple[str, float]]:
        # A text that had a hit is here because the hit is of the wrong type, and so may one be that is an edit away.
        is_wanted = knowledge.exact[text].hits or not len(near)
        return [(without_legal_form(name), 1.0) for name, _ in names(text, near) if is_wanted]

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
    return _search(graph, knowledge, texts, stages, knowledge.widened)


def _search(
    graph: Graph, knowledge: Knowledge, texts: Iterable[str], stages: Sequence[Stage[str, float]], known: Found
) -> Found:
    wanted = set(texts)
    for text, own in cascade(graph, knowledge.kb, [text for text in wanted if text not in known], stages).items():
        before = Named() if known is knowledge.exact else knowledge.exact[text]
        known[text] = _named(text, own, before, knowledge.rarity)
        knowledge.hits += len(known[text].hits) or 1
    return {text: known[text] for text in wanted}


def _named(text: str, found: Hits[float], before: Named, rarity: Rarity) -> Named:
    nearest = {pair[0].entity.node: pair for pair in before.hits}
    for hit in _worth_comparing(text, found):
        similarity = nearness(text, hit, rarity)
        if similarity > nearest.get(hit.entity.node, (hit, 0.0))[1]:
            nearest[hit.entity.node] = hit, similarity
    best = max([similarity for _, similarity in nearest.values()], default=0.0)
    crowded = before.crowded or next((hits[0].key for _, hits in found if len(hits) >= NAMESAKES), None)
    return Named(tuple([pair for pair in nearest.values() if pair[1] >= best - BEHIND_THE_BEST]), best, crowded)


def _worth_comparing(text: str, found: Hits[float]) -> Iterator[Hit]:
    for hit in (hit for _, hits in found for hit in hits if hit.score >= FAR_BEHIND * hits[0].score):
        yield hit
        # An alias may lead to an entity whose label is just as near, in a spelling that was not searched for.
        if hit.naming == Naming.ALIAS and lexical_similarity(text, hit.entity.name) > BY_WORDS:
            yield hit._replace(text=hit.entity.name, naming=Naming.LABEL)


def nearness(text: str, hit: Hit, rarity: Rarity) -> float:
    """By spelling, or by rare words in common, which also finds a name inside a longer cell. 0 if neither is near."""
    spelling = lexical_similarity(text, hit.text, hit.naming)
    if spelling >= BY_WORDS:
        return spelling
    share = overlap(text, hit.text, rarity).share
    return max(spelling, BY_WORDS * share) if spelling >= LEAST_LIKENESS or share >= LEAST_OVERLAP else 0.0
