"""Naming each predicate's relationship type and node property, so that they read well and never collide."""

import re
from collections.abc import Mapping

from sameas.kb.loading.scratch import Seen
from sameas.kb.model import Predicate
from sameas.kb.names import words_of
from sameas.kb.settings import Settings
from sameas.kb.vocabulary import local_name
from sameas.names.normalise import fold

# sameas's own relationships that end at an entity, and its own properties of one.
OWN_EDGE_TYPES = frozenset({"NAMES", "NEAR", "REFERS_TO"})
OWN_KEYS = frozenset({"iri", "kb", "name", "description", "popularity", "kind"})


def name_predicates(seen: list[Seen], labels: Mapping[str, str], settings: Settings) -> list[Predicate]:
    """One for each of `seen`, in that order. The names do not depend on the order of the triples."""
    edge_types, keys = set(OWN_EDGE_TYPES), set(OWN_KEYS)
    named = {}
    for used in sorted(seen, key=lambda used: (-used.edges - used.datatypes.total(), used.iri)):
        name = labels.get(used.iri) or words_of(local_name(used.iri)) or used.iri
        stem = re.sub(r"^sameas", "same_as", fold(words_of(name)).replace(" ", "_")[:60]) or "fact"
        usual = min(used.datatypes, key=lambda datatype: (-used.datatypes[datatype], datatype), default=None)
        named[used.iri] = Predicate(
            iri=used.iri,
            name=name,
            role=used.role,
            edge_type=_unused(stem.upper(), edge_types) if used.edges else None,
            key=_unused(stem, keys) if usual else None,
            datatype=usual,
            count=used.edges + used.datatypes.total(),
            weight=settings.weight(used.iri, used.role) if used.edges else None,
            walked=settings.is_walked(used.iri, used.role),
        )
    return [named[used.iri] for used in seen]


def _unused(wanted: str, taken: set[str]) -> str:
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted}_{number}"
    taken.add(name)
    return name
