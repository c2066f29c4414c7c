"""What the predicates of well-known vocabularies mean to a linker."""

import re
from enum import StrEnum
from urllib.parse import unquote

from sameas_loaders.kb.triples import OTHER_NAME, OWL


class Role(StrEnum):
    NAME = "name"
    ALIAS = "alias"
    DESCRIPTION = "description"
    POPULARITY = "popularity"
    TYPE = "type"
    SUBCLASS = "subclass"
    PARENT = "parent"
    CATEGORY = "category"
    REDIRECT = "redirect"
    DISAMBIGUATION = "disambiguation"
    LINK = "link"
    """An untyped link between pages."""
    REFERENCE = "reference"
    """Points out of the knowledge base, to a home page or a picture: kept as a value, not as an edge."""
    FACT = "fact"
    IGNORED = "ignored"


PREFIXES = {
    "rdf": "www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "www.w3.org/2000/01/rdf-schema#",
    "owl": "www.w3.org/2002/07/owl#",
    "skos": "www.w3.org/2004/02/skos/core#",
    "prov": "www.w3.org/ns/prov#",
    "schema": "schema.org/",
    "foaf": "xmlns.com/foaf/0.1/",
    "dc": "purl.org/dc/elements/1.1/",
    "dct": "purl.org/dc/terms/",
    "dbo": "dbpedia.org/ontology/",
    "dbp": "dbpedia.org/property/",
    "gn": "www.geonames.org/ontology#",
    "wd": "www.wikidata.org/entity/",
    "wdt": "www.wikidata.org/prop/direct/",
    "wikibase": "wikiba.se/ontology#",
    "obo": "purl.obolibrary.org/obo/",
    "oio": "www.geneontology.org/formats/oboInOwl#",
}
# Within a role, an earlier predicate gives the name or description that is shown.
KNOWN = {
    Role.NAME: f"skos:prefLabel rdfs:label gn:name schema:name foaf:name dct:title dc:title {OTHER_NAME}",
    Role.ALIAS: "skos:altLabel skos:hiddenLabel schema:alternateName schema:legalName gn:alternateName gn:officialName "
    "gn:shortName gn:colloquialName gn:historicalName dct:alternative foaf:nick oio:hasExactSynonym "
    "oio:hasRelatedSynonym oio:hasNarrowSynonym oio:hasBroadSynonym "
    "wdt:P1448 wdt:P1449 wdt:P1477 wdt:P1549 wdt:P1705 wdt:P1813 wdt:P742",
    Role.DESCRIPTION: "obo:IAO_0000115 skos:definition rdfs:comment schema:description dbo:abstract dct:description "
    "dc:description dct:abstract skos:scopeNote",
    Role.POPULARITY: "wikibase:sitelinks dbo:wikiPageInLinkCount dbo:wikiPageInDegree gn:population",
    Role.TYPE: "rdf:type wdt:P31 gn:featureCode gn:featureClass schema:additionalType skos:inScheme skos:topConceptOf",
    Role.SUBCLASS: "rdfs:subClassOf wdt:P279",
    Role.PARENT: "skos:broader gn:parentFeature gn:parentCountry gn:parentADM1 gn:parentADM2 gn:parentADM3 "
    "gn:parentADM4 schema:containedInPlace schema:isPartOf schema:parentOrganization dct:isPartOf dbo:isPartOf "
    "wdt:P131 wdt:P17 wdt:P361 obo:BFO_0000050",
    Role.CATEGORY: "dct:subject dc:subject schema:category",
    Role.REDIRECT: "dbo:wikiPageRedirects dct:isReplacedBy obo:IAO_0100001",
    Role.DISAMBIGUATION: "dbo:wikiPageDisambiguates",
    Role.LINK: "dbo:wikiPageWikiLink",
    Role.REFERENCE: "owl:sameAs owl:imports rdfs:seeAlso rdfs:isDefinedBy schema:sameAs schema:url schema:image "
    "foaf:homepage foaf:depiction foaf:page foaf:isPrimaryTopicOf prov:wasDerivedFrom dbo:thumbnail "
    "dbo:wikiPageExternalLink gn:wikipediaArticle gn:locationMap gn:nearbyFeatures gn:childrenFeatures "
    "skos:exactMatch skos:closeMatch wdt:P18 wdt:P856 oio:consider oio:inSubset oio:hasDbXref obo:IAO_0000231 "
    "obo:IAO_0000233 obo:IAO_0000412 owl:versionIRI owl:disjointWith",
}
# In any other vocabulary, and in spreadsheets, the predicate's own name tells.
TELLING_NAMES = {
    Role.NAME: "name label preflabel",
    Role.ALIAS: "alias aliases altlabel alternatename alternativename synonym synonyms acronym abbreviation demonym "
    "nickname shortname longname fullname birthname officialname formername tradename",
    Role.DESCRIPTION: "description definition",
    Role.POPULARITY: "popularity population",
    Role.PARENT: "broader parent parentid partof ispartof locatedin",
    Role.SUBCLASS: "subclassof",
    Role.TYPE: "instanceof isa",
    Role.CATEGORY: "category",
}
# These vocabularies use such names in other senses: dbo:parent is a mother or father.
_MISLEADING = {"dbo:parent", "dbo:category", "schema:parent", "dbp:parent", "dbp:label", "dbp:population"}
# Labels and nothing more. Other names, such as an abbreviation, are facts that a table may have a column for.
ONLY_NAMES = {"skos:prefLabel", "rdfs:label", "skos:altLabel", "skos:hiddenLabel", "gn:name", "gn:alternateName"}
ONLY_NAMES |= {OTHER_NAME}
# Wikimedia's disambiguation, category, template and list pages.
PAGE_TYPES = {f"http://www.wikidata.org/entity/{item}" for item in ("Q4167410", "Q4167836", "Q11266439", "Q13406463")}
# Nor is a deprecated term ever an answer, or what an ontology declares for its own use.
PAGE_TYPES |= {OWL + name for name in ("DeprecatedClass", "Ontology", "AnnotationProperty", "ObjectProperty")}

_RANKED = {name: (role, rank) for role, names in KNOWN.items() for rank, name in enumerate(names.split())}
_TOLD = {name: role for role, names in TELLING_NAMES.items() for name in names.split()}
UNRANKED = 100


def short_form(iri: str) -> str:
    """`dbo:birthPlace`, for an IRI in a known vocabulary under http or https. Any other is returned as it is."""
    address = iri.partition("://")[2]
    for prefix, namespace in PREFIXES.items():
        if address.startswith(namespace):
            return f"{prefix}:{address[len(namespace) :]}"
    return iri


def local_name(iri: str) -> str:
    """The IRI's last part, decoded. DBpedia's titles may hold slashes: AC/DC."""
    if "/resource/" in iri:
        return unquote(iri.partition("/resource/")[2]).removeprefix("Category:")
    if iri.startswith("urn:sameas:"):  # A spreadsheet's id, which may hold anything.
        return unquote(re.sub(r"^urn:sameas:[^:]*:(?:property:|type:|/#?)?", "", iri))
    return unquote(re.split(r"[#/]" if "://" in iri else r"[#/:]", iri.rstrip("/#"))[-1])


def known_role(iri: str) -> tuple[Role, int]:
    """The predicate's role, and its rank among those with that role."""
    short = short_form(iri)
    if short in _RANKED:
        return _RANKED[short]
    if short in _MISLEADING:
        return Role.FACT, UNRANKED
    return _TOLD.get(re.sub(r"[\W_]", "", local_name(iri).lower()), Role.FACT), UNRANKED


def described_as(predicate: str) -> str:
    """The IRI under which a predicate's label stands. Wikidata labels wd:P19, not wdt:P19."""
    return predicate.replace("/prop/direct/P", "/entity/P")
