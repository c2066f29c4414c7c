// Which of my own nodes are duplicates? The least certain come first.
MATCH path = ()-[edge:SAME_AS]->() WHERE edge.sameas_collection IS NOT NULL
RETURN path ORDER BY edge.score LIMIT 100
