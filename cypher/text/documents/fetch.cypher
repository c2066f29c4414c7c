// The documents $keys, with their mentions and their links to $kb.
UNWIND $keys AS key
MATCH (document:Document {sameas_id: key})
CALL (document) {
  MATCH (document)-[:HAS_MENTION]->(mention:Mention {kb: $kb})
  OPTIONAL MATCH (mention)-[link:REFERS_TO]->(entity)
  WITH mention, link, entity ORDER BY mention.start, mention.end
  RETURN min(mention.method) AS method, collect(mention {
    .start, .end, .text, .confirmed, .review, entity: entity.iri, name: entity.name, description: entity.description,
    score: coalesce(link.score, 0.0)
  }) AS mentions
}
RETURN key, document.name AS id, document.text AS text, document.source AS source, coalesce(method, 'auto') AS method,
  mentions
