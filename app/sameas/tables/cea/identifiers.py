"""Columns of identifiers, such as a tax number, by which a row finds its entity whatever its name."""

from collections import Counter
from collections.abc import Sequence

from sameas.graph import Graph
from sameas.kb import facts
from sameas.kb.model import Entity, Predicate
from sameas.kb.names import base_iri
from sameas.kb.vocabulary import local_name
from sameas.names.codes import code_key, may_identify
from sameas.names.normalise import fold
from sameas.tables.cea.cache import Knowledge
from sameas.tables.cea.spelling import lexical_similarity
from sameas.tables.columns import Column
from sameas.tables.model import IDENTIFIER, Candidate, Cell, Evidence

SURE_NAME = 0.955
LEAST_AGREEMENT = 0.5
"""Of the rows whose name is sure. Two files that each number their rows have no identifier in common."""
BEGINNINGS = 5
LONG_CODE = 6
"""Where no name is sure, an equal header is believed for codes of this length."""


def identify(
    graph: Graph,
    rows: Sequence[Evidence],
    subject: int,
    columns: Sequence[Column],
    knowledge: Knowledge,
    own: str | None,
) -> None:
    """Mark the subject's candidates that have the row's identifier or another, and add those that were missed.

    `own` names the property whose values the subject column itself has.
    """
    for column in (column for column in columns if (own if column.index == subject else column.holds_codes)):
        texts = ((row, row.texts[column.index]) for row in rows)
        coded = [(row, code) for row, text in texts if not column.is_blank(text) and (code := code_key(text))]
        if column.index == subject:
            predicate = next((p.iri for p in knowledge.kb.predicates if p.key and p.name == own), own)
        else:
            predicate = _predicate_of(column, coded, subject, knowledge)
            said = f"{column.header or ''} {local_name(predicate or '')}"
            if predicate != IDENTIFIER and not may_identify(said, [row.texts[column.index] for row, _ in coded]):
                continue
        if predicate is None or not (predicate == IDENTIFIER or predicate in knowledge.kb.by_iri):
            continue
        named = (c.entity.iri for row in rows if subject in row.cells for c in row.cells[subject].candidates)
        beginnings = {iri.removesuffix(local_name(iri)) for iri in named if iri.endswith(local_name(iri))}
        codes = {row.texts[column.index]: code for row, code in coded}
        holders = _holders(
            graph,
            knowledge,
            predicate,
            codes,
            {"", base_iri(knowledge.kb.name), *sorted(beginnings)[:BEGINNINGS]},
        )
        knowledge.learn(graph, (own[0].node for own in holders.values()))
        for row, code in coded:
            cell = row.cells.setdefault(subject, Cell(row.texts[subject], []))
            holder = holders[code][0] if len(holders.get(code, ())) == 1 else None
            if holder and all(candidate.entity != holder for candidate in cell.candidates):
                cell.candidates.append(Candidate(holder, holder.name, lexical_similarity(cell.text, holder.name)))
            for candidate in cell.candidates:
                stated = _codes(candidate.entity, knowledge).get(predicate)
                candidate.identified += 1 if candidate.entity == holder else -bool(stated and code not in stated)


def _codes(entity: Entity, knowledge: Knowledge) -> dict[str, set[str]]:
    literals = knowledge.stated[entity.node].literals
    stated = {iri: {code_key(str(literal.value)) for literal in own} for iri, own in literals.items()}
    return stated | {IDENTIFIER: {code_key(local_name(entity.iri))}}


def _predicate_of(
    column: Column, coded: Sequence[tuple[Evidence, str]], subject: int, knowledge: Knowledge
) -> str | None:
    agreeing: Counter[str] = Counter()
    stating: Counter[str] = Counter()
    for row, code in coded:
        sure = [c for c in row.cells[subject].candidates if c.lexical >= SURE_NAME] if subject in row.cells else []
        known = [_codes(candidate.entity, knowledge) for candidate in sure]
        stating.update({predicate for own in known for predicate in own})
        agreeing.update({predicate for own in known for predicate, codes in own.items() if code in codes})
    for predicate, count in sorted(agreeing.items(), key=lambda item: (-item[1], item[0])):
        if count >= LEAST_AGREEMENT * stating[predicate]:
            return predicate
    are_long = all(len(code) >= LONG_CODE for _, code in coded)
    named = (p.iri for p in knowledge.kb.predicates if _is_headed(column, p) and not stating[p.iri])
    return next(named, None) if are_long and coded else None


def _is_headed(column: Column, predicate: Predicate) -> bool:
    return bool(predicate.key and column.header and fold(column.header) == fold(predicate.name))


def _holders(
    graph: Graph, knowledge: Knowledge, predicate: str, codes: dict[str, str], beginnings: set[str]
) -> dict[str, list[Entity]]:
    """`codes` has the keys by text. An id is the end of an IRI, and `beginnings` has what may stand before it."""
    kb = knowledge.kb
    if predicate != IDENTIFIER:
        return facts.by_code(graph, kb, kb.by_iri[predicate].key or "", codes.values())
    iris = {beginning + text: code for beginning in beginnings for text, code in codes.items()}
    return {iris[iri]: [entity] for iri, entity in facts.by_iri(graph, kb, iris).items()}
