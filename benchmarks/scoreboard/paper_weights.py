"""Fitting the models of papers. Few sets can teach them, so documents are left out in folds, and not whole sets."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from sameas.graph import connect
from sameas.papers import salience
from sameas.papers.api import build_papers
from sameas.papers.mentions import chunks, spans
from sameas.papers.mentions.phrases import Found, analyse
from sameas.papers.reading import Reading, read
from sameas.papers.relations import statements
from sameas.papers.results import Paper
from sameas.scoring import Model
from sameas.scoring.fitting import Choice, examples, fit
from sameas.scoring.model import Weights, read_weights
from sameas_loaders.papers.marked import from_record
from scoreboard.trials import read_lines

FOLDS = 5
_NO_NIL = 50.0
# SciERC's types in our predicates, and whether its head is then the object.
PREDICATES = {
    "USED-FOR": [("used for", False), ("uses", True)],
    "HYPONYM-OF": [("is a", False)],
    "PART-OF": [("part of", False)],
    "FEATURE-OF": [("part of", False)],
    "COMPARE": [("compared with", False), ("compared with", True)],
    "EVALUATE-FOR": [("evaluated on", True)],
}


def reading_of(document: dict) -> Reading:
    return read(from_record({"id": document["id"], "text": document["text"]}, "", "the set"))


def of_mentions(document: dict) -> Iterator[Choice]:
    reading, gold, unknown = reading_of(document), set(), set()
    whole_phrases = any(document["text"].startswith("the ", m["start"]) for m in document["mentions"])
    for mention in document["mentions"]:
        tokens = reading.token_range(mention["start"], mention["end"])
        while len(tokens) > 1 and reading.tag(tokens[0]) in ("DT", "CD", "PRP$"):
            tokens = tokens[1:]
        gold.add(tokens)
        # Where a set marks "a plume of ice and dust" whole, it does not say which of its parts are terms.
        if whole_phrases and any(reading.tag(index) in ("IN", "CC", "TO", ",") for index in tokens):
            unknown.update(tokens)
    for candidate in spans.candidates(reading, chunks.prose_of(reading)):
        if unknown.isdisjoint(candidate.tokens):
            yield Choice([candidate.values], [candidate.tokens in gold, candidate.tokens not in gold])


def gold_statements(document: dict) -> set[tuple]:
    """Each as the subject's span, the predicate and the object's span."""
    span = [(mention["start"], mention["end"]) for mention in document["mentions"]]
    return {
        (span[r["tail" if turned else "head"]], predicate, span[r["head" if turned else "tail"]])
        for r in document.get("relations", ())
        for predicate, turned in PREDICATES.get(r["type"], ())
    }


def of_relations(document: dict) -> Iterator[Choice]:
    reading, gold = reading_of(document), gold_statements(document)
    phrases = analyse(reading, [Found(mention["start"], mention["end"]) for mention in document["mentions"]])
    span = [(phrase.start, phrase.end) for phrase in phrases]
    for found in statements.rivals_of(reading, phrases):
        rivals = [rival for rival in found if rival.predicate != "affects"]  # The set has no such relation.
        right = [any((span[s], r.predicate, span[o]) in gold for s in r.subjects for o in r.objects) for r in rivals]
        yield Choice(
            [rival.values for rival in rivals], [*(each / (sum(right) or 1) for each in right), not any(right)]
        )


@cache
def _built(text: str) -> Paper:
    return build_papers({"text": text}, save=False).papers[0]


def _choice_of_concepts(paper: Paper, votes: Counter) -> Choice:
    [described] = salience.features(connect(), [paper])
    # One of them is right, so NIL must never be.
    return Choice(described, [*(votes[concept.iri] for concept in paper.concepts), 0], [_NO_NIL] * len(described))


def of_main_clusters(document: dict) -> Iterator[Choice]:
    """Each gold cluster chooses among the paper's concepts: the one that has most of its mentions."""
    paper, clusters = _built(document["text"]), defaultdict(Counter)
    concept_at = {(mention.start, mention.end): mention.concept for mention in paper.mentions}
    for mention in document["mentions"]:
        if (span := (mention["start"], mention["end"])) in concept_at:
            clusters[mention["cluster"]][concept_at[span]] += 1
    yield _choice_of_concepts(paper, Counter(found.most_common(1)[0][0] for found in clusters.values()))


def of_titles(document: dict) -> Iterator[Choice]:
    """The authors' own choice, which needs no labels: the concepts that the title names, in the paper without it."""
    paper = _built(document["text"].removeprefix(document["title"]))
    named = {mention.key for mention in _built(document["title"]).mentions if mention.kind != "other"}
    yield _choice_of_concepts(paper, Counter({mention.concept for mention in paper.mentions if mention.key in named}))


@dataclass(frozen=True)
class Fitting:
    model: Model
    sets: Mapping[str, tuple[Callable[[dict], Iterator[Choice]], float]]
    """For each, the choices in one of its documents, and how much it counts."""
    pull: float


FITTINGS = {
    fitting.model.name: fitting
    for fitting in (
        Fitting(spans.MENTIONS, {"scierc": (of_mentions, 1), "stm-coref": (of_mentions, 0.2)}, pull=0.02),
        Fitting(statements.RELATIONS, {"scierc": (of_relations, 1)}, pull=0.5),
        Fitting(salience.SALIENCE, {"scirex": (of_main_clusters, 1), "craft": (of_titles, 1)}, pull=2),
    )
}


def fitter(fitting: Fitting, data: Path) -> Callable[[Sequence[str]], Weights]:
    """A function from the ids of documents to the weights that are fitted without them."""
    choices = {
        name: {d["id"]: list(choices_in(d)) for d in read_lines(data / "papers" / name / "docs.jsonl")}
        for name, (choices_in, _) in fitting.sets.items()
    }

    def without(ids: Sequence[str]) -> Weights:
        kept = {name: [c for id, own in found.items() if id not in ids for c in own] for name, found in choices.items()}
        sets = [replace(examples(fitting.model, own), share=fitting.sets[name][1]) for name, own in kept.items()]
        return Weights(sorted(fitting.sets), fit(fitting.model, sets, fitting.pull))

    return without


def folds(fitting: Fitting, data: Path, documents: Sequence[dict]) -> Iterator[Sequence[dict]]:
    """Each fold of the documents, while the weights that were fitted without it are in use."""
    without = fitter(fitting, data)
    for number in range(FOLDS):
        fold = documents[number::FOLDS]
        with fitting.model.using(without([document["id"] for document in fold]).weights):
            yield fold


def refit(name: str, data: Path) -> None:
    fitting = FITTINGS[name]
    model = fitting.model
    shipped = read_weights(model.file).weights
    with model.using({feature.name: shipped.get(feature.name, 0.0) for feature in model.features}):
        fitter(fitting, data)(()).write(model.file)
    print(f"Fitted {name} on {', '.join(fitting.sets)}.")
