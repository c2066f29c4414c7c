"""A document's mentions as cases for an LLM to review."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sameas import reviewer
from sameas.graph import Graph
from sameas.kb.model import Kb
from sameas.reviewer import entities
from sameas.reviewer.cases import MAX_OPTIONS
from sameas.text.mentions.coreference import Span
from sameas.text.mentions.passages import MentionGroup
from sameas.text.model import Candidate
from sameas.text.results import Mention
from sameas_loaders.documents import Document

_AROUND = 160  # Characters.

Rivals = Mapping[Span, tuple[Span, Sequence[Candidate]]]
"""For each mention, the first of its group and the group's candidates."""


def rivals_of(group: MentionGroup, listed: Sequence[Candidate]) -> Rivals:
    return dict.fromkeys(group.spans, (group.spans[0], listed[:MAX_OPTIONS])) if reviewer.current() else {}


def reviewed(graph: Graph, kb: Kb, document: Document, mentions: list[Mention], rivals: Rivals) -> list[Mention]:
    """With the verdicts of the run's reviewer, if it has one. A group is asked about once."""
    if (reviewing := reviewer.current()) is None:
        return mentions
    undecided = {span: rivals[span] for m in mentions if not m.confirmed and (span := (m.start, m.end)) in rivals}
    cases = (_case(document, m, *undecided[m.start, m.end]) for m in mentions if (m.start, m.end) in undecided)
    verdicts = reviewing.review(cases, entities.owner_of(kb), entities.describing(graph, kb))

    def judged(mention: Mention) -> Mention:
        first, listed = undecided.get((mention.start, mention.end), (None, ()))
        if (verdict := verdicts.get((document.key, document.text, first))) is None:
            return mention
        entity = next((candidate.entity for candidate in listed if candidate.entity.iri == verdict.choice), None)
        if entity is None:
            return replace(mention, entity=None, name=None, description=None, score=0.0, review=verdict.text)
        known = replace(mention, entity=entity.iri, name=entity.name, description=entity.description)
        return replace(known, score=verdict.score, review=verdict.text)

    return [judged(mention) for mention in mentions]


def _case(document: Document, mention: Mention, first: Span, listed: Sequence[Candidate]) -> reviewer.Case:
    before = document.text[max(0, mention.start - _AROUND) : mention.start]
    after = document.text[mention.end : mention.end + _AROUND]
    return reviewer.Case(
        (document.key, document.text, first),
        {"text": mention.text, "context": f"{before}[[{mention.text}]]{after}"},
        [entities.option_of(candidate.entity, candidate.score, candidate.matched) for candidate in listed],
        mention.entity,
    )
