// Give a salience to the concepts of up to $limit papers that lack one, and their own words to those papers' relations.
// Concepts rank by their mentions, and names and longer terms count for more. Gives how many papers were changed.
MATCH (paper:Paper)
WHERE paper.sameas_id IS NOT NULL AND EXISTS { (paper)-[:HAS_CONCEPT]->(concept WHERE concept.salience IS NULL) }
WITH paper LIMIT $limit
CALL (paper) {
  MATCH (paper)-[:HAS_CONCEPT]->(concept)
  WITH concept, COUNT { (concept)<-[:DENOTES]-() } * CASE
    WHEN concept.kind = 'other' THEN 0.001 WHEN concept.kind = 'named' THEN 1.5 WHEN concept.name CONTAINS ' ' THEN 1.0
    ELSE 0.15
  END AS weight ORDER BY weight DESC
  WITH collect([concept, weight]) AS ranked, count(CASE WHEN concept.kind <> 'other' THEN 1 END) AS named
  WITH ranked, toInteger(ceil(2 * sqrt(named))) AS salient, named
  WITH ranked, CASE WHEN named = 0 THEN 1.0 WHEN salient < named THEN ranked[salient - 1][1] ELSE ranked[named - 1][1] END AS cut
  UNWIND ranked AS pair
  WITH pair[0] AS concept, round(pair[1] / (pair[1] + cut), 4) AS salience
  SET concept.salience = salience
}
CALL (paper) {
  MATCH (paper)-[:HAS_CONCEPT]->()-[relation:RELATED_TO]->()
  SET relation.words = relation.predicate, relation.score = 1.0, relation.judge = coalesce(paper.llm, 'rules')
}
RETURN count(paper) AS papers
