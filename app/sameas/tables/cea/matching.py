"""Which of a candidate's facts agree with the other cells of its row (LinkingPark, 4.3)."""

from collections.abc import Iterator, Mapping, Sequence, Set

from rapidfuzz import fuzz, process

from sameas.kb.model import Entity, Literal
from sameas.kb.vocabulary import Role, local_name
from sameas.names.normalise import bare_name
from sameas.tables.cea.cache import Knowledge
from sameas.tables.cea.spelling import lexical_similarity
from sameas.tables.columns import Column, Kind
from sameas.tables.literals.values import EXACT, FUZZY, Value, agreement, is_in_degrees, read_cell
from sameas.tables.model import (
    COORDINATES,
    IDENTIFIER,
    QUALIFIER,
    SAME_ENTITY,
    Candidate,
    Cell,
    Evidence,
    Match,
    Property,
)

SAME_NAME = 0.86
NEAR_TEXT, SHORTEST_NEAR_TEXT = 80, 6
_WHOLE = (EXACT, FUZZY)
"""The weights of a fact, and of a parent's parent, whose name is the very cell."""
SHORTEST_IDENTIFIER = 4
"""A shorter number is as likely a rank."""


def match_row(row: Evidence, columns: Sequence[Column], subjects: Set[int], knowledge: Knowledge) -> None:
    """Fill in the matches of the candidates in the `subjects` columns, and the qualifiers' matches in all."""
    others = [column for column in columns if not column.is_blank(row.texts[column.index])]
    for candidate in (candidate for cell in row.cells.values() for candidate in cell.candidates):
        candidate.matches = {}
    for column in others:
        text, cell = row.texts[column.index], row.cells.get(column.index)
        value = read_cell(text, column)
        named = named_in(cell)
        for index, own in row.cells.items():
            for candidate in own.candidates if index != column.index else ():
                found = list(_name_matches(candidate.entity, text, named)) if column.kind is Kind.STRING else []
                if index in subjects:
                    found += _literal_matches(candidate, text, value, knowledge)
                    found += (
                        entity_matches(candidate.entity, text, named, knowledge) if column.kind is Kind.STRING else ()
                    )
                if found:
                    candidate.matches[column.index] = found
            if column.kind is Kind.STRING:
                _prefer_exact(own, column.index)


def _prefer_exact(cell: Cell, other: int) -> None:
    """A town that is one candidate's as it stands is no slip for a namesake's."""
    matching = [candidate for candidate in cell.candidates if other in candidate.matches]
    exact = {match.property for c in matching for match in c.matches[other] if match.weight == EXACT}
    for candidate in matching if exact else ():
        kept = [m for m in candidate.matches.pop(other) if m.property not in exact or m.weight in _WHOLE]
        candidate.matches |= {other: kept} if kept else {}


def named_in(cell: Cell | None) -> dict[int, float]:
    """The nodes that a cell may name, with how like it their names are."""
    return {candidate.entity.node: candidate.lexical for candidate in cell.candidates} if cell else {}


def _name_matches(entity: Entity, text: str, named: dict[int, float]) -> Iterator[Match]:
    """`Cambridge, Maryland` fits a row that says Maryland, whether or not the knowledge base has that as a fact."""
    if entity.node in named:
        yield Match(Property(SAME_ENTITY), named[entity.node], entity.node)
    if bare := bare_name(entity.name):
        qualifier = entity.name.removeprefix(bare).strip(" ,()").rpartition(", ")[2]
        if lexical_similarity(text, qualifier) >= SAME_NAME:
            yield Match(Property(QUALIFIER), EXACT)


def _literal_matches(candidate: Candidate, text: str, value: Value, knowledge: Knowledge) -> Iterator[Match]:
    if _identifies(text, candidate.entity):
        yield Match(Property(IDENTIFIER), EXACT)
    literals = knowledge.values(candidate.entity.node)
    if value.number is None and value.date is None and value.point is None:
        yield from _text_matches(value.key, literals.by_key)
        return
    for predicate, degrees, stored in literals.by_predicate:
        if agreeing := [found for one in stored if (found := agreement(value, one, degrees))]:
            yield Match(Property(predicate, max(agreeing).scale), max(agreeing).weight)
    if value.point and (both := agreement(value, _position(knowledge.stated[candidate.entity.node].literals))):
        yield Match(Property(COORDINATES), both.weight)


def _text_matches(key: str, stated: Mapping[str, list[str]]) -> Iterator[Match]:
    if key in stated:
        yield from (Match(Property(predicate), EXACT) for predicate in stated[key])
    elif len(key) >= SHORTEST_NEAR_TEXT:
        for text, ratio, _ in process.extract(key, list(stated), scorer=fuzz.token_sort_ratio, score_cutoff=NEAR_TEXT):
            yield from (Match(Property(predicate), FUZZY * ratio / 100) for predicate in stated[text])


def _identifies(text: str, entity: Entity) -> bool:
    if text not in entity.iri or text == entity.name or (text.isdecimal() and len(text) < SHORTEST_IDENTIFIER):
        return False
    return text in (entity.iri, local_name(entity.iri))


def _position(literals: Mapping[str, list[Literal]]) -> Value:
    """Latitude and longitude as one value, for a cell that has both."""
    halves = sorted((local_name(iri).lower(), own[0].value) for iri, own in literals.items() if is_in_degrees(iri))
    numbers = [value for _, value in halves if not isinstance(value, str)]
    return Value("", point=(numbers[0], numbers[1]) if len(numbers) == 2 else None)


def entity_matches(subject: Entity, text: str, named: dict[int, float], knowledge: Knowledge) -> Iterator[Match]:
    for predicate, targets in knowledge.stated[subject.node].targets.items():
        reached = dict.fromkeys(targets, EXACT)
        if knowledge.kb.by_iri[predicate].role is Role.PARENT:  # A town lies in the country of its state too.
            reached = {above: FUZZY for target in targets for above in knowledge.above[target]} | reached
        for target, weight in reached.items():
            likeness = named.get(target) or _likeness(text, knowledge.entities[target].name)
            if likeness:
                yield Match(Property(predicate), weight * likeness, target)


def _likeness(text: str, name: str) -> float:
    similarity = lexical_similarity(text, name)
    if similarity >= SAME_NAME:
        return similarity
    listed = len(name) >= SHORTEST_IDENTIFIER and f" {name} " in f" {text.replace(',', ' ').replace(';', ' ')} "
    return FUZZY * FUZZY if listed else 0.0


def add_reached_entities(row: Evidence, knowledge: Knowledge) -> list[Candidate]:
    """Give object cells the entities that a subject's fact leads to but the lookup missed, and return those."""
    reached = {
        (index, match.target)
        for cell in row.cells.values()
        for candidate in cell.candidates
        for index, matches in candidate.matches.items()
        for match in matches
        if index in row.cells and match.target is not None and match.target in knowledge.entities
    }
    added = []
    for index, node in sorted(reached):
        cell, entity = row.cells[index], knowledge.entities[node]
        is_new = all(candidate.entity.node != node for candidate in cell.candidates)
        if is_new and (similarity := lexical_similarity(cell.text, entity.name)) >= SAME_NAME:
            added.append(Candidate(entity, entity.name, similarity))
            cell.candidates.append(added[-1])
    return added
