"""A built paper as JSON, and as RDF in SKOS, NIF and Dublin Core."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from sameas.papers.coreference.merging import naming_mention
from sameas.papers.results import Paper
from sameas_loaders.documents.nif import NIF

if TYPE_CHECKING:
    import rdflib

ITS = "http://www.w3.org/2005/11/its/rdf#"
OWN = "urn:sameas:vocabulary:"
PREDICATE = "urn:sameas:predicate:"


def as_record(paper: Paper) -> dict[str, Any]:
    """One line of JSON Lines. A mention's `entity` is its concept's IRI, so the output can be scored or read again."""
    return {
        "id": paper.id,
        "iri": paper.iri,
        "mode": paper.mode,
        "llm": paper.llm,
        "title": paper.title,
        "authors": paper.authors,
        "keywords": paper.keywords,
        "abstract": paper.abstract,
        "text": paper.text,
        "sections": [vars(section) for section in paper.sections],
        "mentions": [
            {
                "start": mention.start,
                "end": mention.end,
                "entity": mention.concept,
                "text": mention.text,
                "kind": mention.kind,
                "types": mention.types,
            }
            for mention in paper.mentions
        ],
        "concepts": [vars(concept) for concept in paper.concepts],
        "relations": [vars(relation) for relation in paper.relations],
    }


def predicate_iri(predicate: str) -> str:
    return PREDICATE + quote(predicate.replace(" ", "-"), safe="")


def as_rdf(papers: Iterable[Paper]) -> "rdflib.Graph":
    import rdflib

    graph = rdflib.Graph(store="SimpleMemory")
    for prefix, namespace in {"nif": NIF, "itsrdf": ITS, "sameas": OWN, "predicate": PREDICATE}.items():
        graph.bind(prefix, namespace)
    for paper in papers:
        for add in (_add_front_matter, _add_mentions, _add_concepts, _add_relations):
            add(graph, paper)
    return graph


def _add_front_matter(graph: "rdflib.Graph", paper: Paper) -> None:
    from rdflib import DCTERMS, RDF, Literal, URIRef

    node = URIRef(paper.iri)
    graph.add((node, RDF.type, URIRef(NIF + "Context")))
    graph.add((node, RDF.type, DCTERMS.BibliographicResource))
    for predicate, values in (
        (DCTERMS.identifier, [paper.id]),
        (DCTERMS.title, [paper.title]),
        (DCTERMS.abstract, [paper.abstract]),
        (DCTERMS.creator, paper.authors),
        (DCTERMS.subject, paper.keywords),
        (URIRef(NIF + "isString"), [paper.text]),
        (URIRef(OWN + "mode"), [paper.mode]),
        (URIRef(OWN + "llm"), [paper.llm or ""]),
    ):
        for value in filter(None, values):
            graph.add((node, predicate, Literal(value)))


def _add_mentions(graph: "rdflib.Graph", paper: Paper) -> None:
    from rdflib import RDF, XSD, Literal, Namespace, URIRef

    nif = Namespace(NIF)
    for mention in paper.mentions:
        node = URIRef(mention.iri)
        graph.add((node, RDF.type, nif.Phrase))
        graph.add((node, nif.referenceContext, URIRef(paper.iri)))
        graph.add((node, nif.anchorOf, Literal(mention.text)))
        graph.add((node, nif.beginIndex, Literal(mention.start, datatype=XSD.nonNegativeInteger)))
        graph.add((node, nif.endIndex, Literal(mention.end, datatype=XSD.nonNegativeInteger)))
        graph.add((node, URIRef(ITS + "taIdentRef"), URIRef(mention.concept)))


def _add_concepts(graph: "rdflib.Graph", paper: Paper) -> None:
    from rdflib import DCTERMS, OWL, RDF, SKOS, Literal, URIRef

    for concept in paper.concepts:
        node = URIRef(concept.iri)
        is_quoted = concept.description == paper.sentence_of(naming_mention(paper.mentions, concept.mentions))
        graph.add((node, RDF.type, SKOS.Concept))
        graph.add((node, DCTERMS.source, URIRef(paper.iri)))
        for predicate, values in (
            (SKOS.prefLabel, [concept.label]),
            (SKOS.altLabel, concept.aliases),
            (SKOS.definition if paper.llm and not is_quoted else SKOS.example, [concept.description]),
            (DCTERMS.type, concept.types),
            (URIRef(OWN + "kind"), [concept.kind]),
        ):
            for value in filter(None, values):
                graph.add((node, predicate, Literal(value)))
        graph.add((node, URIRef(OWN + "salience"), Literal(concept.salience)))
        if concept.entity:
            graph.add((node, OWL.sameAs, URIRef(re.sub(r'[\s<>"{}|\\^`]', lambda m: quote(m[0]), concept.entity))))


def _add_relations(graph: "rdflib.Graph", paper: Paper) -> None:
    from rdflib import RDF, RDFS, Literal, URIRef

    for number, relation in enumerate(paper.relations, 1):
        predicate = URIRef(predicate_iri(relation.predicate))
        triple = (URIRef(relation.subject), predicate, URIRef(relation.object))
        statement = URIRef(f"{paper.iri}/relation/{number}")
        graph.add(triple)
        graph.add((predicate, RDFS.label, Literal(relation.predicate)))
        graph.add((statement, RDF.type, RDF.Statement))
        graph.add((statement, URIRef(OWN + "sentence"), Literal(relation.sentence)))
        if relation.words:
            graph.add((statement, URIRef(OWN + "words"), Literal(relation.words)))
        for role, term in zip((RDF.subject, RDF.predicate, RDF.object), triple, strict=True):
            graph.add((statement, role, term))


CONCEPT_COLUMNS = ("paper", "concept", "kind", "aliases", "mentions", "entity", "score", "iri", "salience")


def concept_rows(papers: Iterable[Paper]) -> Iterable[tuple[object, ...]]:
    return (
        (paper.id, c.label, str(c.kind), " | ".join(c.aliases), len(c.mentions), c.entity, c.score, c.iri, c.salience)
        for paper in papers
        for c in sorted(paper.concepts, key=lambda concept: -concept.salience)
    )
