"""The one name lookup that serves every job. All of it is batched, and any text is safe in it."""

import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from rapidfuzz.distance import DamerauLevenshtein

from sameas.graph import Graph
from sameas.kb.catalog import term_statistics
from sameas.kb.model import Entity, Kb
from sameas.kb.terms import TermStatistics
from sameas.names.companies import split_legal_form
from sameas.names.normalise import name_key, trigrams
from sameas.util.batching import batched, in_parts

BATCH = 2_000
# Fewer are not worth a second connection. A full-text search costs as much as ten exact ones.
SMALLEST_EXACT_PART, SMALLEST_FULL_TEXT_PART = 100, 10
MAX_QUERY_WORDS = 30
MAX_QUERY_TRIGRAMS = 80
LETTERS_FOR_A_STEP = 12
COMMON_WORD = 5_000
"""In entities."""
SHORTEST_FOR_EDITS = 4  # One edit turns a shorter name into too many others.
SHORTEST_ACRONYM, LONGEST_ACRONYM = 3, 7
NAMES_WITHIN_ONE_EDIT = 20
NAMESAKES_OF_NEAR_MATCH = 30
_LUCENE_SYNTAX = re.compile(r"([^\w])")


class Hit(NamedTuple):
    entity: Entity
    key: str
    """The stored name that matched, folded."""
    text: str
    """That name as the knowledge base spells it."""
    naming: str
    """A `Naming`: label, bare, alias, redirect or disambiguation."""
    score: float
    """1 for an exact match or one edit, else BM25."""


Hits = dict[str, list[Hit]]
"""By the text that was looked up, the best hit first. Every text has an entry."""


def known_keys(graph: Graph, kb: Kb, keys: Iterable[str]) -> set[str]:
    """Those of these folded names that the knowledge base has."""
    batches = batched(set(keys), 25 * BATCH)
    return {key for batch in batches for key in graph.read("kb/known_keys", {"keys": batch}, **kb.labels)[0]["keys"]}


def exact(graph: Graph, kb: Kb, texts: Iterable[str], limit: int = 200) -> Hits:
    """Entities that have this name, but for case, accents and punctuation: the `limit` most popular."""

    def search(keys: list[str]) -> list[dict[str, Any]]:
        return graph.read("kb/exact", {"keys": keys, "limit": limit}, **kb.labels)

    return _look_up(texts, search, limit, SMALLEST_EXACT_PART)


def with_legal_form(graph: Graph, kb: Kb, texts: Iterable[str], limit: int = 10) -> Hits:
    """Entities whose name is this one with a legal form after it."""

    def search(keys: list[str]) -> list[dict[str, Any]]:
        return graph.read("kb/beginning_with", {"keys": keys, "names": limit, "limit": limit}, **kb.labels)

    found = _look_up(texts, search, None, SMALLEST_EXACT_PART)
    return {
        text: [hit for hit in hits if split_legal_form(hit.key.split())[0] == name_key(text).split()]
        for text, hits in found.items()
    }


def one_edit(graph: Graph, kb: Kb, texts: Iterable[str], limit: int = 50) -> Hits:
    """Entities with a name that is one letter added, lost, changed or swapped away."""

    def query(key: str) -> str:
        return f"{_escaped(key)}~1" if len(key) >= SHORTEST_FOR_EDITS else ""

    found = _look_up(texts, _full_text(graph, kb, "spelling", query, NAMES_WITHIN_ONE_EDIT), None)
    for text, hits in found.items():
        key = name_key(text)
        near = [hit for hit in hits if DamerauLevenshtein.distance(hit.key, key, score_cutoff=1) <= 1]
        near.sort(key=lambda hit: (-hit.entity.popularity, hit.entity.iri))
        found[text] = [Hit(hit.entity, hit.key, hit.text, hit.naming, 1.0) for hit in near[:limit]]
    return found


def _without_common_words(key: str, statistics: TermStatistics) -> str:
    """Lucene would read all their names again for each of their trigrams, and tell little by it."""
    return " ".join(word for word in key.split() if statistics.frequencies[word] <= COMMON_WORD) or key


def similar(graph: Graph, kb: Kb, texts: Iterable[str], limit: int = 20, words: float = 2, grams: float = 1) -> Hits:
    """The entities of the `limit` names with the best `words` x word BM25 + `grams` x trigram BM25."""
    statistics = term_statistics(graph, kb)

    def query(key: str) -> str:
        clauses = []  # With no brackets, or Lucene could not skip the names that have only common terms.
        if words:
            clauses += [f"key:{_escaped(word)}^{words:f}" for word in key.split()[:MAX_QUERY_WORDS]]
        if grams:
            # Lucene reads every name that has any of them. In a long name every second or third covers all letters.
            key = _without_common_words(key, statistics)
            step = min(3, 1 + len(key) // LETTERS_FOR_A_STEP)
            chosen = trigrams(key)[:MAX_QUERY_TRIGRAMS:step]
            clauses += [f"grams:{_escaped(gram)}^{grams * step:f}" for gram in chosen]
        return " ".join(clauses)

    return _look_up(texts, _full_text(graph, kb, "words", query, limit), None)


def by_trigrams(graph: Graph, kb: Kb, texts: Iterable[str], limit: int = 20) -> Hits:
    """The entities of the `limit` names with the best BM25 of all trigrams. Slower than `similar`, and finds a word
    inside another."""

    def query(key: str) -> str:
        grams = dict.fromkeys(gram for word in key.split() for gram in trigrams(word))
        return f"grams:({' '.join(map(_escaped, list(grams)[:MAX_QUERY_TRIGRAMS]))})"

    return _look_up(texts, _full_text(graph, kb, "words", query, limit), None)


def with_all_words(graph: Graph, kb: Kb, texts: Iterable[str], limit: int = 20) -> Hits:
    """The entities of the `limit` shortest names that have every word: `Bill Clinton` for `Clinton`."""

    def query(key: str) -> str:
        return " ".join(f"+key:{_escaped(word)}" for word in key.split()[:MAX_QUERY_WORDS])

    return _look_up(texts, _full_text(graph, kb, "words", query, limit), None)


def by_initials(graph: Graph, kb: Kb, texts: Iterable[str], limit: int = 20) -> Hits:
    """The entities of `limit` names whose words begin with these letters, "of" and the like aside."""

    def query(key: str) -> str:
        is_acronym = key.isascii() and key.isalpha() and SHORTEST_ACRONYM <= len(key) <= LONGEST_ACRONYM
        return "/" + " ((and|for|of|the|de) )*".join(f"{letter}[a-z]+" for letter in key) + "/" if is_acronym else ""

    return _look_up(texts, _full_text(graph, kb, "spelling", query, limit), None)


def search(graph: Graph, kb: Kb, texts: Iterable[str], limit: int = 20) -> Hits:
    """Exact matches, then those one edit away, then similar names, until there are `limit`."""
    found = exact(graph, kb, texts, limit)
    for looser in (one_edit, similar):
        for text, hits in looser(graph, kb, [text for text in found if len(found[text]) < limit], limit).items():
            found[text] = _first_of_each_entity(found[text] + hits)[:limit]
    return found


def _escaped(term: str) -> str:
    # Keys are in lower case, so AND, OR and NOT are mere words.
    return _LUCENE_SYNTAX.sub(r"\\\1", term)


_Search = Callable[[list[str]], list[dict[str, Any]]]


def _full_text(graph: Graph, kb: Kb, index: str, query: Callable[[str], str], names: int) -> _Search:
    def search(keys: list[str]) -> list[dict[str, Any]]:
        searches = [(key, text) for key in keys if (text := query(key))]
        parameters = {"index": kb.index(index), "searches": searches, "names": names, "limit": NAMESAKES_OF_NEAR_MATCH}
        return graph.read("kb/full_text", parameters) if searches else []

    return search


def _look_up(texts: Iterable[str], search: _Search, limit: int | None, smallest: int = SMALLEST_FULL_TEXT_PART) -> Hits:
    keys = {text: name_key(text) for text in texts}
    found: Hits = {}
    for rows in in_parts(search, list(filter(None, dict.fromkeys(keys.values()))), BATCH, smallest):
        for key, own in rows[0]["found"] if rows else ():
            hits = [Hit(Entity(*entity), name, text, naming, score) for entity, name, text, naming, score in own]
            hits.sort(key=lambda hit: (-hit.score, -hit.entity.popularity, hit.entity.iri, hit.key))
            found[key] = _first_of_each_entity(hits)[:limit]
    return {text: found.get(key, []) for text, key in keys.items()}


def _first_of_each_entity(hits: list[Hit]) -> list[Hit]:
    first: dict[int, Hit] = {}
    for hit in hits:
        first.setdefault(hit.entity.node, hit)
    return list(first.values())
