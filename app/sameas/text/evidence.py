"""What speaks for a candidate before any other mention is looked at: its name, its popularity and its description.

Each sign is a number, and WEIGHTS turns it into log-odds against NIL, whose own are 0.
"""

import math
from collections.abc import Iterable, Sequence, Set

from sameas.graph import Graph
from sameas.kb.catalog import term_statistics
from sameas.kb.model import Kb, Kind, Naming
from sameas.kb.terms import TermStatistics, terms
from sameas.text.coreference import is_person_name
from sameas.text.forms import Route
from sameas.text.model import Candidate, Candidates
from sameas.text.passages import Passage, Sense
from sameas.text.similarity import bm25, context_terms, covered, spelling_likeness

WEIGHTS = {
    "known name": 1.5,
    "alias": -1.0,
    "outranked": -2.0,
    "narrower": -1,
    "other case": -4.3,
    "variant": -1.2,
    "derived": -6.8,
    "word list": -2.9,
    "own list": 3.0,
    "definition": 0.2,
    "full name": 1.6,
    "not the person": -1.4,
    "topic": 1.5,
    "near proper name": -8.1,
    "near description": -5.1,
    "mention covered": 2.9,
    "name covered": 1.0,
    "spelling": 1.3,
    "surname": 0.9,
    "class": -5,
    "category": -6,
    "popularity": 7.4,
    "less popular": 0.0,
    "named after its part": -0.9,
    "eponym": 3.0,
    "near popularity": -4.7,
    "partial": 1.9,
    "all covered": 2.6,
    "other number": -1.2,
    "description": 0.7,
    "coherence": 0.5,
    "qualifier": 2.1,
    "direct": 0.5,
    "context meaning": 5.0,
    "name meaning": 4.6,
    "neighbourhood": 1.0,
}
# The parts that a user sees, and the signs that make each up. All others belong to the name.
PARTS = {
    "popularity": "popularity",
    "less popular": "popularity",
    "near popularity": "popularity",
    "eponym": "popularity",
    "named after its part": "popularity",
    "description": "description",
    "context meaning": "meaning",
    "name meaning": "meaning",
    "coherence": "graph",
    "qualifier": "graph",
    "direct": "graph",
    "neighbourhood": "graph",
}
_ROUTE_SIGNS = {
    Route.VARIANT: "variant",
    Route.DERIVED: "derived",
    Route.WORD_LIST: "word list",
    Route.DEFINITION: "definition",
    Route.TOPIC: "topic",
    Route.OWN_LIST: "own list",
    Route.PARTIAL: "partial",
}
NEAR_ROUTES = (Route.HEAD, Route.PARTIAL, Route.FUZZY)
_ROMAN = {numeral: str(n) for n, numeral in enumerate(("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"), 1)}
LEAST_SCALE = 1_000
"""In a small knowledge base, one edge more is no sign of fame."""
HOPELESS = 9.0
"""A candidate this far behind the best, in log-odds, is not worth a look at the graph."""

Signs = dict[str, float]


def weigh_locally(
    graph: Graph, kb: Kb, passages: Sequence[Passage], candidates: Candidates, kept: int
) -> dict[Candidate, Signs]:
    """Each candidate's own signs. Only the best `kept` candidates of each sense stay."""
    statistics = term_statistics(graph, kb)
    signs: dict[Candidate, Signs] = {}
    for passage in passages:
        context = context_terms(passage)
        for sense in passage.senses:
            listed = candidates[sense]
            signs.update(zip(listed, local_signs(sense, listed, context, statistics, kb), strict=True))
            odds = {candidate: log_odds(signs[candidate]) for candidate in listed}
            floor = max([0.0, *odds.values()]) - HOPELESS
            candidates[sense] = sorted((c for c in listed if odds[c] > floor), key=lambda c: (-odds[c], c.entity.iri))[
                :kept
            ]
    return signs


def conclude(candidates: Candidates, signs: dict[Candidate, Signs]) -> None:
    for listed in candidates.values():
        odds = [log_odds(signs[candidate]) for candidate in listed]
        for candidate, probability in zip(listed, probabilities(odds), strict=True):
            candidate.score, candidate.parts = probability, parts_of(signs[candidate])


def local_signs(
    sense: Sense, candidates: list[Candidate], context: Set[str], statistics: TermStatistics, kb: Kb
) -> list[Signs]:
    own_words = {word for form in sense.forms[:2] for word in terms(form.text)}
    namesakes_within = _namesakes_within(candidates)
    known = [candidate for candidate in candidates if candidate.form.route not in NEAR_ROUTES]
    has_plain_name = any(candidate.naming != Naming.BARE for candidate in known)
    has_thing = any(candidate.entity.kind is None for candidate in known)
    scale = math.log1p(max(kb.max_popularity, LEAST_SCALE))
    top = max((math.log1p(candidate.entity.popularity) / scale for candidate in known), default=0.0)
    found = []
    for candidate in candidates:
        signs = _name_signs(sense, candidate, statistics)
        signs["popularity"] = math.log1p(candidate.entity.popularity) / scale
        if candidate.form.route not in NEAR_ROUTES:
            signs["less popular"] = top - signs["popularity"]
            signs["outranked"] = has_plain_name and candidate.naming == Naming.BARE
        signs["category"] = has_thing and candidate.entity.kind == Kind.CATEGORY
        signs["description"] = math.log1p(bm25(candidate.entity, context, statistics, without=own_words))
        signs["named after its part"] = namesakes_within.get(candidate.entity.node, 0.0)
        if candidate.form.route in (Route.WORD_LIST, Route.DERIVED):
            signs["eponym"] = signs["popularity"]
        if candidate.form.route in NEAR_ROUTES:
            signs["near popularity"] = signs["popularity"]
        found.append(signs)
    return found


def _namesakes_within(candidates: list[Candidate]) -> dict[int, float]:
    """How much of each candidate is a namesake inside it. A county that is mostly its city is seldom the one meant."""
    popularity = {candidate.entity.node: candidate.entity.popularity for candidate in candidates}
    shares: dict[int, float] = {}
    for candidate in candidates:
        for parent in popularity.keys() & candidate.parents if candidate.form.route is Route.EXACT else ():
            share = math.sqrt(min(1.0, candidate.entity.popularity / max(popularity[parent], 1)))
            shares[parent] = max(share, shares.get(parent, 0.0))
    return shares


def _name_signs(sense: Sense, candidate: Candidate, statistics: TermStatistics) -> Signs:
    route, searched = candidate.form.route, candidate.form.text
    signs: Signs = {}
    if route in NEAR_ROUTES:
        name = candidate.matched.partition(" (")[0]
        searched = sense.forms[0].text if route is Route.HEAD else searched
        signs["other number"] = _numbers(name) != _numbers(searched)
        signs["near proper name" if sense.is_proper else "near description"] = 1
        signs["mention covered"] = covered(searched, name, statistics)
        signs["name covered"] = covered(name, searched, statistics)
        signs["all covered"] = (signs["mention covered"] * signs["name covered"]) ** 2
        signs["spelling"] = spelling_likeness(searched, name)
        signs["surname"] = route is Route.PARTIAL and _is_surname_of(searched, name)
    else:
        signs["known name"] = 1
        signs["narrower"] = candidate.naming == Naming.BARE and not sense.is_proper
        signs["other case"] = searched.isupper() != candidate.matched.isupper() and len(searched) <= 5
    signs["alias"] = candidate.naming not in (Naming.LABEL, Naming.BARE)
    if route in _ROUTE_SIGNS:
        signs[_ROUTE_SIGNS[route]] = 1
    if sense.is_surname:
        signs["full name" if route is Route.FULL_NAME else "not the person"] = 1
    signs["class"] = candidate.entity.kind == Kind.CLASS
    return signs


def _numbers(name: str) -> set[str]:
    """Type II is type 2, and neither is type 3."""
    return {_ROMAN.get(word, word) for word in terms(name) if word in _ROMAN or word.isdecimal()}


def _is_surname_of(word: str, name: str) -> bool:
    return is_person_name(name) and word in (name.split()[0], name.split()[-1])


def log_odds(signs: Signs) -> float:
    return sum(WEIGHTS[sign] * value for sign, value in signs.items())


def parts_of(signs: Signs) -> dict[str, float]:
    parts: dict[str, float] = {}
    for sign, value in signs.items():
        part = PARTS.get(sign, "name")
        parts[part] = parts.get(part, 0.0) + WEIGHTS[sign] * value
    return parts


def probabilities(odds: Iterable[float]) -> list[float]:
    """Softmax beside NIL, which takes what is left of 1."""
    listed = list(odds)
    top = max([0.0, *listed])
    weights = [math.exp(value - top) for value in listed]
    total = sum(weights) + math.exp(-top)
    return [weight / total for weight in weights]
