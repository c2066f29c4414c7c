// What does this paper say about its main concepts, and in which sentence?
MATCH (:Paper {sameas_id: 'demo/shade-trees'})-[:HAS_CONCEPT]->(one)-[relation:RELATED_TO]->(other)
WHERE one.kind <> 'other' AND other.kind <> 'other'
RETURN one.name AS subject, relation.predicate AS predicate, other.name AS object, relation.words AS words,
  relation.sentence AS sentence
ORDER BY relation.score * relation.score * sqrt(one.salience * other.salience) DESC, relation.position LIMIT 50
