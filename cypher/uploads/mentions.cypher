// The documents of $source, or else the one whose key is $key, each with its links to $kb. Of a text, $characters.
CALL () {
  MATCH (document:Document {sameas_id: $key}) RETURN document
  UNION
  MATCH (document:Document) WHERE document.sameas_id STARTS WITH $source AND document.source = $source RETURN document
}
RETURN document.sameas_id AS key, document.name AS id, left(document.text, $characters) AS text, COLLECT {
  MATCH (document)-[:HAS_MENTION]->(mention {kb: $kb})-[link:REFERS_TO]->(entity)
  RETURN [mention.start, mention.end, mention.text, entity.iri, entity.name, link.score, link.confirmed]
  ORDER BY mention.start
} AS links
ORDER BY size(id), id
