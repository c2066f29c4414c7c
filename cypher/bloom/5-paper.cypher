// Concepts of paper $title
// $title is a Paper's name.
MATCH (paper:Paper {name: $title})-[:HAS_CONCEPT]->(concept) WHERE paper.sameas_id IS NOT NULL AND concept.salience >= 0.5
OPTIONAL MATCH path = (concept)-[:RELATED_TO|REFERS_TO]->(other) WHERE other:Entity OR other.salience >= 0.5
RETURN concept, path ORDER BY concept.salience DESC LIMIT 300
