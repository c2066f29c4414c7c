"""What people's corrections in other tables and in texts say of a cell with the same text."""

from collections.abc import Sequence

from sameas.graph import Graph
from sameas.kb.model import Kb
from sameas.kb.precedents import Precedents, read_precedents
from sameas.names.normalise import name_key
from sameas.tables.cea.identifiers import SURE_NAME
from sameas.tables.cea.spelling import lexical_similarity
from sameas.tables.columns import Column
from sameas.tables.corrections import scope_of
from sameas.tables.model import Candidate, Evidence


def precedents_elsewhere(graph: Graph, kb: Kb, own_key: str) -> Precedents:
    """That a mention in a text means nothing says little of a cell, which is far more often a name."""
    own = scope_of(own_key)
    return {
        key: [each for each in found if each.scope != own and (each.header is not None or each.entity)]
        for key, found in read_precedents(graph, kb).items()
    }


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
