// Least certain links
// No parameters.
MATCH path = ()-[link:REFERS_TO]->()
WHERE link.sameas_kb IS NOT NULL AND NOT link.confirmed
RETURN path ORDER BY link.score LIMIT 50
