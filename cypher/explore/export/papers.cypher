// The next $limit papers after the key $after, with their concepts' links to $kb, or to any if that is null.
MATCH (paper:Paper) WHERE paper.sameas_id > $after
WITH paper ORDER BY paper.sameas_id LIMIT $limit
RETURN paper.sameas_id AS key, paper.iri AS iri, COLLECT {
  MATCH (paper)-[:HAS_CONCEPT]->(concept)-[link:REFERS_TO]->(entity) WHERE link.sameas_kb = coalesce($kb, link.sameas_kb)
  RETURN link {.score, .method, concept: concept.iri, name: concept.name, iri: entity.iri, kb: link.sameas_kb}
  ORDER BY concept.iri
} AS links
