"""Finding a paper's mentions, and reading their names."""
