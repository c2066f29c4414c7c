"""Linking concepts to a knowledge base: the text linker links their mentions, and those vote.

The linker takes a given span for the name of an entity and finds the nearest. Most of a paper's phrases are in no
knowledge base, so it is given only those that are, and chooses among the entities that bear the name.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from sameas.graph import Graph
from sameas.kb import lookup
from sameas.kb.candidates import Stage, cascade
from sameas.kb.model import Kb
from sameas.language.words import singular
from sameas.names.forms import respellings
from sameas.names.normalise import fold
from sameas.papers.coreference.merging import label_of
from sameas.papers.mentions.names import without_asides
from sameas.papers.results import Concept, Paper
from sameas.papers.store.corrections import as_decided
from sameas.text.api import link_text
from sameas.text.results import Mention

MIN_SCORE = 0.5

_MAX_VOTERS = 5
_NAMESAKES = 200
_LONGEST_ACRONYM = 5

Span = tuple[int, int]
Voters = dict[str, Span]  # By spelling.


def linked(graph: Graph, kb: Kb, paper: Paper) -> Paper:
    voters = [_voters(paper, concept) for concept in paper.concepts]
    namesakes = _namesakes(graph, kb, {name for some in voters for name in some}, paper.text)
    spans = sorted({span for some in voters for name, span in some.items() if namesakes[name]})
    mentions = link_text(paper.text, kb.name, spans=spans, save=False).mentions if spans else []
    answers = {(mention.start, mention.end): mention for mention in mentions}
    concepts = []
    for concept, some in zip(paper.concepts, voters, strict=True):
        votes = [answers[span] for span in some.values() if span in answers]
        concepts.append(_elected(concept, votes, set().union(*(namesakes[name] for name in some))))
    return as_decided(graph, kb, replace(paper, kb=kb.name, concepts=tuple(concepts)))


def _voters(paper: Paper, concept: Concept) -> Voters:
    """The first mention of each spelling, without its article and its aside. "It" has no vote."""
    voters: Voters = {}
    for mention in (paper.mentions[position] for position in concept.mentions):
        name = label_of(without_asides(mention.text))
        is_defined_acronym = name.removesuffix("s").isupper() and len(mention.key) > 2 * len(name)
        # The paper has said what its acronym stands for, whatever else the knowledge base knows by those letters.
        if mention.kind != "other" and not (is_defined_acronym and voters):
            start = mention.start + mention.text.find(name)
            voters.setdefault(
                name, (start, start + len(name)) if name in mention.text else (mention.start, mention.end)
            )
    return {name: span for name, span in list(voters.items())[:_MAX_VOTERS] if span[0] < span[1]}


def _namesakes(graph: Graph, kb: Kb, names: set[str], text: str) -> Mapping[str, set[str]]:
    """The IRIs of the entities with each name, in the singular or as it stands."""

    def forms(name: str, _: object) -> list[tuple[str, None]]:
        return [(form, None) for form in (name, " ".join(map(singular, name.split())), *respellings(name))]

    found = cascade(graph, kb, names, [Stage(lookup.exact, _NAMESAKES, forms)])
    words = f" {fold(text)} "
    return {
        name: {hit.entity.iri for _, hits in own for hit in hits if _is_credible(hit, words)}
        for name, own in found.items()
    }


def _is_credible(hit: lookup.Hit, words: str) -> bool:
    """A few capitals stand for something else in every field, so the paper must also have the entity's full name."""
    is_acronym = hit.text.isupper() and len(hit.text) <= _LONGEST_ACRONYM
    return not is_acronym or f" {fold(hit.entity.name)} " in words


def _elected(concept: Concept, votes: Sequence[Mention], eligible: set[str]) -> Concept:
    scores = defaultdict(list)
    for vote in votes:
        if vote.entity and vote.entity in eligible and vote.score >= MIN_SCORE:
            scores[vote.entity].append(vote.score)
    if not scores:
        return concept
    entity = max(scores, key=lambda iri: sum(scores[iri]))
    return replace(concept, entity=entity, score=max(scores[entity]))
