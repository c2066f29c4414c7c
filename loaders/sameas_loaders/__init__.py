"""Files in, plain records out. This package knows nothing of Neo4j or of sameas."""
