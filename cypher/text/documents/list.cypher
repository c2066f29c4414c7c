// The stored documents, with how many mentions and links each has. No parameters.
MATCH (document:Document) WHERE document.sameas_id IS NOT NULL
RETURN document.sameas_id AS key, document.name AS id, document.source AS source,
  COLLECT { MATCH (document)-[:HAS_MENTION]->(mention) RETURN DISTINCT mention.kb ORDER BY mention.kb } AS kbs,
  COUNT { (document)-[:HAS_MENTION]->() } AS mentions,
  COUNT { (document)-[:HAS_MENTION]->()-[:REFERS_TO]->() } AS links
ORDER BY key
