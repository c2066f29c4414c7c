"""Linking a batch of documents, step by step."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import replace

from sameas.graph import Graph
from sameas.kb import lookup
from sameas.kb.model import Kb
from sameas.text import corrections
from sameas.text.candidates.search import find_candidates
from sameas.text.disambiguation import auto, neighborhood, nil, paths
from sameas.text.mentions import detection
from sameas.text.mentions.coreference import Span
from sameas.text.mentions.passages import MentionGroup, Passage, passages_of
from sameas.text.model import Candidates
from sameas.text.options import Options
from sameas.text.output.explanation import explain
from sameas.text.results import LinkedDocument, Mention, MentionCandidate
from sameas.text.store.documents import stored_decisions
from sameas.util.batching import batched_by_weight
from sameas.util.progress import Advance
from sameas_loaders.documents import Document

GROUPS_AT_ONCE = 1_000


def link(
    graph: Graph, kb: Kb, documents: Sequence[Document], options: Options, advance: Advance = lambda steps=1: None
) -> list[LinkedDocument]:
    """`advance` is told of each mention that is done."""
    spans = _find_spans(graph, kb, documents, options)
    cut = [passages_of(document.text, own, options.words) for document, own in zip(documents, spans, strict=True)]
    detected = {p for d, own in zip(documents, cut, strict=True) if d.spans is None for p in own}
    answers: dict[MentionGroup, Mention] = {}
    for passages in batched_by_weight((p for own in cut for p in own), lambda p: len(p.groups), GROUPS_AT_ONCE):
        candidates = find_candidates(graph, kb, passages, options.words, widely=options.method != "paths")
        _score(graph, kb, passages, candidates, options, detected)
        explained = explain(graph, kb, candidates) if options.explain else {}
        answers |= {group: _answer(group, candidates, explained.get(group, []), options) for group in candidates}
        advance(sum(len(group.spans) for group in candidates))

    decided = stored_decisions(graph, kb, [document.key for document in documents])
    linked = []
    for document, own_spans, passages in zip(documents, spans, cut, strict=True):
        mentions = _mentions(document.text, own_spans, passages, answers)
        if document.spans is None:  # An ordinary word that turns out to mean nothing here was no mention.
            mentions = [mention for mention in mentions if mention.entity or not mention.text.islower()]
        if decisions := decided.get(document.key):
            fixed = document.spans is not None
            mentions = corrections.with_decisions(document.id, document.text, mentions, decisions, fixed)
        linked.append(
            LinkedDocument(
                id=document.id,
                text=document.text,
                mentions=mentions,
                kb=kb.name,
                method=options.method,
                source=document.source,
            )
        )
    return linked


def _find_spans(graph: Graph, kb: Kb, documents: Sequence[Document], options: Options) -> list[Sequence[Span]]:
    proposed = {d: detection.propose(d.text, options.words, options.ner) for d in documents if d.spans is None}
    known = lookup.known_keys(graph, kb, {key for proposals in proposed.values() for key in proposals.keys})
    return [detection.choose(proposed[d], known) if d.spans is None else d.spans for d in documents]


def _score(
    graph: Graph, kb: Kb, passages: Sequence[Passage], candidates: Candidates, options: Options, detected: Set[Passage]
) -> None:
    if options.method == "paths":
        paths.score(graph, kb, passages, candidates, options.centrality)
    elif options.method == "neighborhood":
        neighborhood.score(graph, kb, passages, candidates)
    else:
        auto.score(graph, kb, passages, candidates)
    if options.method != "paths":  # Its scores are shares of relevance, with none for NIL.
        for passage in detected & set(passages):
            nil.discount(passage, candidates, kb.entities)
    for listed in candidates.values():
        listed.sort(key=lambda c: (-round(c.score, 9), -c.entity.popularity, c.entity.iri))


def _answer(
    group: MentionGroup, candidates: Candidates, explained: list[MentionCandidate], options: Options
) -> Mention:
    """The group's first mention. What its candidates' scores leave of 1 is the chance that none is right."""
    (start, end), listed = group.spans[0], candidates[group]
    if not listed or listed[0].score < max(options.min_score, 1 - sum(candidate.score for candidate in listed)):
        return Mention(start=start, end=end, text=group.text, entity=None, candidates=explained)
    entity = listed[0].entity
    return Mention(
        start=start,
        end=end,
        text=group.text,
        entity=entity.iri,
        name=entity.name,
        description=entity.description,
        score=round(listed[0].score, 4),
        candidates=explained,
    )


def _mentions(
    text: str, spans: Sequence[Span], passages: Sequence[Passage], answers: Mapping[MentionGroup, Mention]
) -> list[Mention]:
    by_span = {span: answers[group] for passage in passages for group in passage.groups for span in group.spans}
    return [replace(by_span[start, end], start=start, end=end, text=text[start:end]) for start, end in spans]
