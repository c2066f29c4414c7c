// Which links should a person look at first?
MATCH (place:Mention|Cell|Identity|Concept)-[link:REFERS_TO {sameas_kb: 'demo', confirmed: false}]->(entity)
RETURN coalesce(place.text, place.name) AS text, entity.name AS entity, entity.description AS description, link.score AS score
ORDER BY score LIMIT 20
