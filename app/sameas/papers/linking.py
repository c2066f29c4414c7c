"""Linking concepts to a knowledge base: the text linker links their mentions, and those vote."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from sameas.papers.merging import label_of
from sameas.papers.names import without_asides
from sameas.papers.results import Concept, Paper
from sameas.text.api import link_text
from sameas.text.results import Mention

_MAX_VOTERS = 5

Span = tuple[int, int]


def linked(papers: Sequence[Paper], kb: str) -> list[Paper]:
    return [_linked(paper, kb) for paper in papers]


def _linked(paper: Paper, kb: str) -> Paper:
    voters = [_voters(paper, concept) for concept in paper.concepts]
    spans = sorted({span for some in voters for span in some})
    mentions = link_text(paper.text, kb, spans=spans, save=False).mentions if spans else []
    answers = {(mention.start, mention.end): mention for mention in mentions}
    concepts = (_elected(concept, some, answers) for concept, some in zip(paper.concepts, voters, strict=True))
    return replace(paper, kb=kb, concepts=tuple(concepts))


def _voters(paper: Paper, concept: Concept) -> list[Span]:
    """The first mention of each spelling, without its article and its acronym in brackets. "It" has no vote."""
    spans: dict[str, Span] = {}
    for mention in (paper.mentions[position] for position in concept.mentions):
        name = label_of(without_asides(mention.text))
        if mention.kind != "other" and name.strip():
            start = mention.start + mention.text.find(name)
            spans.setdefault(name, (start, start + len(name)) if name in mention.text else (mention.start, mention.end))
    return list(spans.values())[:_MAX_VOTERS]


def _elected(concept: Concept, voters: Sequence[Span], answers: Mapping[Span, Mention]) -> Concept:
    scores = defaultdict(list)
    for mention in (answers[span] for span in voters):
        if mention.entity:
            scores[mention.entity].append(mention.score)
    if not scores:
        return concept
    entity = max(scores, key=lambda iri: sum(scores[iri]))
    return replace(concept, entity=entity, score=max(scores[entity]))
