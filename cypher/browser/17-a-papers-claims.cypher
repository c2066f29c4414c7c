// What does this paper say about its concepts, and in which sentence?
MATCH (:Paper {sameas_id: 'demo/shade-trees'})-[:HAS_CONCEPT]->(subject)-[relation:RELATED_TO]->(object)
RETURN subject.name AS subject, relation.predicate AS predicate, object.name AS object, relation.sentence AS sentence
ORDER BY relation.position
