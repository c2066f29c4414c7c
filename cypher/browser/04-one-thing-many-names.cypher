// Which things does my data call by more than one name? Misspellings show up here.
MATCH (place:Mention|Cell)-[:REFERS_TO {sameas_kb: 'demo'}]->(entity)
WITH entity, collect(DISTINCT place.text) AS names WHERE size(names) > 1
RETURN entity.name AS entity, names ORDER BY entity
