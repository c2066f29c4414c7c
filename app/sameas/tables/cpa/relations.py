"""The property that joins each pair of columns (LinkingPark, formula 2), from the rows and from the header."""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass

from sameas.kb.literals import is_numeric
from sameas.kb.model import Kb, Predicate
from sameas.kb.vocabulary import Role
from sameas.tables.columns import Column, Kind
from sameas.tables.cpa.properties import Tally, header_likeness
from sameas.tables.model import NOT_PREDICATES, Pair, Property

HEADER_WEIGHT = 0.25
LEAST_MERIT = 0.06
DELTA = 0.3
"""The least merit of a pair when every column may be a subject."""
HEADER_ALONE = 0.65
"""A header this like a predicate's name is believed even if no row agrees."""


@dataclass(frozen=True)
class Relation:
    pair: Pair
    property: Property
    share: float
    """The weighted share of the rows that agree."""


def choose_relations(
    kb: Kb,
    columns: Sequence[Column],
    subjects: Set[int],
    tally: Tally,
    stated: Mapping[int, Counter[str]],
    least: float,
) -> list[Relation]:
    """`tally` counts the linked entities' matches, and `stated` which predicates each column's entities have."""
    shares = tally.distributions(least=0)
    relations = []
    for subject in sorted(subjects):
        for column in (column for column in columns if column.index != subject):
            pair = subject, column.index
            found = {p: share for p, share in shares.get(pair, {}).items() if p.predicate not in NOT_PREDICATES}
            named = (iri for iri in stated.get(subject, ()) if _header_names(column, kb.by_iri[iri]))
            found = {Property(iri): 0.0 for iri in named} | found
            merits = {p: _merit(share, column, kb.by_iri[p.predicate]) for p, share in found.items()}
            best = max(merits, key=lambda p: (round(merits[p], 6), stated[subject][p.predicate], p), default=None)
            if best and merits[best] >= least:
                relations.append(Relation(pair, best, found[best]))
    return relations


def _merit(share: float, column: Column, predicate: Predicate) -> float:
    likeness = header_likeness(column.header, predicate.name)
    return share * (1 + likeness) + HEADER_WEIGHT * likeness**2


def _header_names(column: Column, predicate: Predicate) -> bool:
    is_number = not predicate.edge_type and is_numeric(predicate.datatype or "")
    is_date = not predicate.edge_type and any(word in (predicate.datatype or "") for word in ("#date", "#gYear"))
    fits = {Kind.STRING: not is_number, Kind.DATE: is_date, Kind.FLOAT: is_number, Kind.INT: is_number or is_date}
    if predicate.role in (Role.NAME, Role.ALIAS) or not (fits[column.kind] or column.distinct_share == 0):
        return False
    return header_likeness(column.header, predicate.name) >= HEADER_ALONE
