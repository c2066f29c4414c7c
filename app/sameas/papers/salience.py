"""How much a concept matters to its paper: how specific it is, where and how often it stands, and how central it is."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, combinations

from sameas.graph import Graph
from sameas.language.specificity import specificity
from sameas.language.tagging import is_common_word
from sameas.language.words import singular
from sameas.names.normalise import fold
from sameas.papers.mentions.names import without_asides
from sameas.papers.results import Concept, Paper
from sameas.papers.store import similarity_graph
from sameas.scoring import AGAINST, FOR, Feature, Model, Values, chances

_LAST_PART = 0.9
_OPENING = 1_500  # Characters that stand in for an abstract.
_LONGEST_TITLE = 200
_NEIGHBOURS = 12  # Of a sentence's concepts, so many are tied to one another.
_LEAST_RANK = 0.01
_A_RELATION = 2.0  # What it weighs, in sentences that are shared.

# The sets favour such words as "accuracy" and "cells", which tell a reader little, so `common_word` is set by hand.
SALIENCE = Model(
    "paper_salience",
    (
        Feature("mentions", "frequency", "it is mentioned often", FOR),
        Feature("in_title", "place", "it is in the title", FOR, held=True),
        Feature("in_abstract", "place", "it is in the abstract", FOR),
        Feature("in_heading", "place", "it is in a heading or among the keywords", FOR, held=True),
        Feature("at_end", "place", "it is in the paper's last part", FOR),
        Feature("named", "specificity", "it is a name", FOR),
        Feature("coined", "specificity", "it has capitals or digits inside a word", FOR),
        Feature("rarity", "specificity", "its rarest word is rare in general English", FOR),
        Feature("judging", "specificity", "it begins with something like a word of praise", AGAINST),
        Feature("common_word", "specificity", "it is one word of general English", AGAINST, held=True),
        Feature("author", "specificity", "it is one of the paper's authors", AGAINST, held=True),
        Feature("symbol", "specificity", "it has one or two letters", AGAINST),
        Feature("unnamed", "specificity", "it has no name, as 'the method' has none", AGAINST, held=True),
        Feature("centrality", "centrality", "its PageRank, from the concepts of the abstract, is high", FOR),
    ),
)


def rated(graph: Graph, papers: Sequence[Paper]) -> list[Paper]:
    """The papers with a salience on each concept. Of n named concepts, about the foremost 2√n reach one half."""
    rated_papers = []
    for paper, described in zip(papers, features(graph, papers), strict=True):
        odds = [SALIENCE.log_odds(values) for values in described]
        named = sorted((own for own, c in zip(odds, paper.concepts, strict=True) if c.kind != "other"), reverse=True)
        cut = min(named[: math.ceil(2 * math.sqrt(len(named)))], default=0.0)
        concepts = (
            replace(concept, salience=round(chances([own - cut])[0], 4))
            for concept, own in zip(paper.concepts, odds, strict=True)
        )
        rated_papers.append(replace(paper, concepts=tuple(concepts)))
    return rated_papers


def features(graph: Graph, papers: Sequence[Paper]) -> list[list[Values]]:
    """One projection serves all the papers: each one's concepts are numbered on from the last one's."""
    offsets = [0, *accumulate(len(paper.concepts) for paper in papers)]
    edges = [
        (offset + one, offset + other, weight)
        for paper, offset in zip(papers, offsets, strict=False)
        for (one, other), weight in _ties(paper).items()
    ]
    sources = [
        offset + number
        for paper, offset in zip(papers, offsets, strict=False)
        for number, concept in enumerate(paper.concepts)
        if paper.mentions[concept.mentions[0]].start < paper.mentions[0].start + _OPENING
    ]
    ranks = similarity_graph.page_ranks(graph, edges, sources)
    return [
        list(_described(paper, [ranks.get(offset + number, 0.0) for number in range(len(paper.concepts))]))
        for paper, offset in zip(papers, offsets, strict=False)
    ]


def _ties(paper: Paper) -> dict[tuple[int, int], float]:
    """Concepts are tied by their relations, and by the sentences that they share."""
    number = {concept.iri: index for index, concept in enumerate(paper.concepts)}
    sentences: dict[int, dict[int, None]] = defaultdict(dict)
    for mention in paper.mentions:
        sentences[mention.sentence_start][number[mention.concept]] = None
    ties: dict[tuple[int, int], float] = defaultdict(float)
    for members in sentences.values():
        near = sorted(list(members)[:_NEIGHBOURS])
        for pair in combinations(near, 2):
            ties[pair] += 1 / (len(near) - 1)
    for relation in paper.relations:
        one, other = sorted((number[relation.subject], number[relation.object]))
        ties[one, other] += _A_RELATION
    return ties


def _described(paper: Paper, ranks: Sequence[float]) -> Iterator[Values]:
    first_line = paper.text[:_LONGEST_TITLE].partition("\n")[0]
    title, abstract = _plain(paper.title or first_line), _plain(paper.abstract or paper.text[:_OPENING])
    headings = {_plain(heading) for heading in (*paper.keywords, *(section.title for section in paper.sections))}
    all_headings = "|".join(headings)
    authors = set(map(_plain, paper.authors))
    for concept, rank in zip(paper.concepts, ranks, strict=True):
        mentions = [paper.mentions[position] for position in concept.mentions]
        names = {_plain(without_asides(name)) for name in (concept.label, *concept.aliases)}
        specific = _specific(concept)
        # A common word is in a title as a part of some longer term.
        telling = 1 - specific["common_word"]
        yield specific | {
            "mentions": math.log(len(mentions)),
            "author": not authors.isdisjoint(names),
            "in_title": telling * any(name in title for name in names),
            "in_abstract": telling * any(name in abstract for name in names),
            "in_heading": telling * any(name in all_headings for name in names),
            "at_end": mentions[-1].start >= _LAST_PART * len(paper.text),
            "centrality": math.log(rank + _LEAST_RANK),
        }


def _specific(concept: Concept) -> Values:
    name = without_asides(concept.label)
    words = name.split() or [name]
    traits = [specificity(word) for word in words]
    is_coined = any(word[1:] != word[1:].lower() or any(map(str.isdigit, word)) for word in words)
    return {
        "named": concept.kind == "named",
        "coined": is_coined,
        "rarity": max(trait.rarity for trait in traits),
        "judging": traits[0].judging,
        "common_word": len(words) == 1 and not is_coined and is_common_word(name),
        "symbol": sum(map(str.isalpha, name)) <= 2,
        "unnamed": concept.kind == "other",
    }


def _plain(text: str) -> str:
    return f" {' '.join(map(singular, fold(text).split()))} "
