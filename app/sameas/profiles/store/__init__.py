"""Profiles in Neo4j. No other module of this job talks to the graph.

A whole run is written as a new generation, which one transaction then makes visible. Small changes are made in place,
each in one transaction. Decisions belong to the collection and not to a generation.
"""
