"""Linking the names in a text to a knowledge base. `pipeline.py` has the steps."""
