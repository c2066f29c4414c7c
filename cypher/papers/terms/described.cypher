// The terms with these $keys, each with what its most salient concept says of it.
UNWIND $keys AS key
MATCH (term:Term {sameas_id: key})
CALL (term) {
  MATCH (term)<-[:KNOWN_AS]-(concept:Concept)<-[:HAS_CONCEPT]-(paper:Paper)
  RETURN concept, paper ORDER BY concept.salience DESC, concept.iri LIMIT 1
}
RETURN key, term.name AS name, term.sameas_acronym AS acronym, concept.kind AS kind, concept.salience AS salience,
  concept.description AS description, paper.sameas_id AS paper, paper.title AS title
