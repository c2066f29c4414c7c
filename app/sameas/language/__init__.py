"""Sentences, words and languages. Nothing here downloads anything."""
