// The concepts, in all papers, of one term and of those joined to it, the most salient first.
// The term is the concept $iri's, or has the first of $keys that any has, or else has one of them as its acronym.
CALL () {
  MATCH (:Concept {sameas_id: $iri})-[:KNOWN_AS]->(term)
  RETURN term, -1 AS rank
  UNION
  UNWIND range(0, size($keys) - 1) AS rank
  MATCH (term:Term {sameas_id: $keys[rank]})
  RETURN term, rank
  UNION
  UNWIND $keys AS key
  MATCH (term:Term {sameas_acronym: key})
  RETURN term, size($keys) AS rank
}
WITH term ORDER BY rank, COUNT { (term)<-[:KNOWN_AS]-() } DESC, term.sameas_id LIMIT 1
MATCH (term)-[:JOINED_TO*0..1]-()<-[:KNOWN_AS]-(concept:Concept)<-[:HAS_CONCEPT]-(paper:Paper)
RETURN DISTINCT concept.iri AS iri, concept.name AS name, concept.aliases AS aliases, concept.salience AS salience,
  concept.description AS description, paper.sameas_id AS paper, paper.name AS title, paper.llm AS llm
ORDER BY salience DESC, iri
