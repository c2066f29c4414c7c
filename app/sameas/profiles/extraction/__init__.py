"""Certus's text parser: profiles of the people, places and organisations that a text speaks of."""

from sameas.profiles.extraction.documents import extract_from, sources_of

__all__ = ["extract_from", "sources_of"]
