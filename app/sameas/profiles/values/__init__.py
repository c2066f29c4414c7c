"""Single values: their words, the parts of names, and periods."""
