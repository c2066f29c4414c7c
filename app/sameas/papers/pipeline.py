"""From papers' text to merged concepts and their relations, step by step."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from sameas.graph import Graph
from sameas.models.embeddings import Embedder
from sameas.models.llm import LLM
from sameas.papers.coreference import merging, splits
from sameas.papers.coreference.cliques import Clique, disjoint_cliques
from sameas.papers.coreference.entities import Entity, merge_same_names
from sameas.papers.judges.asking import Asking
from sameas.papers.judges.rules import Rules
from sameas.papers.mentions.phrases import Found, Phrase, analyse
from sameas.papers.reading import Reading, read
from sameas.papers.results import Judgement, Paper, PaperMention, Relation
from sameas_loaders.papers import Manuscript


@dataclass(frozen=True)
class Method:
    embedder: Embedder
    threshold: float
    llm: LLM | None


@dataclass(frozen=True)
class Draft:
    """A paper whose pairs have been judged and are not yet merged."""

    judge: Rules | Asking
    phrases: list[Phrase]
    entities: list[Entity]
    judgements: list[Judgement]


def build(graph: Graph, manuscripts: Sequence[Manuscript], method: Method) -> list[Paper]:
    drafts = [judge_pairs(read(manuscript), method) for manuscript in manuscripts]
    return [merge(draft, cliques) for draft, cliques in zip(drafts, find_cliques(graph, drafts), strict=True)]


def judge_pairs(reading: Reading, method: Method) -> Draft:
    judge = Asking(reading, method.llm) if method.llm else Rules(reading)
    spans = reading.manuscript.spans
    given = None if spans is None else [Found(s.start, s.end, (s.type,) if s.type else ()) for s in spans]
    phrases = analyse(reading, judge.find_mentions() if given is None else given)
    entities = judge.describe(merge_same_names(phrases))
    return Draft(judge, phrases, entities, judge.judge(phrases, entities, method.embedder, method.threshold))


def find_cliques(graph: Graph, drafts: Sequence[Draft]) -> list[list[Clique]]:
    """One search serves all the papers: each one's mentions are numbered on from the last one's."""
    offsets = [0, *accumulate(len(draft.phrases) for draft in drafts)]
    edges = {
        (offset + judgement.first, offset + judgement.second): judgement.cosine
        for draft, offset in zip(drafts, offsets, strict=False)
        for judgement in draft.judgements
        if judgement.same and judgement.cosine is not None
    }
    cliques: list[list[Clique]] = [[] for _ in drafts]
    for clique in disjoint_cliques(graph, edges):
        paper = bisect_right(offsets, clique[0]) - 1
        cliques[paper].append(tuple(node - offsets[paper] for node in clique))
    return cliques


def merge(draft: Draft, cliques: Sequence[Clique]) -> Paper:
    groups = merging.merged_groups(draft.entities, cliques, draft.judgements)
    paper = merging.with_concepts(_unmerged(draft, groups), groups)
    by_iri = {concept.iri: concept for concept in paper.concepts}
    relations = tuple(
        Relation(
            subject="",
            predicate=said.predicate,
            object="",
            # What the paper presents may be named in another sentence, but always in an earlier one.
            sentence=paper.sentence_of(paper.mentions[max(said.subject, said.object)]),
            subject_mention=said.subject,
            object_mention=said.object,
            words=said.words,
            score=said.score,
            judge=said.judge,
        )
        for said in draft.judge.relate(draft.phrases, [by_iri[mention.concept] for mention in paper.mentions])
    )
    llm = draft.judge.llm.model if isinstance(draft.judge, Asking) and draft.judge.helped else None
    return merging.with_concepts(replace(paper, relations=relations, llm=llm), groups)


def with_splits(papers: Sequence[Paper], decided: Mapping[str, Sequence[splits.Split]]) -> list[Paper]:
    return [splits.applied(paper, decided[paper.id]) if paper.id in decided else paper for paper in papers]


def _unmerged(draft: Draft, groups: Sequence[int]) -> Paper:
    reading = draft.judge.reading
    source = reading.manuscript
    descriptions = {entity.position: entity.description for entity in draft.entities}
    iris = merging.mention_iris(source.id, [(phrase.start, phrase.end) for phrase in draft.phrases])
    mentions = tuple(
        PaperMention(
            iri=iris[position],
            start=phrase.start,
            end=phrase.end,
            text=phrase.text,
            kind=phrase.kind,
            types=phrase.types,
            key=phrase.key,
            sentence_start=reading.sentence_span(phrase.start)[0],
            sentence_end=reading.sentence_span(phrase.end - 1)[1],
            description=descriptions.get(position, ""),
            group=groups[position],
            concept="",
        )
        for position, phrase in enumerate(draft.phrases)
    )
    return Paper(
        id=source.id,
        iri=merging.paper_iri(source.id),
        source=source.source,
        title=source.title,
        authors=source.authors,
        keywords=source.keywords,
        abstract=source.abstract,
        text=source.text,
        sections=source.sections,
        llm=None,
        kb=None,
        mentions=mentions,
        concepts=(),
        relations=(),
        judgements=tuple(sorted(draft.judgements, key=lambda judgement: (judgement.first, judgement.second))),
    )
