"""People's decisions about which entity a concept is. Each is tied to the concept's name in its paper."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from sameas.graph import Graph
from sameas.kb import links
from sameas.kb.model import Kb
from sameas.papers.coreference.merging import naming_mention
from sameas.papers.results import Concept, Paper
from sameas.util.progress import warn
from sameas_loaders.messages import some

_AROUND = 60


def scope_of(paper_id: str) -> str:
    return f"paper:{paper_id}"


def place_of(paper: Paper, concept: Concept) -> str:
    """The name, and the words around it, which tell apart two concepts of one name."""
    mention = naming_mention(paper.mentions, concept.mentions)
    return f"{mention.key}\n{_around(paper, mention.start, mention.end)}"


def _around(paper: Paper, start: int, end: int) -> str:
    return " ".join(paper.text[max(start - _AROUND, 0) : end + _AROUND].split())


def decided(graph: Graph, kb: Kb, papers: Sequence[Paper]) -> dict[links.Decision, str | None]:
    """The decisions, the oldest first, each with the IRI of its concept, or None if that is not sure."""
    stored = links.decisions(graph, kb, [scope_of(paper.id) for paper in papers])
    found: dict[links.Decision, str | None] = {}
    for paper in (paper for paper in papers if scope_of(paper.id) in stored):
        holders = defaultdict(set)
        for concept in paper.concepts:
            for mention in (paper.mentions[position] for position in concept.mentions):
                holders[mention.key].add(concept.iri)
                holders[f"{mention.key}\n{_around(paper, mention.start, mention.end)}"].add(concept.iri)
        for place, decision in stored[scope_of(paper.id)].items():
            iris = holders[place] or holders[place.partition("\n")[0]]
            found[decision] = min(iris) if len(iris) == 1 else None
    return found


def as_decided(graph: Graph, kb: Kb, paper: Paper) -> Paper:
    found = decided(graph, kb, [paper])
    if waiting := [decision.place.partition("\n")[0] for decision, iri in found.items() if iri is None]:
        warn(f"{paper.id}: these corrections wait, since no one concept has their name now: {some(waiting)}.")
    latest = {iri: decision.iri for decision, iri in found.items()}
    concepts = (with_entity(each, latest[each.iri]) if each.iri in latest else each for each in paper.concepts)
    return replace(paper, concepts=tuple(concepts))


def with_entity(concept: Concept, entity: str | None) -> Concept:
    return replace(concept, entity=entity, score=1.0 if entity else None)
