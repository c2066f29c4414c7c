"""Linking a batch of documents, step by step."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, nullcontext
from dataclasses import replace
from itertools import starmap

from sameas.graph import Graph
from sameas.graph.gds import needed_algorithms
from sameas.kb.candidates import Found, Remembered
from sameas.kb.catalog import term_statistics
from sameas.kb.learned import model_for
from sameas.kb.model import Kb
from sameas.kb.precedents import read_precedents
from sameas.language.languages import Language, language_called, language_of
from sameas.models.embeddings import load_embedder
from sameas.text import corrections, review
from sameas.text.candidates.forms import Form
from sameas.text.candidates.search import find_candidates, look_up
from sameas.text.context import NO_EMBEDDER, Context
from sameas.text.disambiguation import auto, neighborhood, nil, paths
from sameas.text.disambiguation.model import TEXT, is_linked
from sameas.text.mentions.coreference import Span
from sameas.text.mentions.detection import detect
from sameas.text.mentions.passages import MentionGroup, Passage, passages_of
from sameas.text.model import Candidate, Candidates
from sameas.text.options import Options
from sameas.text.output.explanation import explain
from sameas.text.results import LinkedDocument, Mention, MentionCandidate
from sameas.text.store.documents import stored_decisions
from sameas.text.survey.making import survey_of
from sameas.util.batching import batched_by_weight, in_background
from sameas.util.progress import Advance
from sameas_loaders.documents import Document

GROUPS_AT_ONCE = 250
_Batch = list[tuple[int, Passage]]
"""Passages, each with its document's number."""


def link(
    graph: Graph, kb: Kb, documents: Sequence[Document], options: Options, advance: Advance = lambda steps=1: None
) -> list[LinkedDocument]:
    """`advance` is told of each mention that is done."""
    answers: list[dict[Span, Mention]] = [{} for _ in documents]
    rivals: list[dict[Span, tuple[Span, Sequence[Candidate]]]] = [{} for _ in documents]
    context = context_of(graph, kb, options)
    with needed_algorithms(graph) if options.method == "paths" and options.centrality != "degree" else nullcontext():
        for batch, candidates in _weighed_batches(context, documents, options):
            explained = explain(graph, kb, candidates) if options.explain else {}
            for number, passage in batch:
                for group in passage.groups:
                    answer = _answer(context, group, candidates[group], explained.get(group, []), options)
                    answers[number].update(dict.fromkeys(group.spans, answer))
                    rivals[number].update(review.rivals_of(group, candidates[group]))
            advance(sum(len(group.spans) for group in candidates))

    decided = stored_decisions(graph, kb, [document.key for document in documents])
    linked = []
    for document, own, offered in zip(documents, answers, rivals, strict=True):
        spans = sorted(own) if document.spans is None else document.spans
        mentions = [
            replace(own[start, end], start=start, end=end, text=document.text[start:end]) for start, end in spans
        ]
        if document.spans is None:  # An ordinary word that turns out to mean nothing here was no mention.
            mentions = [mention for mention in mentions if mention.entity or not mention.text.islower()]
        if decisions := decided.get(document.key):
            fixed = document.spans is not None
            mentions = corrections.with_decisions(document.id, document.text, mentions, decisions, fixed)
        linked.append(
            LinkedDocument(
                id=document.id,
                text=document.text,
                mentions=review.reviewed(graph, kb, document, mentions, offered),
                kb=kb.name,
                method=options.method,
                source=document.source,
            )
        )
    return linked


def context_of(graph: Graph, kb: Kb, options: Options) -> Context:
    if options.embedder and options.embedder != NO_EMBEDDER:
        load_embedder(options.embedder)  # So that a wrong name is said at once, and not when it is first needed.
    return Context(
        graph,
        kb,
        survey_of(graph, kb),
        term_statistics(graph, kb),
        options.words,
        read_precedents(graph, kb),
        model_for(graph, kb.name, TEXT),
        options.embedder,
        options.explain,
    )


def weighed(
    context: Context, documents: Sequence[Document], options: Options
) -> Iterator[tuple[int, Passage, Candidates]]:
    """Each passage with its document's number, and its groups' candidates with their features, for fitting."""
    for batch, candidates in _weighed_batches(context, documents, options):
        yield from ((number, passage, candidates) for number, passage in batch)


def _weighed_batches(
    context: Context, documents: Sequence[Document], options: Options
) -> Iterator[tuple[_Batch, Candidates]]:
    chosen = language_called(options.language) if options.language else None
    languages = [chosen or language_of(document.text, context.survey.language) for document in documents]
    spans = _find_spans(context, documents, languages, options)
    cut = (_passages(context, *each) for each in zip(documents, spans, languages, strict=True))
    numbered = ((number, passage) for number, own in enumerate(cut) for passage in own)
    batches = batched_by_weight(numbered, lambda each: len(each[1].groups), GROUPS_AT_ONCE)
    widely, remembered = options.method != "paths", Remembered()

    def looked_up(batch: _Batch) -> tuple[_Batch, Mapping[MentionGroup, Found[Form]]]:
        return batch, look_up(context, [passage for _, passage in batch], widely, remembered)

    def found(batch: _Batch, hits: Mapping[MentionGroup, Found[Form]]) -> tuple[_Batch, Candidates]:
        return batch, find_candidates(context, [passage for _, passage in batch], hits, widely)

    def scored(each: tuple[_Batch, Candidates]) -> tuple[_Batch, Candidates]:
        _score(context, [passage for _, passage in each[0]], each[1], options)
        return each

    # Neo4j works on one batch while Python works on another. What can take minutes at first need stays in this thread,
    # where it shows progress and can be interrupted: embedding all names, and the other methods' edges and projections.
    with closing(in_background(looked_up, batches, ahead=1)) as hits:
        listed = starmap(found, hits)
        yield from in_background(scored, listed, 2, threads=2) if options.method == "auto" else map(scored, listed)


def _find_spans(
    context: Context, documents: Sequence[Document], languages: Sequence[Language], options: Options
) -> list[Sequence[Span]]:
    unmarked = [(d.text, language) for d, language in zip(documents, languages, strict=True) if d.spans is None]
    found = iter(detect(context, unmarked, options.ner))
    return [next(found) if document.spans is None else document.spans for document in documents]


def _passages(context: Context, document: Document, spans: Sequence[Span], language: Language) -> list[Passage]:
    cut = passages_of(document.text, spans, context.words, language, context.survey)
    scope = corrections.scope_of(document.key)
    return [replace(passage, scope=scope, is_detected=document.spans is None) for passage in cut]


def _score(context: Context, passages: Sequence[Passage], candidates: Candidates, options: Options) -> None:
    if options.method == "paths":
        paths.score(context, passages, candidates, options.centrality)
    elif options.method == "neighborhood":
        neighborhood.score(context, passages, candidates)
    else:
        auto.score(context, passages, candidates)
    if options.method != "paths":  # Its scores are shares of relevance, with none for NIL.
        for passage in (passage for passage in passages if passage.is_detected):
            nil.discount(context, passage, candidates)
    for listed in candidates.values():
        listed.sort(key=lambda c: (-round(c.score, 9), -c.entity.popularity, c.entity.iri))


def _answer(
    context: Context, group: MentionGroup, listed: list[Candidate], explained: list[MentionCandidate], options: Options
) -> Mention:
    """The group's first mention."""
    start, end = group.spans[0]
    if not is_linked([c.score for c in listed], context.survey.is_of_terms) or listed[0].score < options.min_score:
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
