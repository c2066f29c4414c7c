// The relations of the concepts with these $iris with other concepts that have a name, the weightiest first.
UNWIND $iris AS iri
MATCH (paper:Paper)-[:HAS_CONCEPT]->(concept:Concept {sameas_id: iri})-[relation:RELATED_TO]-(other)
WHERE other.kind <> 'other'
WITH paper, relation, other, startNode(relation) AS subject, endNode(relation) AS object
ORDER BY relation.score * relation.score * sqrt(other.salience) DESC, paper.sameas_id, relation.position
RETURN paper.sameas_id AS paper, subject.name AS subject, relation.predicate AS predicate, object.name AS object,
  relation.words AS words, relation.sentence AS sentence, relation.score AS score,
  other.iri AS other, other = object AS outward
