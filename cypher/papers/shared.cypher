// For the concepts of the papers with these $ids, up to 20 other papers that have the same term or the same entity.
UNWIND $ids AS id
MATCH (paper:Paper {sameas_id: id})-[:HAS_CONCEPT]->(concept)
WITH concept, COLLECT {
  MATCH (concept)-[:KNOWN_AS|REFERS_TO]->()<-[:KNOWN_AS|REFERS_TO]-(:Concept)<-[:HAS_CONCEPT]-(other:Paper)
  WHERE other <> paper
  RETURN DISTINCT other.sameas_id AS other LIMIT 20
} AS papers
WHERE papers <> []
RETURN concept.iri AS iri, papers
