"""The default order of topics: how often, how early, how rare, how near in meaning and how well connected."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from sameas.graph import Row
from sameas.kb import facts
from sameas.kb.model import Entity
from sameas.language.languages import language_of
from sameas.names.normalise import name_key
from sameas.scoring import AGAINST, FOR, Feature, Model, Values
from sameas.scoring.model import BASE
from sameas.text.candidates.meaning import embedder_for
from sameas.text.context import Context
from sameas.text.disambiguation.embeddings import described_as
from sameas.text.results import LinkedDocument, Topic
from sameas.text.store import reach
from sameas.text.store.vectors import entity_vectors
from sameas.text.topics.aggregation import knee

TOPICS = Model(
    "topics",
    (
        Feature(BASE, "count", "it is a topic at all"),
        Feature("often", "count", "the text names it often", FOR),
        Feature("late", "place", "the text first names it late", AGAINST),
        Feature("spread", "place", "the text names it all through", FOR),
        Feature("common", "rarity", "many of the other texts name it too", AGAINST),
        Feature("words", "rarity", "its name has several words", FOR),
        Feature("meaning", "meaning", "it is near the whole text in meaning", FOR),
        Feature("connected", "graph", "the knowledge base ties it to the text's other concepts", FOR),
        Feature("implied", "graph", "the text names only things that belong to it", AGAINST),
    ),
)
COMPARED = 40
"""So many of the likeliest are compared by meaning, and so many at most are given."""
FEWEST = 5
EXCERPTS, EXCERPT_CHARACTERS = 4, 500
OPENING_CHARACTERS = 200


@dataclass(eq=False)
class Concept:
    entity: Entity
    weight: float = 0.0
    """The sum of its mentions' scores."""
    places: list[tuple[int, int]] = field(default_factory=list)
    """Of each mention, its document's number and its start."""
    features: Values = field(default_factory=dict)


def rank_topics(context: Context, groups: Sequence[Sequence[LinkedDocument]]) -> list[list[Topic]]:
    return [_topics(concepts) for concepts in concepts_of(context, groups)]


def concepts_of(context: Context, groups: Sequence[Sequence[LinkedDocument]]) -> list[list[Concept]]:
    """Each group's likeliest concepts, with their features."""
    graph, kb = context.graph, context.kb
    iris = {m.entity for group in groups for document in group for m in document.mentions if m.entity}
    ancestors = reach.ancestors(graph, kb, iris)
    entities = facts.by_iri(graph, kb, iris | {row["iri"] for rows in ancestors.values() for row in rows})
    neighbours = reach.edges_among(graph, kb, [entity.node for entity in entities.values()])
    found = [_gathered(group, entities, ancestors) for group in groups]
    spread = Counter(concept.entity for concepts in found for concept in concepts)
    for group, concepts in zip(groups, found, strict=True):
        by_node = {concept.entity.node: concept for concept in concepts}
        for concept in concepts:
            tied = by_node.keys() & neighbours.get(concept.entity.node, ())
            concept.features |= _own_features(concept, group) | {
                "common": (spread[concept.entity] - 1) / len(groups),
                "connected": math.log1p(len(tied)),
            }
        concepts[:] = sorted(concepts, key=_best_first)[:COMPARED]
    _add_meaning(context, groups, found)
    return found


def _gathered(
    group: Sequence[LinkedDocument], entities: Mapping[str, Entity], ancestors: Mapping[str, Sequence[Row]]
) -> list[Concept]:
    """The entities that are named, and the parents that several of them share."""
    named: dict[str, Concept] = {}
    for number, document in enumerate(group):
        for mention in document.mentions:
            if mention.entity and mention.entity in entities:
                concept = named.setdefault(mention.entity, Concept(entities[mention.entity]))
                concept.weight += mention.score
                concept.places.append((number, mention.start))
    children = defaultdict(list)
    for iri, concept in named.items():
        for row in ancestors.get(iri, ()):
            if row["steps"] == 1 and row["iri"] not in named:
                children[row["iri"]].append(concept)
    implied = (
        Concept(entities[iri], sum(c.weight for c in own), sorted(p for c in own for p in c.places), {"implied": 1})
        for iri, own in children.items()
        if len(own) > 1
    )
    return [*named.values(), *implied]


def _own_features(concept: Concept, group: Sequence[LinkedDocument]) -> Values:
    tenths = {(number, 10 * start // len(group[number].text)) for number, start in concept.places}
    return {
        BASE: 1,
        "often": math.log1p(concept.weight),
        "late": math.log1p(min(start for _, start in concept.places) / OPENING_CHARACTERS),
        "spread": len(tenths) / (10 * len(group)),
        "words": math.log(min(3, len(name_key(concept.entity.name).split())) or 1),
    }


def _add_meaning(context: Context, groups: Sequence[Sequence[LinkedDocument]], found: list[list[Concept]]) -> None:
    asked = []
    for group, concepts in zip(groups, found, strict=True):
        excerpts = list(_excerpts(group)) if len(concepts) > 1 else []
        if excerpts and (embedder := embedder_for(context, language_of(" ".join(excerpts), context.survey.language))):
            asked.append((embedder, excerpts, concepts))
    if not asked:
        return
    embedder, entities = asked[0][0], [concept.entity for _, _, concepts in asked for concept in concepts]
    described = entity_vectors(context.graph, context.kb, embedder, entities, described_as)
    vectors = iter(embedder.embed([excerpt for _, excerpts, _ in asked for excerpt in excerpts]))
    for _, excerpts, concepts in asked:
        whole = np.sum([next(vectors) for _ in excerpts], axis=0)
        for concept in concepts:
            concept.features["meaning"] = round(
                float(described[concept.entity.node] @ whole / np.linalg.norm(whole)), 3
            )


def _excerpts(group: Sequence[LinkedDocument]) -> Iterator[str]:
    """From the beginning on, evenly spread."""
    pieces = [(d.text, start) for d in group for start in range(0, len(d.text), EXCERPT_CHARACTERS)]
    for text, start in pieces[:: math.ceil(len(pieces) / EXCERPTS)]:
        yield text[start : start + EXCERPT_CHARACTERS]


def _best_first(concept: Concept) -> tuple[float, str]:
    return -round(TOPICS.log_odds(concept.features), 9), concept.entity.iri


def _topics(concepts: list[Concept]) -> list[Topic]:
    ranked = sorted(concepts, key=_best_first)
    odds = [TOPICS.log_odds(concept.features) for concept in ranked]
    scores = [math.exp(value - odds[0]) for value in odds]
    return [
        Topic(entity=concept.entity.iri, name=concept.entity.name, score=round(score, 4), mentions=len(concept.places))
        for concept, score in zip(ranked[: max(FEWEST, knee(scores))], scores, strict=False)
    ]
