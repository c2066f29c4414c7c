"""Wikidata's RDF, full or truthy, cut down to what its JSON dump gives: items and their best statements."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from sameas_loaders.kb.triples import ANY_URI, NO_ENTITY, OTHER_NAME, STRING, TYPE, Triple
from sameas_loaders.kb.wikidata import DIRECT, ENTITY, SITELINKS

HOME = ("http://www.wikidata.org/", "https://www.wikidata.org/wiki/Special:EntityData/")
WIKIBASE = "http://wikiba.se/ontology#"
ABOUT = "http://schema.org/about"
_PROPERTIES = "http://www.wikidata.org/prop/"
_MACHINERY = (f"{ENTITY}statement/", _PROPERTIES, *(f"{HOME[0]}{part}/" for part in ("reference", "value", "wiki")))
_PAGE = re.compile(r"https://([\w-]+)\.(wiki[a-z]+|wiktionary|mediawiki)\.org/wiki/(.+)")


def simplified(triple: Triple) -> Iterator[Triple]:
    """For a triple whose subject is under HOME."""
    subject, predicate, value, datatype = triple
    if subject.startswith(HOME[1]):
        if predicate == SITELINKS:
            yield ENTITY + subject.removeprefix(HOME[1]), predicate, value, datatype
    elif subject.startswith(_MACHINERY) or (predicate.startswith(WIKIBASE) and predicate != SITELINKS):
        return
    elif predicate.startswith((DIRECT, f"{_PROPERTIES}direct-normalized/")):
        if datatype is not None or value.startswith(ENTITY):
            yield triple
        elif not value.startswith(("_:", f"{HOME[0]}.well-known/genid/")):  # These stand for "unknown".
            yield subject, predicate, value, ANY_URI
    elif not predicate.startswith(_PROPERTIES) and not (
        predicate == TYPE and value.startswith((WIKIBASE, _PROPERTIES))
    ):
        yield triple


def sitelink(triple: Triple) -> Iterator[Triple]:
    """For a triple with ABOUT. A wiki's page about an item is no entity, but Wikipedia's title names the item."""
    page, _, item, _ = triple
    if not item.startswith(ENTITY) or not (found := _PAGE.fullmatch(page)):
        yield triple
        return
    yield page, NO_ENTITY, "", STRING
    yield page.partition("/wiki/")[0] + "/", NO_ENTITY, "", STRING
    if found[2] == "wikipedia":
        yield item, OTHER_NAME, unquote(found[3]).replace("_", " "), f"@{found[1]}"
