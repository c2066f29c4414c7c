"""Fitting a knowledge base's own weights from corrections and gold files."""
