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
from sameas.text.similarity import bm25, context_terms, covered, is_slip, spelling_likeness

# By the part of the score that a user sees. benchmarks/text_weights.py fits them; docs/benchmarks.md says on what.
WEIGHTS_BY_PART = {
    "name": {
        "known name": 2.3,
        "alias": -0.9,
        "outranked": -2.0,  # Known only with a qualifier, while a rival has the plain name.
        "narrower": -4.0,  # "Nephropathy, Progressive" is not what "nephropathy" means.
        "other case": -3.1,  # EU is not the town of Eu.
        "variant": -1.2,
        "derived": -2.7,
        "word list": -1.1,
        "own list": 3.0,
        "definition": 1.0,
        "topic": 1.5,
        "full name": 2.4,
        "not the person": -4.5,  # The document has a person of this surname, and this is someone or something else.
        "class": -5.0,
        "category": -6.0,
        "near proper name": -6.9,
        "near description": -4.7,
        "partial": 1.8,
        "surname": 1.1,
        "mention covered": 2.8,
        "name covered": 0.9,
        "all covered": 2.5,
        "spelling": 1.1,
        "slip": 2.0,
        "other number": -1.4,
    },
    "popularity": {
        "popularity": 3.8,
        "less popular": -5.4,
        "near popularity": -2.6,
        "named after its part": -1.6,
    },
    "description": {"description": 0.7},
    "graph": {"coherence": 0.7, "qualifier": 4.5, "neighbourhood": 1.2},
    "meaning": {"context meaning": 5.5, "name meaning": 5.0},
}
WEIGHTS = {sign: weight for part in WEIGHTS_BY_PART.values() for sign, weight in part.items()}
_PARTS = {sign: name for name, part in WEIGHTS_BY_PART.items() for sign in part}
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
        popularity = signs["popularity"] = math.log1p(candidate.entity.popularity) / scale
        if candidate.form.route in NEAR_ROUTES:
            signs["near popularity"] = popularity
        else:
            signs["less popular"] = top - popularity
            signs["outranked"] = has_plain_name and _lacks_its_qualifier(candidate, context)
        signs["category"] = has_thing and candidate.entity.kind == Kind.CATEGORY
        signs["named after its part"] = namesakes_within.get(candidate.entity.node, 0.0)
        signs["description"] = math.log1p(bm25(candidate.entity, context, statistics, without=own_words))
        found.append(signs)
    return found


def _lacks_its_qualifier(candidate: Candidate, context: Set[str]) -> bool:
    """`Paris, Texas` is as good a name for Paris as the plain one, in a text that speaks of Texas."""
    return candidate.naming == Naming.BARE and not context >= set(terms(candidate.entity.name))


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
        signs["slip"] = is_slip(searched, name)
        signs["spelling"] = spelling_likeness(searched, name)
        signs["surname"] = route is Route.PARTIAL and _is_surname_of(searched, name)
    else:
        signs["known name"] = 1
        signs["alias"] = candidate.naming not in (Naming.LABEL, Naming.BARE)
        signs["narrower"] = candidate.naming == Naming.BARE and not sense.is_proper
        signs["other case"] = searched.isupper() != candidate.matched.isupper() and len(searched) <= 5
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
    return sum([WEIGHTS[sign] * value for sign, value in signs.items()])


def parts_of(signs: Signs) -> dict[str, float]:
    parts: dict[str, float] = {}
    for sign, value in signs.items():
        part = _PARTS[sign]
        parts[part] = parts.get(part, 0.0) + WEIGHTS[sign] * value
    return parts


def probabilities(odds: Iterable[float]) -> list[float]:
    """Softmax beside NIL, which takes what is left of 1."""
    listed = list(odds)
    top = max([0.0, *listed])
    weights = [math.exp(value - top) for value in listed]
    total = sum(weights) + math.exp(-top)
    return [weight / total for weight in weights]
