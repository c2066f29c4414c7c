// What is my data mostly about?
MATCH (place:Mention|Cell|Identity|Concept)-[:REFERS_TO {sameas_kb: 'demo'}]->(entity)
RETURN entity.name AS entity, entity.description AS description, count(*) AS links
ORDER BY links DESC, entity LIMIT 20
