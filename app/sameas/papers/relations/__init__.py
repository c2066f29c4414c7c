"""What a sentence says of its mentions, in a few predicates."""
