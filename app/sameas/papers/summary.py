"""What a reader is shown of a paper first."""

import math
from collections import Counter, defaultdict

from sameas.language.words import singular
from sameas.names.normalise import fold
from sameas.papers.results import Concept, Paper, Relation
from sameas.papers.vocabulary import PRONOUNS

# How far "it" and "the model" are trusted to mean the concept that they were merged with.
_PRONOUN, _GENERIC = 0.6, 0.85
_REPEATED = 0.7


def main_concepts(paper: Paper) -> list[Concept]:
    """Those that have a name, the most salient first."""
    return sorted((c for c in paper.concepts if c.kind != "other"), key=lambda concept: -concept.salience)


def main_relations(paper: Paper) -> list[Relation]:
    """Each claim between named concepts once: the surer it is and the more salient its ends, the earlier."""
    salience = {concept.iri: concept.salience for concept in main_concepts(paper)}
    said = defaultdict(list)
    for relation in sorted(paper.relations, key=lambda relation: -relation.score):
        if relation.subject in salience and relation.object in salience:
            said[claim_of(relation)].append(relation)

    def sureness(relation: Relation) -> float:
        ends = (paper.mentions[relation.subject_mention], paper.mentions[relation.object_mention])
        guesses = (_PRONOUN if end.text.lower() in PRONOUNS else _GENERIC for end in ends if end.kind == "other")
        return relation.score * math.prod(guesses)

    def weight(same: list[Relation]) -> float:
        chance = 1 - math.prod(1 - sureness(relation) for relation in same)
        return chance**2 * math.sqrt(salience[same[0].subject] * salience[same[0].object])

    # A sentence that lists many things should not fill the page, nor "uses rules" follow "uses grammar rules".
    words = {concept.iri: set(map(singular, fold(concept.label).split())) for concept in paper.concepts}
    told: dict[tuple[str, str], list[set[str]]] = defaultdict(list)
    sentences: Counter[str] = Counter()
    weights = {}
    for same in sorted(said.values(), key=weight, reverse=True):
        first = same[0]
        own, earlier = words[first.object], told[first.subject, first.predicate]
        repeats = sentences[first.sentence] + 2 * any(own <= other or other <= own for other in earlier)
        weights[first] = weight(same) * _REPEATED**repeats
        earlier.append(own)
        sentences[first.sentence] += 1
    return sorted(weights, key=lambda relation: -weights[relation])


def claim_of(relation: Relation) -> tuple[str, str, str]:
    """Equal for "A uses B" and "B used for A", and for a comparison either way round."""
    if relation.predicate == "used for":
        return relation.object, "uses", relation.subject
    if relation.predicate == "compared with":
        return min(relation.subject, relation.object), relation.predicate, max(relation.subject, relation.object)
    return relation.subject, relation.predicate, relation.object
