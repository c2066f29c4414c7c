"""Linked documents as explanations, NIF and HTML."""
