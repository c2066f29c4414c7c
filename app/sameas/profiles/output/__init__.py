"""A resolution made ready to use: the user's records beside their clusters, and one surviving record of each."""
