// The documents that have mentions for $kb or none at all, a row for each file and for each text without one.
MATCH (document:Document) WHERE document.sameas_id IS NOT NULL
WITH document, COUNT { (document)-[:HAS_MENTION]->({kb: $kb})-[:REFERS_TO]->() } AS links
WITH coalesce(document.source, document.sameas_id) AS whole, document.source AS source, count(*) AS documents,
  sum(links) AS links, head(collect(document)) AS first,
  max(EXISTS { (document)-[:HAS_MENTION]->({kb: $kb}) }) AS is_ours, max(EXISTS { (document)-[:HAS_MENTION]->() }) AS has_any
WHERE is_ours OR NOT has_any
RETURN source, documents, links, first.sameas_id AS key, first.name AS id
ORDER BY whole
