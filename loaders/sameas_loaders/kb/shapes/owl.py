"""OWL's logic, which is written in blank nodes, as plain edges."""

import re
from collections.abc import Iterator

from sameas_loaders.kb.shapes.held import Held, values
from sameas_loaders.kb.triples import IRI, OBO, OWL, RDF, SUBCLASS, TYPE, Triple

DEPRECATED, REPLACED_BY = f"{OWL}deprecated", f"{OBO}IAO_0100001"
_SAID_OF_THINGS = {f"{OWL}{name}" for name in ("sameAs", "differentFrom", "Thing", "NamedIndividual", "deprecated")}
_LOGIC = (OWL, "http://www.w3.org/2003/11/swrl#")
_CURIE = re.compile(r"([A-Za-z][\w.]*):([\w.-]+)")
_DEEPEST = 20


def deprecation(term: str) -> Triple:
    return term, TYPE, f"{OWL}DeprecatedClass", None


def obo_iri(id: str) -> str | None:
    """`GO:0005575` is short for an IRI of the OBO Foundry."""
    if IRI.fullmatch(id):
        return id
    return f"{OBO}{found[1]}_{found[2]}" if (found := _CURIE.fullmatch(id)) else None


def is_logic(word: str) -> bool:
    return word.startswith(_LOGIC) and word not in _SAID_OF_THINGS


def describes_logic(triple: Triple) -> bool:
    """Whether a blank node of which this is said is an axiom, a restriction or another expression, and so no thing."""
    _, predicate, value, _ = triple
    return is_logic(value if predicate == TYPE else predicate)


def implied(term: str, predicate: str, expression: str, held: Held, depth: int = 0) -> Iterator[Triple]:
    """What holds of every member of a class: "is a valve, and part of some heart" gives two edges."""
    if predicate not in (SUBCLASS, f"{OWL}equivalentClass", TYPE) or depth > _DEEPEST:
        return
    if not expression.startswith("_:"):
        yield term, TYPE if predicate == TYPE else SUBCLASS, expression, None
        return
    about = held.about(expression)
    for relation in values(about, f"{OWL}onProperty"):
        for _, kind, value, datatype in about:
            is_named = not relation.startswith("_:") and not (datatype is None and value.startswith("_:"))
            if is_named and kind in (f"{OWL}someValuesFrom", f"{OWL}hasValue"):
                yield term, relation, value, datatype
    for first in values(about, f"{OWL}intersectionOf"):
        for member in members(first, held):
            yield from implied(term, predicate, member, held, depth + 1)


def members(first: str, held: Held) -> list[str]:
    return [value for cell in cells(first, held) for value in values(held.about(cell), f"{RDF}first")]


def cells(first: str, held: Held) -> list[str]:
    """The blank nodes of a list, which may lead in a circle."""
    found: dict[str, None] = {}
    cell = first
    while cell not in found and (rest := values(held.about(cell), f"{RDF}rest")):
        found[cell] = None
        cell = rest[0]
    return list(found)
