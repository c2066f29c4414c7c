"""Linked documents in the NLP Interchange Format (NIF 2.0), as Turtle."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from urllib.parse import quote

from pyoxigraph import Literal, NamedNode, RdfFormat, Triple, serialize

from sameas.text.results import LinkedDocument
from sameas_loaders.documents import key_of
from sameas_loaders.documents.nif import NIF
from sameas_loaders.kb.triples import TYPE, XSD

ITS = "http://www.w3.org/2005/11/its/rdf#"
PREFIXES = {"nif": NIF, "itsrdf": ITS, "xsd": XSD}
NOT_IN_KB = "http://aksw.org/notInWiki/"
"""GERBIL's way to say NIL."""
_IRI = re.compile(r"(?:[a-z][a-z0-9+.-]*://|urn:)\S+", re.IGNORECASE)


def as_nif(documents: Iterable[LinkedDocument]) -> str:
    triples = (triple for document in _told_apart(documents) for triple in nif_triples(document))
    return (serialize(triples, format=RdfFormat.TURTLE, prefixes=PREFIXES) or b"").decode()


def _told_apart(documents: Iterable[LinkedDocument]) -> list[LinkedDocument]:
    """Documents whose mentions would get the same IRIs are named by their keys."""
    stems = [(document, context_iri(document).value.partition("#")[0]) for document in documents]
    counts = Counter(stem for _, stem in stems)
    return [
        each if counts[stem] == 1 else replace(each, id=key_of(each.id, each.source or "text")) for each, stem in stems
    ]


def nif_triples(document: LinkedDocument) -> Iterator[Triple]:
    context = context_iri(document)
    yield from _string(context, "Context", 0, len(document.text))
    yield Triple(context, NamedNode(f"{NIF}isString"), Literal(document.text))
    for mention in document.mentions:
        span = span_iri(context, mention.start, mention.end)
        if span != context:  # A mention of the whole text has the context's own IRI.
            yield from _string(span, "Phrase", mention.start, mention.end)
        yield Triple(span, NamedNode(f"{NIF}referenceContext"), context)
        yield Triple(span, NamedNode(f"{NIF}anchorOf"), Literal(mention.text))
        entity = mention.entity or NOT_IN_KB + quote("_".join(mention.text.split()), safe="")
        yield Triple(span, NamedNode(f"{ITS}taIdentRef"), named_node(entity))
        if mention.entity:
            yield Triple(span, NamedNode(f"{ITS}taConfidence"), Literal(float(mention.score)))


def context_iri(document: LinkedDocument) -> NamedNode:
    """A document that came as NIF keeps its IRI."""
    if _IRI.fullmatch(document.id):
        return named_node(document.id)
    return NamedNode(f"urn:sameas:document:{quote(document.id, safe='')}#char=0,{len(document.text)}")


def span_iri(context: NamedNode, start: int, end: int) -> NamedNode:
    return NamedNode(f"{context.value.partition('#')[0]}#char={start},{end}")


def named_node(iri: str) -> NamedNode:
    """Real knowledge bases have blank nodes, and IRIs with characters that RDF forbids."""
    for form in (iri, quote(iri, safe=":/#?&=%()',")):
        try:
            return NamedNode(form)
        except ValueError:
            continue
    return NamedNode(f"urn:sameas:node:{quote(iri, safe='')}")


def _string(iri: NamedNode, kind: str, start: int, end: int) -> Iterator[Triple]:
    for name in (kind, "String", "RFC5147String"):
        yield Triple(iri, NamedNode(TYPE), NamedNode(NIF + name))
    for name, offset in (("beginIndex", start), ("endIndex", end)):
        yield Triple(iri, NamedNode(NIF + name), Literal(str(offset), datatype=NamedNode(f"{XSD}nonNegativeInteger")))
