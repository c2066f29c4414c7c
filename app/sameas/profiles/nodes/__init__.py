"""The user's own nodes as profiles, and the result as edges between them."""
