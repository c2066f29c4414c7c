"""Loader jobs: declared in a file, run in order, and run again only for what has changed."""
