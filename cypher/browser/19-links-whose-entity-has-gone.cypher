// Which links end at an entity that a reload took away?
MATCH (place)-[link:REFERS_TO]->(missing:MissingEntity) WHERE missing.sameas_id IS NOT NULL
RETURN missing.kb AS kb, missing.iri AS iri, coalesce(place.text, place.name) AS text, link.confirmed AS by_a_person
ORDER BY kb, iri
