// Create drafts of the $columns of the table $key for $kb, with their $relations, and give their element ids.
UNWIND $columns AS described
CREATE (column:Column {
  sameas_draft: $key, kb: $kb, index: described.index, header: described.header, kind: described.kind,
  name: coalesce(described.header, 'column ' + described.index), holds_entities: described.holds_entities,
  subject: coalesce(described.index = $subject, false)
})
WITH collect(column) AS columns
CALL (columns) {
  UNWIND $relations AS relation
  WITH columns[relation.subject] AS subject, columns[relation.object] AS object, relation
  CREATE (subject)-[:RELATES_TO {name: relation.name, predicate: relation.predicate, score: relation.score}]->(object)
}
RETURN [column IN columns | elementId(column)] AS columns
