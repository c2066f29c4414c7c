// Store $documents, and give the element ids of each one's new mentions for $kb, in order.
// Mentions for other knowledge bases stay, unless the text has changed under them.
UNWIND $documents AS row
MERGE (document:Document {sameas_id: row.key})
SET document.name = row.id, document.sameas_name = row.id, document.source = row.source
WITH document, row, coalesce(document.text <> row.text, true) AS changed
CALL (document, changed) {
  MATCH (document)-[:HAS_MENTION]->(old:Mention)
  WHERE changed OR old.kb = $kb
  DETACH DELETE old
}
FOREACH (_ IN CASE WHEN changed THEN [1] ELSE [] END | SET document.text = row.text)
WITH document, row
CALL (document, row) {
  UNWIND row.mentions AS mention
  CREATE (document)-[:HAS_MENTION]->(new:Mention {
    text: mention[2], start: mention[0], end: mention[1], confirmed: mention[3], review: mention[4],
    kb: $kb, method: row.method
  })
  RETURN collect(elementId(new)) AS mentions
}
RETURN row.key AS key, mentions
