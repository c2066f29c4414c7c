// Give the table $key, called $name and read from $source, the drafts $columns in place of those that it had for $kb.
// These become drafts in their turn. Counts the drafts that are left.
MERGE (table:Table {sameas_id: $key})
SET table.name = $name, table.sameas_name = $name, table.source = $source
WITH table,
  COLLECT { UNWIND $columns AS id MATCH (new) WHERE elementId(new) = id RETURN new } AS drafts,
  COLLECT { MATCH (table)-[has:HAS_COLUMN]->(:Column {kb: $kb}) RETURN has } AS earlier
FOREACH (has IN earlier | SET (endNode(has)).sameas_draft = $key DELETE has)
// What the workbench kept is of the earlier run.
FOREACH (upload IN [(table)-[:KEEPS]->(own {sameas_kb: $kb}) | own] | DETACH DELETE upload)
FOREACH (new IN drafts | CREATE (table)-[:HAS_COLUMN]->(new) REMOVE new.sameas_draft)
RETURN COUNT { (:Column {sameas_draft: $key}) } AS unused
