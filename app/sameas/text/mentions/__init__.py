"""Finding mentions, and grouping those that mean the same."""
