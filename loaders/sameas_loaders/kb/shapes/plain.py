"""RDF's roundabout shapes made plain: labels that are nodes, names in parts, OWL's logic, Wikidata's statements."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing

from sameas_loaders.kb.shapes import owl, wikidata
from sameas_loaders.kb.shapes.held import Held, values
from sameas_loaders.kb.triples import NO_ENTITY, OTHER_NAME, RDF, SKOS, STRING, Triple

_XL = "http://www.w3.org/2008/05/skos-xl#"
# Predicates whose object may be a node that holds the text, and what they mean once it is found.
_THROUGH_A_NODE = {
    **{_XL + name: SKOS + name for name in ("prefLabel", "altLabel", "hiddenLabel")},
    **{SKOS + name: SKOS + name for name in ("definition", "scopeNote")},
}
_TEXT_OF_A_NODE = (f"{_XL}literalForm", f"{RDF}value")
_OF_PEOPLE = ("http://schema.org/", "https://schema.org/", "http://xmlns.com/foaf/0.1/")
_GIVEN, _FAMILY = (tuple(start + part for start in _OF_PEOPLE) for part in ("givenName", "familyName"))
_NOTED = frozenset({*_TEXT_OF_A_NODE, *_GIVEN, *_FAMILY})
_SPECIAL = _NOTED | {*_THROUGH_A_NODE, owl.DEPRECATED, owl.REPLACED_BY, wikidata.ABOUT}
_UNLABELLED = re.compile(r"(_:\d+-)[\da-f]{24,32}")
_NESTING_IN_AN_ID = 2


def made_plain(triples: Iterable[Triple]) -> Iterator[Triple]:
    """Nearly all triples pass at once. The rest come at the end."""
    with closing(Held()) as held, closing(Held()) as noted:
        for triple in triples:
            subject, predicate, value, datatype = triple
            if subject.startswith(wikidata.HOME):
                for simple in wikidata.simplified(triple):
                    yield from _sorted_out(simple, held, noted)
            elif predicate in _SPECIAL or subject[:1] == "_" or (datatype is None and value[:1] == "_"):
                yield from _sorted_out(triple, held, noted)
            else:
                yield triple
        held.seal()
        noted.seal()
        blanks = _BlankNodes(held)
        for triple in _resolved(held, noted, blanks):
            yield blanks.named(triple[0]), triple[1], triple[2] if triple[3] else blanks.named(triple[2]), triple[3]


def _sorted_out(triple: Triple, held: Held, noted: Held) -> Iterator[Triple]:
    subject, predicate, value, datatype = triple
    if predicate in _NOTED and datatype:
        noted.add(triple)
    if subject.startswith("_:") or (datatype is None and (value.startswith("_:") or predicate in _THROUGH_A_NODE)):
        held.add(triple)
    elif predicate == wikidata.ABOUT:
        yield from wikidata.sitelink(triple)
    elif predicate == owl.DEPRECATED:
        yield owl.deprecation(subject) if value.lower() in ("true", "1") else triple
    elif predicate == owl.REPLACED_BY and (replacement := owl.obo_iri(value)):
        yield subject, predicate, replacement, None
    elif predicate == _TEXT_OF_A_NODE[0]:
        yield subject, NO_ENTITY, "", STRING
    else:
        yield triple


def _resolved(held: Held, noted: Held, blanks: "_BlankNodes") -> Iterator[Triple]:
    for triple in held:
        subject, predicate, value, datatype = triple
        if subject in blanks.logic:
            continue
        is_through_a_node = datatype is None and predicate in _THROUGH_A_NODE
        if texts := is_through_a_node and [each for each in noted.about(value) if each[1] in _TEXT_OF_A_NODE]:
            yield from ((subject, _THROUGH_A_NODE[predicate], text, language) for _, _, text, language in texts)
            yield value, NO_ENTITY, "", STRING
        elif datatype is None and value in blanks.logic:
            yield from owl.implied(subject, predicate, value, held)
        else:
            yield triple
    for subject, predicate, given, language in noted:
        for family in values(noted.about(subject), *_FAMILY)[:1] if predicate in _GIVEN else ():
            yield subject, OTHER_NAME, f"{given} {family}", language


class _BlankNodes:
    def __init__(self, held: Held) -> None:
        self._held = held
        self._ids: dict[str, str] = {}
        self._twins: Counter[str] = Counter()
        self.logic: set[str] = set()
        """Those that are parts of OWL's logic, with the cells of their lists."""
        for triple in held:
            subject, predicate, value, datatype = triple
            if owl.describes_logic(triple):
                self.logic.update([subject] if subject.startswith("_:") else ())
                if datatype is None and value.startswith("_:") and owl.is_logic(predicate):
                    self.logic.update(owl.cells(value, held))

    def named(self, node: str) -> str:
        """The parser names a node that has no label at random. Named by its content, its links outlive a reload."""
        if not node.startswith("_:") or not (found := _UNLABELLED.fullmatch(node)):
            return node
        if node not in self._ids:
            id = found[1] + self._digest(node, _NESTING_IN_AN_ID)
            self._twins[id] += 1
            self._ids[node] = id if self._twins[id] == 1 else f"{id}-{self._twins[id]}"
        return self._ids[node]

    def _digest(self, node: str, depth: int) -> str:
        def content(value: str, datatype: str | None) -> str:
            if datatype is None and _UNLABELLED.fullmatch(value):
                return self._digest(value, depth - 1) if depth else ""
            return value

        said = sorted((predicate, content(value, datatype)) for _, predicate, value, datatype in self._held.about(node))
        return hashlib.blake2b(ascii(said).encode(), digest_size=10).hexdigest()
