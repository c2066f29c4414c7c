"""Finding stored profiles."""
