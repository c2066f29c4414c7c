"""Filling and checking a table from the knowledge base."""
