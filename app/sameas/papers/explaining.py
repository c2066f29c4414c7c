"""Finding a concept by what a person calls it, and telling why its mentions are together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from rapidfuzz import process

from sameas.errors import NotFound
from sameas.names.normalise import fold
from sameas.papers.coreference.merging import label_of
from sameas.papers.coreference.splits import Split, parts
from sameas.papers.results import Concept, ConceptExplanation, Judgement, Outcome, Paper, Step


def find_concept(paper: Paper, name: str) -> Concept:
    """By IRI, label or alias, or the end of the IRI. Of several, the one that is mentioned most."""
    ranked = sorted(paper.concepts, key=lambda concept: -len(concept.mentions))
    folded = fold(name)
    for matches in (
        (concept for concept in ranked if name in (concept.iri, concept.label)),
        (concept for concept in ranked if name in concept.aliases or concept.iri.endswith(f"/concept/{name}")),
        (concept for concept in ranked if folded and folded in map(fold, (concept.label, *concept.aliases))),
        (concept for concept in ranked if folded in (fold(paper.mentions[p].text) for p in concept.mentions)),
    ):
        if found := next(matches, None):
            return found
    near = process.extract(name, [concept.label for concept in ranked], processor=fold, limit=3, score_cutoff=80)
    hint = f"Did you mean {' or '.join(repr(match[0]) for match in near)}?" if near else ""
    raise NotFound(f"{paper.id} has no concept {name!r}. {hint or '`sameas paper show` lists them.'}")


def explain(paper: Paper, concept: Concept, splits: Sequence[Split]) -> ConceptExplanation:
    mentions = tuple(paper.mentions[position] for position in concept.mentions)
    labels = {other.iri: other.label for other in paper.concepts}
    own = set(concept.mentions)
    judged = [judgement for judgement in paper.judgements if judgement.first in own or judgement.second in own]
    steps = [*_same_names(paper, concept), *(_step(paper, judgement) for judgement in judged)]
    return ConceptExplanation(
        concept=concept,
        mentions=mentions,
        sentences=tuple(map(paper.sentence_of, mentions)),
        steps=(*sorted(steps, key=lambda step: step.outcome != "merged"), *_cuts(paper, concept, splits)),
        relations=tuple(
            (labels[relation.subject], relation.predicate, labels[relation.object], relation.sentence)
            for relation in paper.relations
            if concept.iri in (relation.subject, relation.object)
        ),
    )


def _same_names(paper: Paper, concept: Concept) -> Iterator[Step]:
    spellings = defaultdict(list)
    for mention in (paper.mentions[position] for position in concept.mentions):
        if mention.kind != "other":
            spellings[mention.key].append(label_of(mention.text))
    for first, *rest in spellings.values():
        for spelling in dict.fromkeys(rest):
            reason = "the same name" if spelling == first else "the same name, but for case, number or abbreviation"
            yield Step(first, spelling, "merged", reason, "rules")


def _step(paper: Paper, judgement: Judgement) -> Step:
    first, second = paper.mentions[judgement.first], paper.mentions[judgement.second]
    names = [
        f"{mention.text} (at {mention.start})" if mention.kind == "other" else label_of(mention.text)
        for mention in (first, second)
    ]
    outcome: Outcome = "merged"
    if not judgement.same:
        outcome = "refused"
    elif first.group != second.group:
        outcome = "outside the clique"
    elif first.concept != second.concept:
        outcome = "split"
    return Step(names[0], names[1], outcome, judgement.reason, judgement.judge, judgement.cosine)


def _cuts(paper: Paper, concept: Concept, splits: Sequence[Split]) -> Iterator[Step]:
    moved = parts(paper, splits)
    own = concept.mentions[0]
    for other in paper.concepts:
        position = other.mentions[0]
        if other is not concept and paper.mentions[position].group == paper.mentions[own].group:
            split = splits[max(moved[own] or 0, moved[position] or 0)]
            yield Step(concept.label, other.label, "split", f"decided on {split.made_at[:10]}", split.made_by)
