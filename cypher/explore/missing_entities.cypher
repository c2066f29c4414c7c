// The entities that links still end at, though they have left their knowledge base, the most linked first. No parameters.
MATCH (missing:MissingEntity) WHERE missing.sameas_id IS NOT NULL
WITH missing, COUNT { (missing)<-[:REFERS_TO]-() } AS links WHERE links > 0
RETURN missing.kb AS kb, missing.iri AS iri, missing.name AS name, links
ORDER BY links DESC, iri
