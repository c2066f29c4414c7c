"""What people's corrections in other tables say of a cell with the same text."""

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sameas.graph import Graph
from sameas.kb import facts, links
from sameas.kb.model import Entity, Kb
from sameas.names.normalise import name_key
from sameas.tables.cea.identifiers import SURE_NAME
from sameas.tables.cea.spelling import lexical_similarity
from sameas.tables.columns import Column
from sameas.tables.corrections import scope_of
from sameas.tables.model import Candidate, Evidence


@dataclass(frozen=True)
class Precedent:
    header: str
    beside: frozenset[str]
    entity: Entity | None


Precedents = Mapping[str, list[Precedent]]
"""By the key of the cell's text, the latest first."""


def read_precedents(graph: Graph, kb: Kb, own_key: str) -> Precedents:
    decided = [each for each in links.decisions_under(graph, kb, scope_of("")) if each.scope != scope_of(own_key)]
    entities = facts.by_iri(graph, kb, (each.iri for each in decided if each.iri))
    found = defaultdict(list)
    for each in reversed(decided):
        header, text, beside = json.loads(each.place)
        if each.iri is None or each.iri in entities:
            others = frozenset(filter(None, map(name_key, beside)))
            found[name_key(text)].append(Precedent(str(header).casefold(), others, entities.get(each.iri or "")))
    return dict(found)


def follow_precedents(row: Evidence, columns: Sequence[Column], precedents: Precedents) -> list[Candidate]:
    """Mark each cell's candidates as chosen or passed over before. Gives those that had to be added."""
    added = []
    for index, cell in row.cells.items() if precedents else ():
        exact = sum(candidate.lexical >= SURE_NAME for candidate in cell.candidates)
        header, texts = str(columns[index].header or index).casefold(), set(map(name_key, row.texts))
        for precedent in precedents.get(name_key(cell.text), ()):
            # Between namesakes it was the row that decided. A known name may mean another thing in another column.
            if exact == 0 or (precedent.header == header and (exact == 1 or precedent.beside <= texts)):
                entity = precedent.entity
                if entity and all(candidate.entity != entity for candidate in cell.candidates):
                    added.append(Candidate(entity, entity.name, lexical_similarity(cell.text, entity.name)))
                    cell.candidates.append(added[-1])
                for candidate in cell.candidates:
                    candidate.corrected = 1 if candidate.entity == entity else -1
                break
    return added
