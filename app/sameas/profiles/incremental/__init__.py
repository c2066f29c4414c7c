"""Changing a stored collection without resolving it whole."""
