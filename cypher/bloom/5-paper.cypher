// Concepts of paper $title
// $title is a Paper's name.
MATCH (paper:Paper {name: $title})-[:HAS_CONCEPT]->(concept) WHERE paper.sameas_id IS NOT NULL
MATCH path = (concept)-[:RELATED_TO|REFERS_TO]->()
RETURN path LIMIT 300
