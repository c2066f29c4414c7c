"""What people's corrections, in any document or table, say that a name means."""

import json
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from sameas.graph import Graph
from sameas.kb import facts, links
from sameas.kb.model import Entity, Kb
from sameas.names.normalise import name_key

DOCUMENTS, TABLES = "document:", "table:"
"""How the scopes of their decisions begin."""


@dataclass(frozen=True)
class Precedent:
    entity: Entity | None
    scope: str
    header: str | None = None
    """Of the cell's column. A mention has none."""
    beside: frozenset[str] = frozenset()
    """The keys of the other names in the cell's row."""


Precedents = Mapping[str, list[Precedent]]
"""By the key of the mention or the cell, the latest first."""


def read_precedents(graph: Graph, kb: Kb) -> Precedents:
    decided = [each for each in links.decisions_under(graph, kb, "") if each.scope.startswith((DOCUMENTS, TABLES))]
    entities = facts.by_iri(graph, kb, (each.iri for each in decided if each.iri))
    found = defaultdict(list)
    for each in reversed(decided):
        if each.iri is None or each.iri in entities:
            name, precedent = _read(each, entities.get(each.iri or ""))
            found[name_key(name)].append(precedent)
    return dict(found)


def _read(decision: links.Decision, entity: Entity | None) -> tuple[str, Precedent]:
    if decision.scope.startswith(TABLES):
        header, text, beside = json.loads(decision.place)
        others = frozenset(filter(None, map(name_key, beside)))
        return text, Precedent(entity, decision.scope, str(header).casefold(), others)
    return words_of(decision.place), Precedent(entity, decision.scope)


def words_of(place: str) -> str:
    """Of a decided mention. The first release wrote its place as `2 Paris`."""
    words: str = json.loads(place)[0] if place.startswith("[") else place.partition(" ")[2]
    return words
