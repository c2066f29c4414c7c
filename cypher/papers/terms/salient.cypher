// The keys of up to $limit terms whose concepts have a salience of $least or more, the most salient first.
MATCH (concept:Concept)-[:KNOWN_AS]->(term:Term) WHERE concept.sameas_id IS NOT NULL AND concept.salience >= $least
WITH term.sameas_id AS key, max(concept.salience) AS salience
RETURN key ORDER BY salience DESC, key LIMIT $limit
