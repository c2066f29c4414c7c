"""Vocabularies in the formats of their own publishers."""
