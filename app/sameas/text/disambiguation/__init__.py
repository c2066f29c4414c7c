"""Choosing among a mention's candidates, by one of three methods."""
