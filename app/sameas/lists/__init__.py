"""Matching one list against another: the table annotator, with the reference list as its knowledge base."""
