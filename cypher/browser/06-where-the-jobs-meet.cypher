// Which things occur in several kinds of data: text, tables, records and papers?
MATCH (place:Mention|Cell|Identity|Concept)-[:REFERS_TO {sameas_kb: 'demo'}]->(entity)
WITH entity, collect(DISTINCT labels(place)[0]) AS kinds WHERE size(kinds) > 1
RETURN entity.name AS entity, entity.description AS description, size(kinds) AS kinds
ORDER BY kinds DESC, entity
