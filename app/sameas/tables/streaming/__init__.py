"""Long tables and many tables."""
