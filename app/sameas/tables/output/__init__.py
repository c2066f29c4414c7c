"""Copies of the user's table."""
