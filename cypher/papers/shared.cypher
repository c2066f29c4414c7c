// For the concepts of the papers with these $ids, up to 20 other papers that have the same entity, or the same term
// or one joined to it. One of the two concepts must have a salience of $least.
UNWIND $ids AS id
MATCH (paper:Paper {sameas_id: id})-[:HAS_CONCEPT]->(concept)
WITH concept, COLLECT {
  MATCH (concept)-[:KNOWN_AS|REFERS_TO]->()-[:JOINED_TO*0..1]-()<-[:KNOWN_AS|REFERS_TO]-(same:Concept)
  WHERE concept.salience >= $least OR same.salience >= $least
  MATCH (same)<-[:HAS_CONCEPT]-(other:Paper) WHERE other <> paper
  RETURN DISTINCT other.sameas_id AS other LIMIT 20
} AS papers
WHERE papers <> []
RETURN concept.iri AS iri, papers
