"""Knowledge bases as a stream of triples, from RDF, Wikidata's JSON dump and spreadsheets."""

from sameas_loaders.kb.reader import read_triples
from sameas_loaders.kb.triples import Reading, Triple

__all__ = ["Reading", "Triple", "read_triples"]
