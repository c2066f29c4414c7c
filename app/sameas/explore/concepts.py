"""All that the papers say of a concept that is no entity of a knowledge base."""

from sameas.explore.results import About, Reference
from sameas.graph import Graph
from sameas.kb.api import Fact, KbEntity
from sameas.papers.coreference.entities import distinct
from sameas.papers.coreference.terms import key_of
from sameas.papers.formats import predicate_iri
from sameas.papers.mentions.phrases import alone
from sameas.papers.results import Claim
from sameas.papers.store import terms

_LONGEST_NAME = 300
_SURE = 0.6  # A less sure relation is listed only with its sentence.
# How a predicate is said of its object.
_INVERSES = {
    "uses": "used by",
    "used for": "done with",
    "is a": "for example",
    "part of": "has part",
    "evaluated on": "used to evaluate",
    "affects": "affected by",
    "compared with": "compared with",
}


def about_concept(graph: Graph, name_or_iri: str, limit: int) -> About | None:
    """Its `entity` is in no knowledge base: it has the IRI of the most salient concept, and the relations as facts."""
    name = name_or_iri[:_LONGEST_NAME]
    key = alone(name).key
    found = terms.concepts_called(graph, [key_of(key, [name]), key, key.upper()], name_or_iri)
    if not found:
        return None
    claims = claims_of(graph, [row["iri"] for row in found])
    facts: dict[tuple[str, str], Fact] = {}
    for fact in (_fact(claim) for claim in claims if claim.score >= _SURE):
        facts.setdefault((fact.predicate_name, str(fact.value).casefold()), fact)
    first = found[0]
    entity = KbEntity(
        kb="",
        iri=first["iri"],
        name=first["name"],
        description=first["description"] or None,
        popularity=first["salience"],
        names=list(distinct(name for row in found for name in (row["name"], *row["aliases"]))),
        facts=sorted(facts.values(), key=lambda fact: (fact.predicate_name != "is a", fact.predicate_name)),
    )
    concepts = [
        Reference(
            source=row["title"],
            key=row["paper"],
            place=row["iri"],
            text=row["name"],
            context=row["description"],
            score=row["salience"],
            method="salience",
            confirmed=False,
        )
        for row in found[:limit]
    ]
    totals = {"sentences": 0, "cells": 0, "profiles": 0, "concepts": len(found)}
    nowhere: dict[str, list[Reference]] = {"sentences": [], "cells": [], "profiles": []}
    return About(entity=entity, **nowhere, concepts=concepts, totals=totals, namesakes=[], claims=claims[:limit])


def claims_of(graph: Graph, concepts: list[str]) -> list[Claim]:
    """Each once for a paper."""
    first: dict[tuple[str, str, bool], Claim] = {}
    for claim in terms.claims(graph, concepts):
        first.setdefault((claim.other, claim.predicate, claim.outward), claim)
    return list(first.values())


def _fact(claim: Claim) -> Fact:
    said = claim.predicate if claim.outward else _INVERSES.get(claim.predicate, f"object of “{claim.predicate}”")
    value = claim.object if claim.outward else claim.subject
    return Fact(predicate=predicate_iri(said), predicate_name=said, value=value, iri=claim.other)
