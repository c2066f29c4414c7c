// Which names mean different things in different places of my data?
MATCH (place:Mention|Cell)-[:REFERS_TO {sameas_kb: 'demo'}]->(entity)
WITH place.text AS name, collect(DISTINCT coalesce(entity.description, entity.iri)) AS meanings
WHERE size(meanings) > 1
RETURN name, meanings ORDER BY size(meanings) DESC, name
