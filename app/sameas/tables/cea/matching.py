"""Which of a candidate's facts agree with the other cells of its row (LinkingPark, 4.3)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from functools import lru_cache

from rapidfuzz import fuzz, process

from sameas.kb.model import Entity, Literal
from sameas.kb.vocabulary import Role, local_name
from sameas.names.normalise import bare_name
from sameas.tables.cea.cache import Knowledge
from sameas.tables.cea.spelling import SAME_NAME, Labels, lexical_similarity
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

NEAR_TEXT, SHORTEST_NEAR_TEXT = 80, 6
_WHOLE = (EXACT, FUZZY)
"""The weights of a fact, and of a parent's parent, whose name is the very cell."""
SHORTEST_IDENTIFIER = 4
"""A shorter number is as likely a rank."""
_property = lru_cache(maxsize=10_000)(Property)  # Shared, since there is a match for most cells of most candidates.


class _Targets:
    """The entities that the facts of a row's candidates lead to, and the qualifiers of their names."""

    def __init__(self, subjects: Iterable[Entity], qualifiers: Iterable[str], knowledge: Knowledge) -> None:
        self._nodes: dict[str, list[int]] = {}
        for node in set().union(*(knowledge.reached(subject.node) for subject in subjects)):
            self._nodes.setdefault(knowledge.entities[node].name, []).append(node)
        self._labels = Labels({*self._nodes, *qualifiers})

    def like(self, text: str, named: Mapping[int, float]) -> tuple[dict[int, float], Set[str]]:
        """The nodes that the cell names or lists, with how well, and the labels that are the same as it."""
        same = self._labels.same_as(text)
        padded = f" {text.replace(',', ' ').replace(';', ' ')} "
        listed = [name for name in self._nodes if name in padded]
        alike = {name: FUZZY * FUZZY for name in listed if len(name) >= SHORTEST_IDENTIFIER and f" {name} " in padded}
        nodes = {node: likeness for name, likeness in (alike | same).items() for node in self._nodes.get(name, ())}
        return nodes | {node: likeness for node, likeness in named.items() if likeness}, same.keys()


def match_row(row: Evidence, columns: Sequence[Column], subjects: Set[int], knowledge: Knowledge) -> None:
    """Fill in the matches of the candidates in the `subjects` columns, and the qualifiers' matches in all."""
    others = [column for column in columns if not column.is_blank(row.texts[column.index])]
    values = {column.index: read_cell(row.texts[column.index], column) for column in others}
    for index, own in row.cells.items():
        for candidate in own.candidates:
            candidate.matches = {}
        entities, targets = [candidate.entity for candidate in own.candidates], None
        for column in (column for column in others if column.index != index and entities):
            text, value = row.texts[column.index], values[column.index]
            if column.kind is Kind.STRING:
                qualifiers = filter(None, (_qualifier(entity.name) for entity in entities))
                targets = targets or _Targets(entities if index in subjects else (), qualifiers, knowledge)
                _match_text(own, row, column.index, value if index in subjects else None, targets, knowledge)
            elif index in subjects:
                for candidate in own.candidates:
                    if found := _literal_matches(candidate.entity, text, value, knowledge):
                        candidate.matches[column.index] = found


def _match_text(
    cell: Cell, row: Evidence, other: int, value: Value | None, targets: _Targets, knowledge: Knowledge
) -> None:
    """With no `value`, names alone are compared, and no facts."""
    text, named = row.texts[other], named_in(row.cells.get(other))
    alike, same = targets.like(text, named)
    for candidate in cell.candidates:
        entity, found = candidate.entity, []
        if entity.node in named:
            found.append(Match(_property(SAME_ENTITY), named[entity.node], entity.node))
        # "Cambridge, Maryland" fits a row that says Maryland, whether or not the knowledge base has that as a fact.
        if same and _qualifier(entity.name) in same:
            found.append(Match(_property(QUALIFIER), EXACT))
        if value:
            found += _literal_matches(entity, text, value, knowledge)
            if alike and not alike.keys().isdisjoint(knowledge.reached(entity.node)):
                found += _edge_matches(entity, alike, knowledge)
        if found:
            candidate.matches[other] = found
    _prefer_exact(cell, other)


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


@lru_cache(maxsize=20_000)
def _qualifier(name: str) -> str:
    bare = bare_name(name)
    return name.removeprefix(bare).strip(" ,()").rpartition(", ")[2] if bare else ""


def _literal_matches(entity: Entity, text: str, value: Value, knowledge: Knowledge) -> list[Match]:
    found = [Match(_property(IDENTIFIER), EXACT)] if text in entity.iri and _identifies(text, entity) else []
    stated = knowledge.values(entity.node)
    if value.number is None and value.date is None and value.point is None:
        return found + _text_matches(value.key, stated.by_key)
    found += [Match(_property(predicate, best.scale), best.weight) for predicate, best in stated.agreeing(value)]
    if value.point and (both := agreement(value, _position(knowledge.stated[entity.node].literals))):
        found.append(Match(_property(COORDINATES), both.weight))
    return found


def _text_matches(key: str, stated: Mapping[str, list[str]]) -> list[Match]:
    if key in stated:
        return [Match(_property(predicate), EXACT) for predicate in stated[key]]
    if len(key) < SHORTEST_NEAR_TEXT:
        return []
    near = process.extract(key, list(stated), scorer=fuzz.token_sort_ratio, score_cutoff=NEAR_TEXT)
    return [Match(_property(predicate), FUZZY * ratio / 100) for text, ratio, _ in near for predicate in stated[text]]


def _identifies(text: str, entity: Entity) -> bool:
    if text == entity.name or (text.isdecimal() and len(text) < SHORTEST_IDENTIFIER):
        return False
    return text in (entity.iri, local_name(entity.iri))


def _position(literals: Mapping[str, list[Literal]]) -> Value:
    """Latitude and longitude as one value, for a cell that has both."""
    halves = sorted((local_name(iri).lower(), own[0].value) for iri, own in literals.items() if is_in_degrees(iri))
    numbers = [value for _, value in halves if not isinstance(value, str)]
    return Value("", point=(numbers[0], numbers[1]) if len(numbers) == 2 else None)


def entity_matches(subject: Entity, text: str, named: dict[int, float], knowledge: Knowledge) -> Iterator[Match]:
    return _edge_matches(subject, _Targets([subject], (), knowledge).like(text, named)[0], knowledge)


def _edge_matches(subject: Entity, alike: Mapping[int, float], knowledge: Knowledge) -> Iterator[Match]:
    for predicate, targets in knowledge.stated[subject.node].targets.items():
        is_parent = knowledge.kb.by_iri[predicate].role is Role.PARENT
        if is_parent or not alike.keys().isdisjoint(targets):
            # A town lies in the country of its state too.
            reached = {above: FUZZY for target in targets for above in knowledge.above[target]} if is_parent else {}
            for target, weight in (reached | dict.fromkeys(targets, EXACT)).items():
                if target in alike:
                    yield Match(_property(predicate), weight * alike[target], target)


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
