"""Scoring a job's output against gold files. No job imports this package, so none can see gold."""
