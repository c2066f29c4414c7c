// The next $limit documents after the key $after, with their links to $kb, or to any if that is null.
MATCH (document:Document) WHERE document.sameas_id > $after
WITH document ORDER BY document.sameas_id LIMIT $limit
RETURN document.sameas_id AS key, document.name AS id, document.text AS text, COLLECT {
  MATCH (document)-[:HAS_MENTION]->(mention)-[link:REFERS_TO]->(entity) WHERE link.sameas_kb = coalesce($kb, link.sameas_kb)
  RETURN mention {.start, .end, .text, iri: entity.iri, kb: link.sameas_kb, score: link.score, method: link.method}
  ORDER BY mention.start, link.sameas_kb
} AS links
