"""The local Neo4j server: fetched on first use, run as a separate process."""
