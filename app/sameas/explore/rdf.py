"""The links as RDF: owl:sameAs for things, NIF for mentions, and PROV-O for how each link came about."""

import hashlib
from collections.abc import Iterator
from urllib.parse import quote

from pyoxigraph import Literal, NamedNode, Triple

from sameas.explore import store
from sameas.graph import Graph, Row
from sameas.kb.model import Kb
from sameas.text.output import nif
from sameas.text.output.nif import ITS, named_node
from sameas.text.results import LinkedDocument, Mention
from sameas_loaders.kb.triples import LABEL, RDF, RDFS, TYPE

OWL, PROV, CSVW = "http://www.w3.org/2002/07/owl#", "http://www.w3.org/ns/prov#", "http://www.w3.org/ns/csvw#"
OWN = "urn:sameas:vocabulary:"
PREFIXES = {**nif.PREFIXES, "owl": OWL, "prov": PROV, "rdf": RDF, "rdfs": RDFS, "csvw": CSVW, "sameas": OWN}
SAME_AS, IDENT_REF = f"{OWL}sameAs", f"{ITS}taIdentRef"
DOCUMENTS_AT_ONCE = 100


def all_triples(graph: Graph, kb: Kb | None) -> Iterator[Triple]:
    methods: set[str] = set()
    for source in (_documents, _tables, _identities, _concepts):
        yield from source(graph, kb, methods)
    for method in sorted(methods):
        agent = _own("agent", method)
        yield _triple(agent, TYPE, NamedNode(PROV + ("Person" if method == "person" else "SoftwareAgent")))
        yield _triple(agent, LABEL, Literal("a person" if method == "person" else f"sameas, method {method}"))


def _documents(graph: Graph, kb: Kb | None, methods: set[str]) -> Iterator[Triple]:
    for row in store.paged(graph, "documents", kb, DOCUMENTS_AT_ONCE):
        links = row["links"]
        mentions = [
            Mention(start=m["start"], end=m["end"], text=m["text"], entity=m["iri"], score=m["score"]) for m in links
        ]
        # The key stands in for the id, which two files may share, unless the id is an IRI of the document's own.
        name = row["id"] if "://" in row["id"] else row["key"]
        document = LinkedDocument(id=name, text=row["text"], mentions=mentions, kb="", method="")
        context = nif.context_iri(document)
        if links:
            yield from nif.nif_triples(document)
        for link in links:
            yield from _provenance(nif.span_iri(context, link["start"], link["end"]), IDENT_REF, link, context, methods)


def _tables(graph: Graph, kb: Kb | None, methods: set[str]) -> Iterator[Triple]:
    for row in store.paged(graph, "tables", kb):
        table = _own("table", row["key"])
        yield from _described(table, f"{CSVW}Table", row["name"])
        for column in store.table_links(graph, row["key"], kb):
            # As in RFC 7111, rows and columns count from 1 here.
            node = NamedNode(f"{table.value}#col={column['index'] + 1}")
            yield from _described(node, f"{CSVW}Column", column["name"])
            for link in column["types"]:
                yield from _link(node, f"{ITS}taClassRef", link, table, methods)
            for predicate in column["predicates"]:
                yield _triple(node, f"{CSVW}propertyUrl", named_node(predicate))
            for link in column["cells"]:
                cell = NamedNode(f"{table.value}#cell={link['row'] + 1},{column['index'] + 1}")
                yield from _described(cell, f"{CSVW}Cell", link["text"])
                yield from _link(cell, IDENT_REF, link, table, methods)


def _identities(graph: Graph, kb: Kb | None, methods: set[str]) -> Iterator[Triple]:
    for row in store.paged(graph, "identities", kb):
        if not row["shown"] or (kb and not row["links"]):
            continue
        identity, collection = (
            _own("identity", row["collection"], row["cluster"]),
            _own("collection", row["collection"]),
        )
        yield from _described(identity, f"{OWN}Identity", row["name"])
        for source, record in row["profiles"]:
            yield _triple(_own("profile", row["collection"], source, record), SAME_AS, identity)
        for link in row["links"]:
            yield from _link(identity, SAME_AS, link, collection, methods)


def _concepts(graph: Graph, kb: Kb | None, methods: set[str]) -> Iterator[Triple]:
    for row in store.paged(graph, "papers", kb, DOCUMENTS_AT_ONCE):
        for link in row["links"]:
            concept = named_node(link["concept"])
            yield from _described(concept, "http://www.w3.org/2004/02/skos/core#Concept", link["name"])
            yield from _link(concept, SAME_AS, link, named_node(row["iri"]), methods)


def _link(subject: NamedNode, predicate: str, link: Row, source: NamedNode, methods: set[str]) -> Iterator[Triple]:
    yield _triple(subject, predicate, named_node(link["iri"]))
    yield from _provenance(subject, predicate, link, source, methods)


def _provenance(
    subject: NamedNode, predicate: str, link: Row, source: NamedNode, methods: set[str]
) -> Iterator[Triple]:
    methods.add(link["method"])
    node = _own("link", hashlib.sha256(f"{subject.value} {link['kb']}".encode()).hexdigest()[:20])
    for kind in (f"{PROV}Entity", f"{RDF}Statement"):
        yield _triple(node, TYPE, NamedNode(kind))
    yield _triple(node, f"{RDF}subject", subject)
    yield _triple(node, f"{RDF}predicate", NamedNode(predicate))
    yield _triple(node, f"{RDF}object", named_node(link["iri"]))
    yield _triple(node, f"{PROV}wasDerivedFrom", source)
    yield _triple(node, f"{PROV}wasAttributedTo", _own("agent", link["method"]))
    yield _triple(node, f"{OWN}score", Literal(float(link["score"])))


def _described(node: NamedNode, kind: str, name: str) -> Iterator[Triple]:
    yield _triple(node, TYPE, NamedNode(kind))
    yield _triple(node, LABEL, Literal(name))


def _own(*parts: str) -> NamedNode:
    return NamedNode("urn:sameas:" + ":".join(quote(part, safe="") for part in parts))


def _triple(subject: NamedNode, predicate: str, value: NamedNode | Literal) -> Triple:
    return Triple(subject, NamedNode(predicate), value)
